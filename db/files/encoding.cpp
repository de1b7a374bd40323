#include "db/files/encoding.h"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <optional>
#include <type_traits>

#include "db/files/file_error.h"
#include "db/files/input_file.h"
#include "db/value/characters.h"
#include "db/value/text.h"

namespace mood {
namespace {

constexpr std::size_t kConversionChunkBytes = 16384;
constexpr std::size_t kContextBytes = 20;
constexpr std::size_t kMostLinesNamed = 20;

bool is_ascii(char byte) {
  return static_cast<unsigned char>(byte) < ascii::kLimit;
}

std::size_t line_after(std::string_view before) {
  return static_cast<std::size_t>(std::ranges::count(before, '\n')) + 1;
}

std::string excerpt_around(std::string_view text, std::size_t offset) {
  const std::size_t line_start = text.substr(0, offset).rfind('\n') + 1;
  const std::size_t start = std::max(line_start, offset - std::min(offset, kContextBytes));
  return quote_excerpt(text.substr(start, text.find('\n', offset) - start));
}

std::optional<std::size_t> first_invalid_byte(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size();) {
    if (is_ascii(text[offset])) {
      ++offset;
      continue;
    }
    utf8proc_int32_t code_point = 0;
    const utf8proc_ssize_t size =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data() + offset),
                         static_cast<utf8proc_ssize_t>(text.size() - offset), &code_point);
    if (size <= 0) {
      return offset;
    }
    offset += static_cast<std::size_t>(size);
  }
  return std::nullopt;
}

void warn_of_utf8_lines(std::string_view text, const std::string& encoding, std::string_view name,
                        Log& log) {
  std::size_t found = 0;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (!ascii::covers(line) && !first_invalid_byte(line) && ++found <= kMostLinesNamed) {
      log.warning(locate(name, number) + ": " + quote_excerpt(line) +
                  " is ambiguous: it was read as " + encoding + ", but could be UTF-8");
    }
  }
  if (found > kMostLinesNamed) {
    log.warning(std::string(name) + ": " + std::to_string(found - kMostLinesNamed) +
                " more lines could be UTF-8");
  }
}

}  // namespace

void require_utf8(std::string_view text, std::string_view name) {
  if (const auto offset = first_invalid_byte(text)) {
    throw FileError(name, line_after(text.substr(0, *offset)),
                    excerpt_around(text, *offset) +
                        " is not valid UTF-8; mend it, or name the code page with --encoding");
  }
}

std::string transcode_to_utf8(std::string_view text, const std::string& encoding,
                              std::string_view name) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw FileError(name, "unknown encoding " + quote_excerpt(encoding) + "; see `iconv --list'");
  }
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter(opened,
                                                                                    iconv_close);
  std::string result;
  result.reserve(text.size());
  char* input = const_cast<char*>(text.data());  // iconv only reads it.
  std::size_t input_left = text.size();
  for (bool flushed = false; !flushed;) {
    // Some converters hold a character back, in case an accent follows it.
    flushed = input_left == 0;
    std::array<char, kConversionChunkBytes> chunk{};
    char* output = chunk.data();
    std::size_t room = chunk.size();
    const std::size_t status =
        iconv(converter.get(), flushed ? nullptr : &input, &input_left, &output, &room);
    const bool failed = status == static_cast<std::size_t>(-1) && errno != E2BIG;
    result.append(chunk.data(), chunk.size() - room);
    if (failed) {
      throw FileError(name, line_after(result),
                      excerpt_around(text, text.size() - input_left) + " is not valid " + encoding);
    }
  }
  return result;
}

bool names_utf8(std::string_view encoding) {
  return encoding.empty() || Text().equal(encoding, "utf-8") || Text().equal(encoding, "utf8");
}

std::string convert_to_utf8(std::string text, const std::string& encoding, std::string_view name,
                            Log& log) {
  if (names_utf8(encoding)) {
    require_utf8(text, name);
    return text;
  }
  const auto first =
      static_cast<std::size_t>(std::ranges::find_if_not(text, is_ascii) - text.begin());
  if (first < text.size() && !first_invalid_byte(text)) {
    throw FileError(name, line_after(std::string_view(text).substr(0, first)),
                    excerpt_around(text, first) + " is ambiguous: the whole file is valid UTF-8, " +
                        "which reading it as " + encoding + " would garble; use --utf8 alone");
  }
  std::string converted = transcode_to_utf8(text, encoding, name);
  warn_of_utf8_lines(text, encoding, name, log);
  return converted;
}

}  // namespace mood
