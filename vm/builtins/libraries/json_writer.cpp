// Writes JSON without a library, since MOO strings need not be UTF-8 and have escapes of their own.
#include <cctype>
#include <span>
#include <vector>

#include "db/value/characters.h"
#include "db/value/print.h"
#include "db/value/walk.h"
#include "vm/builtins/libraries/hex.h"
#include "vm/builtins/libraries/json.h"

namespace mood {
namespace {

constexpr std::size_t kBinaryEscapeSize = 3;

bool starts_with_control_escape(std::string_view text) {
  return text.size() >= kBinaryEscapeSize && (text.starts_with("~0") || text.starts_with("~1")) &&
         std::isxdigit(static_cast<unsigned char>(text[2])) != 0;
}

// Writes the control character that has these two hexadecimal digits.
void append_control(std::string& out, char high, char low) {
  constexpr std::string_view kNamedDigits = "8acd";
  constexpr std::string_view kNames = "bnfr";
  const std::size_t named = kNamedDigits.find(ascii::lower(low));
  if (high == '0' && named != std::string_view::npos) {
    out += {'\\', kNames[named]};
  } else {
    out += {'\\', 'u', '0', '0', high, low};
  }
}

void append_byte(std::string& out, char byte) {
  const auto code = static_cast<unsigned char>(byte);
  if (byte == '"' || byte == '\\') {
    out += {'\\', byte};
  } else if (byte == '\t') {
    out += "\\t";
  } else if (code < ' ') {
    std::string digits;
    append_hex(digits, code);
    append_control(out, digits[0], digits[1]);
  } else {
    out += byte;
  }
}

void append_contents(std::string& out, std::string_view text, const JsonWriting& settings) {
  while (!text.empty() && out.size() <= settings.max_bytes) {
    if (settings.guarded_tildes && text.starts_with("\\~")) {
      out += '~';
      text.remove_prefix(2);
    } else if (settings.binary_escapes && starts_with_control_escape(text)) {
      append_control(out, text[1], text[2]);
      text.remove_prefix(kBinaryEscapeSize);
    } else {
      append_byte(out, text.front());
      text.remove_prefix(1);
    }
  }
}

// Returns false for a type that cannot be written as JSON, such as a waif.
bool append_scalar(std::string& out, const Value& value, bool is_key, const JsonWriting& settings) {
  if (embedded_suffix(value.type()).empty()) {
    return false;
  }
  if (!is_key && (value.is_number() || value.is(Type::Bool))) {
    append_literal(out, value);
    return true;
  }
  out += '"';
  if (value.is(Type::Str)) {
    append_contents(out, value.view(), settings);
  } else {
    append_literal(out, value);
  }
  // A string needs a suffix only if its own ending would be mistaken for one.
  if (settings.mode == JsonMode::EmbeddedTypes &&
      (!value.is(Type::Str) || embedded_type(value.view(), settings.has_booleans) != Type::None)) {
    out += embedded_suffix(value.type());
  }
  out += '"';
  return true;
}

// A list or map that is partly written. A map's parts are its keys and values, alternately.
struct Level {
  std::span<const Value> parts;
  std::size_t written = 0;
  bool is_map = false;
};

}  // namespace

JsonStatus write_json(const Value& value, const JsonWriting& settings, std::string& out,
                      JsonPatience patience) {
  std::vector<Level> open;
  const auto begin_part = [&](const Value& part, bool is_key) {
    if (!is_collection(part)) {
      return append_scalar(out, part, is_key, settings);
    }
    open.push_back({.parts = parts_of(part), .is_map = part.is(Type::Map)});
    out += part.is(Type::Map) ? '{' : '[';
    return true;
  };
  bool valid = begin_part(value, false);
  while (valid && !open.empty() && out.size() <= settings.max_bytes) {
    if (patience.has_run_out()) {
      return JsonStatus::Stopped;
    }
    Level& level = open.back();
    if (level.written == level.parts.size()) {
      out += level.is_map ? '}' : ']';
      open.pop_back();
      continue;
    }
    const bool is_key = level.is_map && level.written % 2 == 0;
    if (level.written > 0) {
      out += level.is_map && !is_key ? ':' : ',';
    }
    valid = begin_part(level.parts[level.written++], is_key);
  }
  if (!valid) {
    return JsonStatus::Invalid;
  }
  return out.size() > settings.max_bytes ? JsonStatus::TooLarge : JsonStatus::Done;
}

}  // namespace mood
