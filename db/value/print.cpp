#include "db/value/print.h"

#include <array>
#include <charconv>
#include <limits>

#include "db/value/entity.h"
#include "db/value/text.h"
#include "db/value/walk.h"

namespace mood {
namespace {

struct ErrorWords {
  std::string_view name;
  std::string_view message;
};

constexpr auto kErrors = std::to_array<ErrorWords>({
    {"E_NONE", "No error"},
    {"E_TYPE", "Type mismatch"},
    {"E_DIV", "Division by zero"},
    {"E_PERM", "Permission denied"},
    {"E_PROPNF", "Property not found"},
    {"E_VERBNF", "Verb not found"},
    {"E_VARNF", "Variable not found"},
    {"E_INVIND", "Invalid indirection"},
    {"E_RECMOVE", "Recursive move"},
    {"E_MAXREC", "Too many verb calls"},
    {"E_RANGE", "Range error"},
    {"E_ARGS", "Incorrect number of arguments"},
    {"E_NACC", "Move refused by destination"},
    {"E_INVARG", "Invalid argument"},
    {"E_QUOTA", "Resource limit exceeded"},
    {"E_FLOAT", "Floating-point arithmetic error"},
    {"E_FILE", "File error"},
    {"E_EXEC", "Exec error"},
    {"E_INTRPT", "Interrupted"},
});

ErrorWords words_for(Error error) {
  const auto index = static_cast<std::size_t>(error);
  return index < kErrors.size() ? kErrors[index] : ErrorWords{"E_?", "Unknown Error"};
}

using Digits = std::array<char, 32>;

void append_integer(std::string& out, Int integer) {
  Digits digits;
  const char* end = std::to_chars(digits.begin(), digits.end(), integer).ptr;
  out.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

void append_object(std::string& out, ObjId id) {
  out += '#';
  append_integer(out, number(id));
}

void append_float(std::string& out, double real) {
  Digits digits;
  const char* end = std::to_chars(digits.begin(), digits.end(), real, std::chars_format::general,
                                  std::numeric_limits<double>::digits10)
                        .ptr;
  const std::string_view printed(digits.data(), static_cast<std::size_t>(end - digits.data()));
  out += printed;
  if (printed.find_first_of(".e") == std::string_view::npos) {
    out += ".0";
  }
}

void append_quoted(std::string& out, std::string_view text) {
  out += '"';
  std::size_t done = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"' || text[at] == '\\') {
      out += text.substr(done, at - done);
      out += '\\';
      done = at;
    }
  }
  out += text.substr(done);
  out += '"';
}

// Prints a value that is neither a list nor a map.
void append_plain_literal(std::string& out, const Value& value) {
  if (value.is(Type::Str)) {
    append_quoted(out, value.view());
  } else if (value.is(Type::Err)) {
    out += error_name(value.as_error());
  } else if (value.is(Type::Waif)) {
    out += "[[class = ";
    append_object(out, value.as_waif().class_id);
    out += ", owner = ";
    append_object(out, value.as_waif().owner);
    out += "]]";
  } else {
    append_display(out, value);
  }
}

// A collection that is being printed.
struct Level {
  const Value* parts;
  std::size_t size;
  std::size_t done;
  bool is_map;
};

Level open(std::string& out, const Value& collection) {
  const bool is_map = collection.is(Type::Map);
  const std::span<const Value> parts = parts_of(collection);
  out += is_map ? '[' : '{';
  return {parts.data(), parts.size(), 0, is_map};
}

}  // namespace

bool append_literal(std::string& out, const Value& value, std::size_t max_size) {
  if (!is_collection(value)) {
    append_plain_literal(out, value);
    return out.size() <= max_size;
  }
  LevelStack<Level> outer;
  Level level = open(out, value);
  while (out.size() <= max_size) {
    if (level.done == level.size) {
      out += level.is_map ? ']' : '}';
      if (outer.empty()) {
        break;
      }
      level = outer.pop();
      continue;
    }
    if (level.done > 0) {
      out += level.is_map && level.done % 2 == 1 ? " -> " : ", ";
    }
    const Value& part = level.parts[level.done++];
    if (is_collection(part)) {
      outer.push(level);
      level = open(out, part);
    } else {
      append_plain_literal(out, part);
    }
  }
  return out.size() <= max_size;
}

void append_literal(std::string& out, const Value& value) {
  append_literal(out, value, std::numeric_limits<std::size_t>::max());
}

std::string to_literal(const Value& value) {
  std::string out;
  append_literal(out, value);
  return out;
}

void append_display(std::string& out, const Value& value) {
  switch (value.type()) {
    case Type::Int:
      append_integer(out, value.as_int());
      break;
    case Type::Obj:
      append_object(out, value.as_obj());
      break;
    case Type::Float:
      append_float(out, value.as_float());
      break;
    case Type::Str:
      out += value.view();
      break;
    case Type::Err:
      out += error_message(value.as_error());
      break;
    case Type::Bool:
      out += value.as_bool() ? "true" : "false";
      break;
    case Type::List:
      out += "{list}";
      break;
    case Type::Map:
      out += "[map]";
      break;
    case Type::Anon:
      out += "*anonymous*";
      break;
    case Type::Waif:
      out += "[[waif]]";
      break;
    case Type::Clear:
    case Type::None:
      out += ">>Unknown value<<";
      break;
  }
}

std::string to_display(const Value& value) {
  std::string out;
  append_display(out, value);
  return out;
}

std::string_view error_name(Error error) {
  return words_for(error).name;
}

std::string_view error_message(Error error) {
  return words_for(error).message;
}

std::optional<Error> error_named(std::string_view name) {
  for (std::size_t index = 0; index < kErrors.size(); ++index) {
    if (Text().equal(kErrors[index].name, name)) {
      return static_cast<Error>(index);
    }
  }
  return std::nullopt;
}

std::string_view type_name(Type type) {
  switch (type) {
    case Type::Int:
      return "integer";
    case Type::Obj:
      return "object";
    case Type::Err:
      return "error";
    case Type::Str:
      return "string";
    case Type::Float:
      return "float";
    case Type::List:
      return "list";
    case Type::Map:
      return "map";
    case Type::Anon:
      return "anonymous object";
    case Type::Waif:
      return "waif";
    case Type::Bool:
      return "bool";
    default:
      return "unknown type";
  }
}

}  // namespace mood
