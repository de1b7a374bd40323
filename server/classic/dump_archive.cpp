#include "server/classic/dump_archive.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <limits>
#include <memory>
#include <utility>

#include "db/store/snapshot.h"
#include "db/store/store.h"
#include "db/value/list.h"
#include "server/classic/dump_digest.h"
#include "server/hosting/notes.h"
#include "server/process/failure.h"
#include "vm/classic/export.h"
#include "vm/runtime/server_options.h"

namespace mood {
namespace {

constexpr Int kDefaultDumpSeconds = 3600;
constexpr Int kLeastDumpSeconds = 60;
constexpr Int kMostDumpSeconds = std::numeric_limits<std::int32_t>::max();
// The store remembers three dumps: the one that it began from, the last that was renamed into
// place, and a newer one whose rename a crash may have prevented.
constexpr std::size_t kKnownDumps = 3;

// One dump that is being written. It is written to a ".partial" file, and renamed into place only
// once its digest is durable in the store. So after any crash, the store recognises whichever dump
// the operator finds.
class Dump {
 public:
  Dump(std::string path, std::string_view activity, Log& log)
      : path_(std::move(path)), unfinished_(path_ + ".partial"), activity_(activity), log_(log) {}
  Dump(const Dump&) = delete;
  Dump& operator=(const Dump&) = delete;
  ~Dump() { unlink(unfinished_.c_str()); }

  const std::string& digest() const { return digest_; }

  void take_snapshot(const std::string& store) { snapshot_ = std::make_unique<Snapshot>(store); }

  void write() {
    log_.info(activity_ + " on " + path_ + " ...");
    const WorldImage image = std::exchange(snapshot_, nullptr)->load();
    export_world(image.view(), unfinished_, {}, log_);
    digest_ = dump_digest(unfinished_);
  }

  void publish() {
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

 private:
  std::string path_;
  std::string unfinished_;
  std::string activity_;
  Log& log_;
  std::unique_ptr<Snapshot> snapshot_;
  std::string digest_;
};

// Adds a digest to the known dumps. If there are then too many, the oldest goes, except that the
// dump that the store began from always stays.
void remember_dump(Store& store, const std::string& digest) {
  const Value* note = store.note(kKnownDumpsNote);
  Value known = note != nullptr && note->is(Type::List) ? *note : Value::list_of();
  list_append(known, digest);
  if (known.as_list().size() > kKnownDumps) {
    list_erase(known, 1);
  }
  store.set_note(kKnownDumpsNote, std::move(known));
}

std::string_view activity_of(Archive::Occasion occasion) {
  switch (occasion) {
    case Archive::Occasion::Shutdown:
      return "DUMPING";
    case Archive::Occasion::Panic:
      return "PANIC-DUMPING";
    default:
      return "CHECKPOINTING";
  }
}

}  // namespace

Archive::Steps DumpArchive::steps_for(Occasion occasion) {
  const auto dump = std::make_shared<Dump>(occasion == Occasion::Panic ? panic_path() : output_,
                                           activity_of(occasion), log_);
  Steps steps{
      [this, dump](Store& /*store*/) -> Work {
        dump->take_snapshot(store_);
        return [dump] { dump->write(); };
      },
      [dump](Store& store) -> Work {
        remember_dump(store, dump->digest());
        return {};
      },
      [this, dump](Store& /*store*/) -> Work {
        has_dumped_ = true;
        return [dump] { dump->publish(); };
      },
  };
  if (occasion == Occasion::Shutdown) {
    steps.emplace_back([dump](Store& store) -> Work {
      // If the server next starts on this store, this is the dump that it will have begun from.
      store.set_note(kKnownDumpsNote, Value::list_of({dump->digest()}));
      store.set_note(kCompleteDumpNote, dump->digest());
      return {};
    });
  }
  return steps;
}

std::optional<std::chrono::seconds> DumpArchive::until_checkpoint(const ServerOptions& options) {
  const Int interval = options.integer("dump_interval", kDefaultDumpSeconds);
  const bool is_sensible = interval >= kLeastDumpSeconds && interval <= kMostDumpSeconds;
  return std::chrono::seconds(is_sensible ? interval : kDefaultDumpSeconds);
}

std::optional<Int> DumpArchive::disk_size(const Store& /*store*/) const {
  for (const std::string& path : {has_dumped_ ? output_ : input_, input_}) {
    std::error_code error;
    if (const std::uintmax_t size = std::filesystem::file_size(path, error); !error) {
      return static_cast<Int>(size);
    }
  }
  return std::nullopt;
}

}  // namespace mood
