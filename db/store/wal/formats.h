// Reads SQLite's three files as bytes: the world's header, the log's frames and the log's index.
// https://sqlite.org/fileformat2.html and https://sqlite.org/walformat.html define them.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "db/store/wal/raw_file.h"

namespace mood {

struct FileHeader {
  std::uint64_t page_bytes = 0;
  std::uint64_t pages = 0;
  // SQLite writes this into the file itself before it first uses a log. It is false in a backup.
  bool uses_log = false;
};
// Nothing if the file does not begin as a SQLite database.
std::optional<FileHeader> read_file_header(const RawFile& file);

// Two numbers that change each time the log starts over. Each frame repeats them, which tells it
// from the frames of earlier rounds that lie further on in the file.
using Salts = std::array<std::uint64_t, 2>;

// What the "-shm" file says. A process that is killed leaves it true, but after a loss of power it
// may be out of date.
struct LogIndex {
  bool operator==(const LogIndex&) const = default;

  Salts salts{};
  std::uint64_t committed_frames = 0;
  std::uint64_t checkpointed_frames = 0;  // The first this many are in the world's file too.
};
// Nothing if it is missing, damaged or being written.
std::optional<LogIndex> read_log_index(const RawFile& file);

struct LogFrame {
  std::uint64_t page = 0;
  bool ends_commit = false;
  Salts salts{};
  // Whether its checksum follows from its bytes and from the checksum that is stored before it.
  bool is_intact = false;
  std::string_view bytes;  // The page's.
};

class LogReader {
 public:
  // The file must outlive the reader.
  LogReader(const RawFile& file, std::uint64_t page_bytes);

  // Nothing if the log's header is missing or damaged, in which case SQLite ignores all of the log.
  const std::optional<Salts>& salts() const { return salts_; }
  // Where the frame with this index begins, which is also the size of a log of that many frames.
  std::uint64_t offset_of(std::uint64_t index) const;
  // Visits each whole frame in order, whatever its salts.
  void for_each(const std::function<void(const LogFrame&)>& visit) const;

 private:
  const RawFile& file_;
  std::uint64_t page_bytes_;
  std::string header_;
  bool swaps_words_ = false;  // Whether checksums were made in the other byte order than ours.
  std::optional<Salts> salts_;
};

}  // namespace mood
