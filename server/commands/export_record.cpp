#include "server/commands/export_record.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "db/files/digest.h"
#include "db/files/output_file.h"
#include "db/store/side_files.h"
#include "db/store/wal/raw_file.h"
#include "db/value/list.h"
#include "db/value/print.h"
#include "net/descriptor.h"
#include "server/commands/world_names.h"
#include "server/hosting/notes.h"
#include "server/process/failure.h"
#include "vm/platform/randomness.h"

namespace mood {
namespace {

constexpr std::size_t kIdentityBytes = 16;
constexpr std::size_t kDigestLength = 32;
constexpr std::size_t kEntryLength = (2 * kDigestLength) + 1;
constexpr std::size_t kMostEntries = 512;
// So that frequent exports to one path do not crowd out a rare export to another.
constexpr std::size_t kMostEntriesOfPath = 16;
// More than a full record takes.
constexpr std::size_t kMostRecordBytes = 65'536;

// A world that has no identity is known by where it was imported from, and by its file's birth.
std::string identity_of_world(const std::string& world, const Notes& notes) {
  if (const auto note = notes.find(kIdentityNote); note != notes.end()) {
    return to_literal(note->second);
  }
  const FileIdentity file = identity_of(world);
  const auto source = notes.find(kImportedFromNote);
  return std::to_string(file.inode) + ' ' + std::to_string(file.birth_seconds) + ' ' +
         std::to_string(file.birth_nanoseconds) +
         (source != notes.end() ? to_literal(source->second) : "");
}

// Waits for the lock on the file that has this name. Its last holder replaces the file, so the one
// that was opened may have lost the name by then. If it cannot be locked, the work goes on without:
// the worst that can follow is a lost entry.
net::Descriptor lock_record(const std::string& path) {
  while (true) {
    net::Descriptor file(
        open(path.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, S_IRUSR | S_IWUSR));
    if (!file || flock(file.get(), LOCK_EX) != 0 ||
        what_is_at(path, file.get()) != Naming::Another) {
      return file;
    }
  }
}

}  // namespace

void give_identity(Notes& notes) {
  std::array<unsigned char, kIdentityBytes> bytes{};
  SystemRandom().fill(bytes);
  notes[kIdentityNote] = digest_of_text(std::string(bytes.begin(), bytes.end()));
}

ExportRecord::ExportRecord(const std::string& world, const Notes& notes)
    : path_(side_file(world, kSuffix)),
      heading_("mood exports 1 " + digest_of_text(identity_of_world(world, notes))) {
  if (const auto note = notes.find(kImportedTreeNote);
      note != notes.end() && note->second.is(Type::List)) {
    for (const Value& digest : note->second.as_list()) {
      imported_.push_back(to_display(digest));
    }
  }
}

bool ExportRecord::knows(const std::string& digest) const {
  return std::ranges::count(imported_, digest) > 0 ||
         std::ranges::any_of(read_entries(), [&](const std::string& entry) {
           return entry.starts_with(digest + ' ');
         });
}

void ExportRecord::add(const std::string& destination,
                       const std::vector<std::string>& digests) const {
  std::error_code missing;
  const std::filesystem::file_status status = std::filesystem::symlink_status(path_, missing);
  if ((exists(status) && !is_regular_file(status)) || is_world_file(path_) ||
      is_textdump_file(path_)) {
    throw Failure(path_ + ": something else has this name");
  }
  const net::Descriptor lock = lock_record(path_);
  const std::string place = ' ' + digest_of_text(side_file(destination, "").string());
  std::vector<std::string> entries;
  entries.reserve(kMostEntries);
  for (const std::string& digest : digests) {
    entries.push_back(digest + place);
  }
  std::size_t of_path = entries.size();
  for (std::string& entry : read_entries()) {
    if (entries.size() < kMostEntries && std::ranges::count(entries, entry) == 0 &&
        (!entry.ends_with(place) || ++of_path <= kMostEntriesOfPath)) {
      entries.push_back(std::move(entry));
    }
  }
  std::string text = heading_ + '\n';
  for (const std::string& entry : entries) {
    text += entry + '\n';
  }
  OutputFile file(path_);
  file.write(text);
  file.finish();
}

std::vector<std::string> ExportRecord::read_entries() const {
  std::string text(kMostRecordBytes, '\0');
  if (std::error_code missing; std::filesystem::is_regular_file(path_, missing)) {
    std::ifstream(path_).read(text.data(), static_cast<std::streamsize>(text.size()));
  }
  std::istringstream lines(text.substr(0, text.find('\0')));
  std::vector<std::string> entries;
  if (std::string line; std::getline(lines, line) && line == heading_) {
    while (std::getline(lines, line)) {
      if (line.size() == kEntryLength) {
        entries.push_back(line);
      }
    }
  }
  return entries;
}

}  // namespace mood
