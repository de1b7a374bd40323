#include "db/store/wal/formats.h"

#include <bit>
#include <cstring>
#include <string>

namespace mood {

namespace {

constexpr std::string_view kFileMagic = "SQLite format 3";
constexpr std::size_t kFileHeaderBytes = 100;
constexpr std::size_t kFilePageBytesAt = 16;
constexpr std::size_t kFileWriteVersionAt = 18;
constexpr std::size_t kFilePagesAt = 28;
constexpr std::uint64_t kLeastPageBytes = 512;
constexpr std::uint64_t kMostPageBytes = 65'536;  // The header says 1 for this size.

constexpr std::uint64_t kLogMagic = 0x377F0682;  // Plus 1 if checksums are of big-endian words.
constexpr std::size_t kLogHeaderBytes = 32;
constexpr std::size_t kLogSaltsAt = 16;
constexpr std::size_t kLogChecksumAt = 24;

constexpr std::size_t kFrameHeaderBytes = 24;
constexpr std::size_t kFrameCommitAt = 4;
constexpr std::size_t kFrameSaltsAt = 8;
constexpr std::size_t kFrameChecksumAt = 16;

// The index begins with two copies of its header, and is in this machine's byte order.
constexpr std::size_t kIndexHeaderBytes = 48;
constexpr std::size_t kIndexIsReadyAt = 12;
constexpr std::size_t kIndexFramesAt = 16;
constexpr std::size_t kIndexSaltsAt = 32;
constexpr std::size_t kIndexChecksumAt = 40;
constexpr std::size_t kIndexCheckpointedAt = 96;

constexpr std::size_t kWordBytes = sizeof(std::uint32_t);

using WordPair = std::array<std::uint64_t, 2>;

WordPair pair_at(std::string_view bytes, std::size_t offset) {
  return {big_endian(bytes, offset), big_endian(bytes, offset + kWordBytes)};
}

std::uint32_t native_word(std::string_view bytes, std::size_t offset) {
  std::uint32_t word = 0;
  std::memcpy(&word, &bytes[offset], kWordBytes);
  return word;
}

// Carries a checksum on over more bytes, whose count is a multiple of eight.
WordPair add_to_checksum(WordPair start, std::string_view bytes, bool swaps_words) {
  const auto word = [&](std::size_t offset) {
    const std::uint32_t native = native_word(bytes, offset);
    return swaps_words ? __builtin_bswap32(native) : native;
  };
  auto first = static_cast<std::uint32_t>(start[0]);
  auto second = static_cast<std::uint32_t>(start[1]);
  for (std::size_t offset = 0; offset < bytes.size(); offset += 2 * kWordBytes) {
    first += word(offset) + second;
    second += word(offset + kWordBytes) + first;
  }
  return {first, second};
}

}  // namespace

std::optional<FileHeader> read_file_header(const RawFile& file) {
  const std::string bytes = file.read(0, kFileHeaderBytes);
  if (bytes.size() < kFileHeaderBytes || !bytes.starts_with(kFileMagic)) {
    return std::nullopt;
  }
  const std::uint64_t stated = big_endian(bytes, kFilePageBytesAt, 2);
  const std::uint64_t page_bytes = stated == 1 ? kMostPageBytes : stated;
  if (page_bytes < kLeastPageBytes || !std::has_single_bit(page_bytes)) {
    return std::nullopt;
  }
  return FileHeader{page_bytes, big_endian(bytes, kFilePagesAt), bytes[kFileWriteVersionAt] == 2};
}

std::optional<LogIndex> read_log_index(const RawFile& file) {
  const std::string stored = file.read(0, kIndexCheckpointedAt + kWordBytes);
  const std::string_view bytes = stored;
  if (bytes.size() < kIndexCheckpointedAt + kWordBytes || bytes[kIndexIsReadyAt] == 0 ||
      bytes.substr(0, kIndexHeaderBytes) != bytes.substr(kIndexHeaderBytes, kIndexHeaderBytes)) {
    return std::nullopt;
  }
  const WordPair checksum{native_word(bytes, kIndexChecksumAt),
                          native_word(bytes, kIndexChecksumAt + kWordBytes)};
  if (add_to_checksum({}, bytes.substr(0, kIndexChecksumAt), false) != checksum) {
    return std::nullopt;
  }
  return LogIndex{pair_at(bytes, kIndexSaltsAt), native_word(bytes, kIndexFramesAt),
                  native_word(bytes, kIndexCheckpointedAt)};
}

LogReader::LogReader(const RawFile& file, std::uint64_t page_bytes)
    : file_(file), page_bytes_(page_bytes), header_(file.read(0, kLogHeaderBytes)) {
  header_.resize(kLogHeaderBytes);
  const std::uint64_t magic = big_endian(header_, 0);
  const bool swaps = (magic == kLogMagic + 1) != (std::endian::native == std::endian::big);
  const std::string_view summed = std::string_view(header_).substr(0, kLogChecksumAt);
  if ((magic == kLogMagic || magic == kLogMagic + 1) &&
      add_to_checksum({}, summed, swaps) == pair_at(header_, kLogChecksumAt)) {
    swaps_words_ = swaps;
    salts_ = pair_at(header_, kLogSaltsAt);
  }
}

std::uint64_t LogReader::offset_of(std::uint64_t index) const {
  return kLogHeaderBytes + (index * (kFrameHeaderBytes + page_bytes_));
}

void LogReader::for_each(const std::function<void(const LogFrame&)>& visit) const {
  WordPair checksum_before = pair_at(header_, kLogChecksumAt);
  for (std::uint64_t index = 0;; ++index) {
    const std::string stored = file_.read(offset_of(index), kFrameHeaderBytes + page_bytes_);
    const std::string_view bytes = stored;
    if (bytes.size() < kFrameHeaderBytes + page_bytes_) {
      return;
    }
    LogFrame frame{.page = big_endian(bytes, 0),
                   .ends_commit = big_endian(bytes, kFrameCommitAt) != 0,
                   .salts = pair_at(bytes, kFrameSaltsAt),
                   .bytes = bytes.substr(kFrameHeaderBytes)};
    WordPair checksum =
        add_to_checksum(checksum_before, bytes.substr(0, kFrameSaltsAt), swaps_words_);
    checksum = add_to_checksum(checksum, frame.bytes, swaps_words_);
    checksum_before = pair_at(bytes, kFrameChecksumAt);
    frame.is_intact = frame.page != 0 && checksum == checksum_before;
    visit(frame);
  }
}

}  // namespace mood
