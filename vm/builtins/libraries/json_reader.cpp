// Builds MOO values from the events of nlohmann/json's parser.
#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <optional>
#include <vector>

#include "db/value/characters.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "vm/builtins/libraries/hex.h"
#include "vm/builtins/libraries/json.h"

namespace mood {
namespace {

constexpr std::size_t kUnicodeEscapeSize = 6;
constexpr char32_t kHighSurrogates = 0xD800;
constexpr char32_t kLowSurrogates = 0xDC00;
constexpr unsigned kSurrogateBits = 10;
constexpr char32_t kFirstPairedCharacter = 0x10000;

// The number in the `\uXXXX` that starts `text`.
std::optional<char32_t> unicode_escape(std::string_view text) {
  if (text.size() < kUnicodeEscapeSize || !text.starts_with("\\u")) {
    return std::nullopt;
  }
  const char* end = text.data() + kUnicodeEscapeSize;
  std::uint32_t unit = 0;
  if (std::from_chars(&text[2], end, unit, 16).ptr != end) {
    return std::nullopt;
  }
  return unit;
}

// Whether `unit` is one of the 1,024 UTF-16 surrogates that start at `surrogates`.
bool is_among(char32_t unit, char32_t surrogates) {
  return unit >> kSurrogateBits == surrogates >> kSurrogateBits;
}

// Removes the `\uXXXX` that starts `text`, whose number is `unit`, and gives its character. If that
// escape and the next are a surrogate pair, it removes both and combines them.
char32_t take_character(std::string_view& text, char32_t unit) {
  text.remove_prefix(kUnicodeEscapeSize);
  if (!is_among(unit, kHighSurrogates)) {
    return unit;
  }
  const std::optional<char32_t> low = unicode_escape(text);
  if (!low || !is_among(*low, kLowSurrogates)) {
    return unit;
  }
  text.remove_prefix(kUnicodeEscapeSize);
  return kFirstPairedCharacter + ((unit - kHighSurrogates) << kSurrogateBits) +
         (*low - kLowSurrogates);
}

// Appends a character that was written as `\uXXXX`. In UTF-8 mode, one outside ASCII is appended as
// itself. Otherwise each byte of its UTF-8 form becomes `~XX`. An unpaired surrogate becomes
// U+FFFD, or `?` in byte mode.
void append_escaped_character(std::string& out, char32_t character, StringMode mode) {
  const bool is_utf8 = mode == StringMode::Utf8;
  if (!utf8::is_encodable(character) && character >= ascii::kLimit) {
    utf8::append(out, is_utf8 ? utf8::kReplacementCharacter : U'?');
    return;
  }
  if (is_utf8 && character >= ascii::kLimit) {
    utf8::append(out, character);
    return;
  }
  std::string bytes;
  utf8::append(bytes, character);
  for (const unsigned char byte : bytes) {
    append_hex(out += '~', byte);
  }
}

std::string_view binary_form(std::string_view escape) {
  if (escape == "\\b") {
    return "~08";
  }
  if (escape == "\\n") {
    return "~0A";
  }
  if (escape == "\\f") {
    return "~0C";
  }
  return escape == "\\r" ? "~0D" : escape;
}

// MOO code receives escapes such as `\n` and `\u0041` in binary string form, as `~0A` and `~41`.
// The parser does not report which characters were escaped, so this rewrites the text before it is
// parsed. It need not track where strings start and end, because outside a string an escape is a
// syntax error in either form.
std::string with_binary_escapes(std::string_view json, StringMode mode) {
  std::string out;
  for (std::size_t at = json.find('\\'); at != std::string_view::npos; at = json.find('\\')) {
    out += json.substr(0, at);
    json.remove_prefix(at);
    if (const std::optional<char32_t> unit = unicode_escape(json)) {
      append_escaped_character(out, take_character(json, *unit), mode);
    } else {
      const std::string_view escape = json.substr(0, 2);
      out += binary_form(escape);
      json.remove_prefix(escape.size());
    }
  }
  return out += json;
}

std::optional<Value> typed_value(const std::string& text, Type type, IntegerRange integers) {
  switch (type) {
    case Type::Obj:
      return ObjId{
          integers.wrap(std::strtoll(text.c_str() + (text.starts_with('#') ? 1 : 0), nullptr, 10))};
    case Type::Int:
      return integers.wrap(std::strtoll(text.c_str(), nullptr, 10));
    case Type::Float: {
      const double real = std::strtod(text.c_str(), nullptr);
      return std::isfinite(real) ? std::optional<Value>(real) : std::nullopt;
    }
    case Type::Err:
      return error_named(text).value_or(Error::None);
    case Type::Bool:
      return Value::boolean(text == "true");
    default:
      return text;
  }
}

// Receives the parser's events (its SAX interface), and builds the value. Each event's function
// returns whether the parser should go on.
class Builder {
 public:
  Builder(const JsonReading& settings, JsonPatience patience)
      : settings_(settings), patience_(patience) {}

  Value take_result() { return std::move(result_); }
  JsonStatus failure() const {
    if (stopped_) {
      return JsonStatus::Stopped;
    }
    return too_large_ ? JsonStatus::TooLarge : JsonStatus::Invalid;
  }

  bool null() { return add(settings_.has_booleans ? Value(Error::None) : Value("null")); }
  bool boolean(bool truth) {
    const Value value = Value::boolean(truth);
    return add(settings_.has_booleans ? value : Value(to_literal(value)));
  }
  bool number_integer(Int integer) {
    return add(settings_.integers.holds(integer) ? Value(integer)
                                                 : Value(static_cast<double>(integer)));
  }
  bool number_unsigned(std::uint64_t integer) {
    const bool fits = integer <= static_cast<std::uint64_t>(settings_.integers.greatest());
    return add(fits ? Value(integer) : Value(static_cast<double>(integer)));
  }
  bool number_float(double /*real*/, const std::string& digits) {
    errno = 0;
    const double real = std::strtod(digits.c_str(), nullptr);
    return errno == 0 && add(real);
  }
  bool string(std::string& text) {
    std::optional<Value> value = value_of(text);
    return value && add(std::move(*value));
  }
  bool key(std::string& text) {
    std::optional<Value> value = value_of(text);
    if (value) {
      open_.back().key = std::move(*value);
    }
    return value.has_value();
  }
  bool start_object(std::size_t /*size*/) { return open(Value::empty_map()); }
  bool start_array(std::size_t /*size*/) { return open(Value::list_of()); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }
  static bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                          const nlohmann::json::exception& /*error*/) {
    return false;
  }

 private:
  // A list or map that has been opened and not yet closed.
  struct Level {
    Value collection;
    Value key;                     // In a map, the key of the value that comes next.
    std::size_t outer_weight = 0;  // The weight of the unfinished collections around this one.
  };

  std::optional<Value> value_of(std::string& text) {
    const Type type = settings_.mode == JsonMode::EmbeddedTypes
                          ? embedded_type(text, settings_.has_booleans)
                          : Type::None;
    text.resize(text.size() - embedded_suffix(type).size());
    too_large_ = text.size() > settings_.max_string_bytes;
    return too_large_ ? std::nullopt : typed_value(text, type, settings_.integers);
  }

  bool open(Value collection) {
    if (static_cast<Int>(open_.size()) >= settings_.max_depth) {
      return false;
    }
    const std::size_t outer_weight = open_.empty() ? 0 : weight_so_far();
    open_.push_back({std::move(collection), {}, outer_weight});
    return is_within_quota();
  }

  bool close() {
    Value collection = std::move(open_.back().collection);
    open_.pop_back();
    return add(std::move(collection));
  }

  // Adds a finished value to the innermost open collection. If a key is repeated, its first value
  // is kept.
  bool add(Value value) {
    if (open_.empty()) {
      result_ = std::move(value);
      return true;
    }
    if (patience_.has_run_out()) {
      stopped_ = true;
      return false;
    }
    Level& level = open_.back();
    if (level.collection.is(Type::List)) {
      list_append(level.collection, std::move(value));
    } else if (level.collection.as_map().find(level.key, settings_.text) == nullptr) {
      map_exchange(level.collection, std::move(level.key), std::move(value), settings_.text);
    }
    return is_within_quota();
  }

  std::size_t weight_so_far() const {
    return open_.back().outer_weight + open_.back().collection.weight();
  }

  // Checks all that has been built so far against the limit for the outermost collection's type.
  bool is_within_quota() {
    const bool is_list = open_.front().collection.is(Type::List);
    too_large_ = weight_so_far() > (is_list ? settings_.max_list_weight : settings_.max_map_weight);
    return !too_large_;
  }

  const JsonReading& settings_;
  JsonPatience patience_;
  std::vector<Level> open_;
  Value result_;
  bool too_large_ = false;
  bool stopped_ = false;
};

}  // namespace

JsonStatus read_json(std::string_view json, const JsonReading& settings, Value& result,
                     JsonPatience patience) {
  const std::string rewritten = with_binary_escapes(json, settings.text.mode());
  Builder builder(settings, patience);
  if (!nlohmann::json::sax_parse(rewritten, &builder, nlohmann::json::input_format_t::json,
                                 settings.strict, /*ignore_comments=*/!settings.strict)) {
    return builder.failure();
  }
  result = builder.take_result();
  return JsonStatus::Done;
}

}  // namespace mood
