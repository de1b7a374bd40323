#include "config/text_file.h"

#include <iconv.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <string_view>
#include <system_error>

#include "config/settings.h"

namespace mood {
namespace {

constexpr std::size_t kMaxBytes = std::size_t{64} << 20U;
constexpr std::size_t kChunkBytes = 4096;
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

[[noreturn]] void refuse(const std::string& path, const std::string& cause) {
  throw SettingsError("cannot read " + path + ": " + cause);
}

std::string read_bytes(const std::string& path) {
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? fdopen(dup(STDIN_FILENO), "rb") : std::fopen(path.c_str(), "rbe"), close);
  if (!file) {
    refuse(path, std::generic_category().message(errno));
  }
  std::string bytes;
  std::array<char, kChunkBytes> chunk{};
  while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    bytes.append(chunk.data(), size);
    if (bytes.size() > kMaxBytes) {
      refuse(path, "it is larger than 64 MiB");
    }
  }
  if (std::ferror(file.get()) != 0) {
    refuse(path, std::generic_category().message(errno));
  }
  return bytes;
}

// Returns iconv's name for the encoding if the bytes are UTF-16, and otherwise null. UTF-16 can be
// recognised even without a byte-order mark: the first character is taken to be ASCII, so one of
// its two bytes is zero.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 2) {
    return nullptr;
  }
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != '\0' && bytes[1] == '\0')) {
    return "UTF-16LE";
  }
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == '\0' && bytes[1] != '\0')) {
    return "UTF-16BE";
  }
  return nullptr;
}

std::string to_utf8(const std::string& path, std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    refuse(path, "it is UTF-16, which this system cannot convert");
  }
  std::string text(bytes.size() * 2, '\0');
  char* input = bytes.data();
  char* output = text.data();
  std::size_t input_left = bytes.size();
  std::size_t output_left = text.size();
  iconv(converter, &input, &input_left, &output, &output_left);
  iconv_close(converter);
  if (input_left != 0) {
    refuse(path, "it begins as UTF-16, but is damaged at byte " +
                     std::to_string(bytes.size() - input_left));
  }
  text.resize(text.size() - output_left);
  return text;
}

}  // namespace

std::string read_text_file(const std::string& path) {
  std::string raw = read_bytes(path);
  if (const char* encoding = wide_encoding(raw)) {
    raw = to_utf8(path, std::move(raw), encoding);
  }
  std::string text;
  text.reserve(raw.size());
  for (std::size_t at = raw.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
       at < raw.size(); ++at) {
    if (raw[at] != '\r' || raw[at + 1] != '\n') {
      text += raw[at];
    }
  }
  return text;
}

}  // namespace mood
