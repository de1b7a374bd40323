#include "db/tree/literal.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <span>
#include <vector>

#include "db/tree/notation.h"
#include "db/value/entity.h"
#include "db/value/print.h"
#include "db/value/walk.h"

namespace mood::tree {
namespace {

// A list or a map whose literal is longer than this is written with one item on each line.
constexpr std::size_t kLongestInline = 72;
// Collections nested deeper than this stay on one line. Otherwise indentation could make a file's
// size grow faster than the size of its values.
constexpr std::size_t kDeepestIndent = 12;
constexpr std::size_t kLongestFloat = 32;
constexpr char kDelete = '\x7F';

void append_string(std::string& out, std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  out += '"';
  for (const char byte : bytes) {
    const auto code = static_cast<unsigned char>(byte);
    if (code >= ' ' && byte != '"' && byte != '\\' && byte != kDelete) {
      out += byte;
    } else if (const auto* escape =
                   std::ranges::find(kEscapes, byte, &std::pair<char, char>::second);
               escape != kEscapes.end()) {
      out += {'\\', escape->first};
    } else {
      out += {'\\', 'x', kDigits[code / kDigits.size()], kDigits[code % kDigits.size()]};
    }
  }
  out += '"';
}

// The shortest digits that read back as the same number.
void append_float(std::string& out, double real) {
  std::array<char, kLongestFloat> buffer{};
  const std::string_view digits(
      buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), real).ptr);
  out += digits;
  if (digits.find_first_not_of("-0123456789") == std::string_view::npos) {
    out += ".0";
  }
}

void append_scalar(std::string& out, const Value& value) {
  switch (value.type()) {
    case Type::Str:
      return append_string(out, value.view());
    case Type::Float:
      return append_float(out, value.as_float());
    case Type::Clear:
      out += "clear";
      return;
    case Type::None:
      out += "none";
      return;
    case Type::Anon:
      out += "anonymous(" + std::to_string(value.as_anon().id) + ")";
      return;
    case Type::Waif:
      out += "waif(" + std::to_string(value.as_waif().id) + ")";
      return;
    default:
      return append_literal(out, value);
  }
}

// A list or a map whose parts are still being written.
struct Level {
  std::span<const Value> parts;
  bool is_map = false;
  bool is_broken = false;  // One item a line, each followed by a comma.
  std::size_t next = 0;
};

void start_line(std::string& out, std::size_t depth) {
  out += '\n';
  out.append(depth * kIndent.size(), ' ');
}

void append_separator(std::string& out, const Level& level, std::size_t depth) {
  if (level.is_map && level.next % 2 != 0) {
    out += " -> ";
  } else if (level.is_broken) {
    out += level.next == 0 ? "" : ",";
    start_line(out, level.next == level.parts.size() ? depth - 1 : depth);
  } else if (level.next != 0 && level.next != level.parts.size()) {
    out += ", ";
  }
}

bool is_short(const Value& collection) {
  std::string flat;
  return append_literal(flat, collection, kLongestInline) && flat.size() <= kLongestInline;
}

}  // namespace

void append_value(std::string& out, const Value& value) {
  std::vector<Level> levels;
  for (const Value* next = &value; next != nullptr;) {
    if (is_collection(*next)) {
      const bool may_break =
          levels.empty() || (levels.back().is_broken && levels.size() < kDeepestIndent);
      levels.push_back({parts_of(*next), next->is(Type::Map), may_break && !is_short(*next)});
      out += next->is(Type::Map) ? '[' : '{';
    } else {
      append_scalar(out, *next);
    }
    for (next = nullptr; next == nullptr && !levels.empty();) {
      Level& level = levels.back();
      append_separator(out, level, levels.size());
      if (level.next < level.parts.size()) {
        next = &level.parts[level.next++];
      } else {
        out += level.is_map ? ']' : '}';
        levels.pop_back();
      }
    }
  }
}

void append_name(std::string& out, std::string_view name) {
  if (!name.empty() && std::ranges::all_of(name, is_word_character)) {
    out += name;
  } else {
    append_string(out, name);
  }
}

void append_statement(std::string& out, std::string_view keyword, const Value& value) {
  out += keyword;
  out += ' ';
  append_value(out, value);
  out += '\n';
}

}  // namespace mood::tree
