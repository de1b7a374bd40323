#include "db/store/file_watch.h"

#include <unistd.h>

#include <algorithm>
#include <utility>

#include "db/store/side_files.h"
#include "db/store/sql/error.h"

namespace mood {

void FileWatch::begin(const std::filesystem::path& path, StoredStamp stamp) {
  RawFile file(path);
  RawFile wal(side_file(path, "-wal"));
  RawFile index(side_file(path, "-shm"));
  const std::optional<FileHeader> header = read_file_header(file);
  if (!header || !wal.is_open() || !index.is_open()) {
    throw StoreError("cannot read " + path.string() + " and its write-ahead log");
  }
  const std::lock_guard lock(mutex_);
  path_ = path;
  file_ = std::move(file);
  wal_ = std::move(wal);
  index_ = std::move(index);
  page_bytes_ = header->page_bytes;
  file_bytes_ = file_.size();
  stamp_pages_ = {stamp.page};
  stamps_ = {stamp_in_file(file_, *header, stamp_pages_), stamp.stamp};
  follower_.begin(path);
  is_lost_ = false;
  allows_no_stamp_ = false;
}

void FileWatch::expect(StoredStamp stamp) {
  const std::lock_guard lock(mutex_);
  stamps_.push_back(stamp.stamp);
  stamp_pages_.insert(stamp.page);
}

bool FileWatch::look() {
  const std::lock_guard lock(mutex_);
  if (!is_lost()) {
    if (const std::optional<std::string> loss = find_loss()) {
      log_.error("FILES: " + *loss + " while the world is served");
      is_lost_ = true;
    }
  }
  return is_lost();
}

std::optional<std::string> FileWatch::find_loss() {
  const std::filesystem::path wal_path = side_file(path_, "-wal");
  for (const auto& [path, file] : {std::pair(path_, &file_), std::pair(wal_path, &wal_),
                                   std::pair(side_file(path_, "-shm"), &index_)}) {
    if (const Naming naming = what_is_at(path, file->descriptor()); naming != Naming::Same) {
      return path.string() + (naming == Naming::Nothing ? " is gone" : " has been replaced");
    }
  }
  if (is_file_overwritten()) {
    return path_.string() + " has been replaced by other contents";
  }
  if (is_log_overwritten()) {
    return wal_path.string() + " has been replaced by other contents";
  }
  return std::nullopt;
}

bool FileWatch::holds_expected_stamp() {
  const std::optional<FileHeader> header = read_file_header(file_);
  const std::uint64_t bytes = file_.size();
  // A file grows before it has all its pages, but shrinks only after its header says so.
  if (!header || !header->uses_log ||
      (bytes < file_bytes_ && bytes < header->pages * header->page_bytes)) {
    return false;
  }
  const Stamp stamp = stamp_in_file(file_, *header, stamp_pages_);
  const auto found = std::ranges::find(stamps_, stamp);
  if (found == stamps_.end()) {
    return stamp == 0 && allows_no_stamp_;
  }
  stamps_.erase(stamps_.begin(), found);
  file_bytes_ = bytes;
  return true;
}

// One reading might have caught a WAL checkpoint in the middle of writing a page.
bool FileWatch::is_file_overwritten() {
  constexpr int kReadings = 3;
  for (int reading = 0; reading < kReadings; ++reading) {
    if (holds_expected_stamp()) {
      return false;
    }
  }
  return true;
}

// SQLite writes frames before the index counts them, and empties the index before the log starts
// over. So while the index stays the same, the log must have all that it counts.
bool FileWatch::is_log_overwritten() const {
  const std::optional<LogIndex> index = read_log_index(index_);
  if (!index || index->committed_frames == 0) {
    return false;
  }
  const LogReader log(wal_, page_bytes_);
  const bool agrees =
      log.salts() == index->salts && wal_.size() >= log.offset_of(index->committed_frames);
  const std::optional<LogIndex> later = read_log_index(index_);
  return !agrees && later && later->salts == index->salts;
}

FileWatch::Remains FileWatch::remains() {
  const std::lock_guard lock(mutex_);
  const bool is_whole = !is_file_overwritten();
  // A reader may have made an index of its own, and would not be seen by a WAL checkpoint.
  const bool has_rival_index =
      what_is_at(side_file(path_, "-shm"), index_.descriptor()) == Naming::Another;
  return {.has_file = is_whole && what_is_at(path_, file_.descriptor()) == Naming::Same,
          .can_checkpoint = is_whole && !is_log_overwritten() && !has_rival_index};
}

void FileWatch::remove_log() {
  const std::lock_guard lock(mutex_);
  for (const auto& [suffix, file] : {std::pair("-shm", &index_), std::pair("-wal", &wal_)}) {
    const std::filesystem::path path = side_file(path_, suffix);
    if (what_is_at(path, file->descriptor()) == Naming::Same) {
      ::unlink(path.c_str());
    }
  }
}

}  // namespace mood
