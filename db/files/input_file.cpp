#include "db/files/input_file.h"

#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <memory>
#include <system_error>
#include <utility>

#include "db/files/encoding.h"
#include "db/files/standard_stream.h"

namespace mood {
namespace {

using namespace std::string_view_literals;

constexpr unsigned kChunkBytes = 1U << 16U;
constexpr std::size_t kLongestExcerpt = 60;

struct Signature {
  std::string_view start;
  std::string_view name;
};

// The longer marks come first, because UTF-32's begins with UTF-16's.
constexpr Signature kByteOrderMarks[] = {{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                         {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                         {"\xFF\xFE", "UTF-16LE"},
                                         {"\xFE\xFF", "UTF-16BE"}};
constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr char kDosEndOfFile = '\x1A';

// Files that are recognised only so that the refusal can say what they are.
constexpr Signature kOtherFormats[] = {
    {"BZh", "compressed with bzip2; unpack it first"},
    {"\xFD"
     "7zXZ",
     "compressed with xz; unpack it first"},
    {"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it first"},
    {"PK\3\4", "a zip archive; unpack it first"},
    {"SQLite format 3", "a SQLite database, not a text file"}};

// zlib reads a file that is not gzipped as it is.
std::string read_unzipped(const std::string& path) {
  const std::string name = input_name(path);
  const bool is_stream = path == kStandardStream;
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(
      is_stream ? gzdopen(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0), "rb")
                : gzopen(path.c_str(), "rbe"),
      gzclose);
  if (!file) {
    throw FileError(name, "cannot open: " + std::generic_category().message(errno));
  }
  std::string bytes;
  std::error_code unknown_size;
  const std::uintmax_t size = is_stream ? 0 : std::filesystem::file_size(path, unknown_size);
  bytes.reserve(unknown_size ? 0 : size + kChunkBytes);
  for (int got = 1; got > 0;) {
    const std::size_t used = bytes.size();
    bytes.resize(used + kChunkBytes);
    got = gzread(file.get(), bytes.data() + used, kChunkBytes);
    bytes.resize(used + static_cast<std::size_t>(std::max(got, 0)));
  }
  int status = Z_OK;
  gzerror(file.get(), &status);
  if (status == Z_ERRNO) {
    throw FileError(name, "cannot read: " + std::generic_category().message(errno));
  }
  if (status != Z_OK) {
    throw FileError(
        name, static_cast<std::size_t>(std::ranges::count(bytes, '\n')) + 1,
        status == Z_BUF_ERROR ? "the gzip data is truncated" : "the gzip data is damaged");
  }
  return bytes;
}

// Returns iconv's name for the file's form of UTF-16 or UTF-32, or nothing for a file of plain
// bytes. Our files begin in ASCII, so zeros in alternate bytes show UTF-16 that has no byte-order
// mark.
std::string_view wide_encoding_of(std::string_view bytes) {
  for (const Signature& mark : kByteOrderMarks) {
    if (bytes.starts_with(mark.start)) {
      return mark.name;
    }
  }
  if (bytes.size() < 4 || (bytes[0] == 0) != (bytes[2] == 0) ||
      (bytes[1] == 0) != (bytes[3] == 0) || (bytes[0] == 0) == (bytes[1] == 0)) {
    return {};
  }
  return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

// Makes lines end with LF. The first line shows how the file's lines end, so that a carriage return
// inside a string survives in a file that uses LF already.
void normalize_line_ends(std::string& text) {
  const std::size_t first_end = text.find_first_of("\r\n");
  if (first_end == std::string::npos || text[first_end] == '\n') {
    return;
  }
  const std::size_t after = text.find_first_not_of('\r', first_end);
  if (after == std::string::npos || text[after] != '\n') {
    // The first line ends with CR alone. Believe that only if no LF comes before the last byte.
    if (text.find('\n') >= text.size() - 1) {
      std::ranges::replace(text, '\r', '\n');
    }
    return;
  }
  // The first line ends with one or more CRs and then LF. Remove up to that many before each LF.
  std::size_t kept = 0;
  for (const char byte : text) {
    for (std::size_t returns = after - first_end;
         byte == '\n' && returns > 0 && kept > 0 && text[kept - 1] == '\r'; --returns) {
      --kept;
    }
    text[kept++] = byte;
  }
  text.resize(text[kept - 1] == '\r' ? kept - 1 : kept);
}

}  // namespace

std::string read_input_file(const std::string& path) {
  return clean_input(read_unzipped(path), input_name(path));
}

std::string clean_input(std::string bytes, std::string_view name) {
  for (const Signature& format : kOtherFormats) {
    if (bytes.starts_with(format.start)) {
      throw FileError(name, "this is " + std::string(format.name));
    }
  }
  if (const std::string_view encoding = wide_encoding_of(bytes); !encoding.empty()) {
    bytes = transcode_to_utf8(bytes, std::string(encoding), name);
  }
  while (bytes.starts_with(kUtf8Mark)) {
    bytes.erase(0, kUtf8Mark.size());
  }
  if (bytes.ends_with(kDosEndOfFile)) {
    bytes.pop_back();
  }
  normalize_line_ends(bytes);
  if (!bytes.empty() && bytes.back() != '\n') {
    bytes += '\n';
  }
  return bytes;
}

std::string quote_excerpt(std::string_view line) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string quoted = "`";
  for (const char byte : line.substr(0, kLongestExcerpt)) {
    if (byte >= ' ' && byte <= '~') {
      quoted += byte;
    } else {
      const auto code = static_cast<unsigned char>(byte);
      quoted += {'\\', 'x', kDigits[code / kDigits.size()], kDigits[code % kDigits.size()]};
    }
  }
  return quoted + (line.size() > kLongestExcerpt ? "...'" : "'");
}

}  // namespace mood
