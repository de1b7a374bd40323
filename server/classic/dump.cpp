#include "server/classic/dump.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <utility>

#include "db/files/output_file.h"
#include "db/store/snapshot.h"
#include "db/store/store.h"
#include "db/textdump/format.h"
#include "server/classic/dump_child.h"
#include "server/classic/dump_digest.h"
#include "server/process/failure.h"
#include "vm/classic/export.h"
#include "vm/live_dump.h"

namespace mood {
namespace {

// The file is one that mood has just written, so its first line is well formed.
int format_in_header(const std::string& path) {
  std::ifstream file(path);
  int format = 0;
  file.ignore(textdump::kHeaderStart.size()) >> format;
  return format;
}

}  // namespace

Dump::Dump(std::string path, std::string_view activity, bool explains_fallback, Log& log)
    : path_(std::move(path)),
      unfinished_(path_ + ".partial"),
      activity_(activity),
      explains_fallback_(explains_fallback),
      log_(log) {}

Dump::~Dump() {
  unlink(unfinished_.c_str());
}

void Dump::announce() {
  if (!std::exchange(is_announced_, true)) {
    log_.info(activity_ + " on " + path_ + " ...");
  }
}

void Dump::begin_from_snapshot(const Store& store) {
  announce();
  snapshot_ = std::make_unique<Snapshot>(store.path());
}

void Dump::begin_in_child(const Store& store, Scheduler& scheduler, std::int64_t most_bytes) {
  announce();
  log_.info(activity_ + " from a child process, since a second copy of the world might not fit");
  const std::vector<FormerConnection> connections = store.connections();
  most_bytes_ = most_bytes;
  try {
    child_ = std::make_unique<DumpChild>([&](const textdump::Sink& sink, Log& log) {
      dump_live_world(scheduler, connections, explains_fallback_, sink, log);
    });
  } catch (const DumpChild::Unaffordable& error) {
    give_up_child(error.what());
  }
}

void Dump::give_up_child(std::string_view reason) {
  log_.warning(activity_ + " with the world paused, since " + std::string(reason));
}

void Dump::begin_in_place(const Store& store, Scheduler& scheduler) {
  announce();
  auto file = std::make_unique<OutputFile>(unfinished_);
  dump_live_world(
      scheduler, store.connections(), explains_fallback_,
      [&](std::string_view bytes) { file->write(bytes); }, log_);
  file_ = std::move(file);
}

void Dump::finish_writing() {
  if (snapshot_) {
    const WorldImage image = std::exchange(snapshot_, nullptr)->load();
    export_world(image.view(), unfinished_,
                 {.format = ExportFormat::Classic, .explains_fallback = explains_fallback_}, log_);
  } else if (child_) {
    // The child is declared last so that it is ended first, since removing a large file is slow.
    std::unique_ptr<OutputFile> file;
    try {
      const std::unique_ptr<DumpChild> child = std::move(child_);
      file = std::make_unique<OutputFile>(unfinished_);
      child->relay([&](std::string_view bytes) { file->write(bytes); }, log_, most_bytes_);
    } catch (const DumpChild::Unaffordable& error) {
      return give_up_child(error.what());
    }
    file->finish();
  } else if (file_) {
    std::exchange(file_, nullptr)->finish();
  } else {
    return;
  }
  digest_ = dump_digest(unfinished_);
  format_ = format_in_header(unfinished_);
  is_written_ = true;
}

void Dump::publish() {
  if (std::rename(unfinished_.c_str(), path_.c_str()) != 0) {
    throw Failure("cannot rename " + unfinished_ + " to " + path_, errno);
  }
  const std::filesystem::path folder = std::filesystem::absolute(path_).parent_path();
  if (const int descriptor = open(folder.c_str(), O_RDONLY | O_CLOEXEC); descriptor >= 0) {
    fsync(descriptor);
    close(descriptor);
  }
  log_.info(activity_ + " on " + path_ + " finished");
}

}  // namespace mood
