#include "db/tree/scanner.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "db/files/input_file.h"
#include "db/tree/notation.h"
#include "db/value/blank.h"
#include "db/value/characters.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/print.h"

namespace mood::tree {
namespace {

constexpr int kHexadecimal = 16;

template <typename Number, typename... Base>
bool parse_whole(std::string_view text, Number& number, Base... base) {
  const auto [end, error] =
      std::from_chars(text.data(), text.data() + text.size(), number, base...);
  return error == std::errc() && end == text.data() + text.size();
}

std::string_view closer_of(const Value& collection) {
  return collection.is(Type::List) ? "}" : "]";
}

}  // namespace

void Scanner::skip_spaces() {
  rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r")));
  if (rest_.starts_with("//")) {
    rest_.remove_prefix(std::min(rest_.size(), rest_.find('\n')));
  }
}

bool Scanner::next_statement() {
  while (at_line_end() && !rest_.empty()) {
    raw_line();
  }
  return !rest_.empty();
}

bool Scanner::at_line_end() {
  skip_spaces();
  return rest_.empty() || rest_.front() == '\n';
}

void Scanner::end_statement() {
  if (!at_line_end()) {
    fail_expecting("the end of the line");
  }
  raw_line();
}

std::optional<std::string_view> Scanner::raw_line() {
  if (rest_.empty()) {
    return std::nullopt;
  }
  const std::string_view taken = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(std::min(rest_.size(), taken.size() + 1));
  ++line_;
  return taken.substr(0, taken.find_last_not_of('\r') + 1);
}

bool Scanner::accept(std::string_view token) {
  skip_spaces();
  if (!rest_.starts_with(token) ||
      (is_word_character(token.back()) && rest_.size() > token.size() &&
       is_word_character(rest_[token.size()]))) {
    return false;
  }
  rest_.remove_prefix(token.size());
  return true;
}

void Scanner::expect(std::string_view token) {
  if (!accept(token)) {
    fail_expecting(quote_excerpt(token));
  }
}

std::string_view Scanner::word() {
  skip_spaces();
  const std::string_view taken(rest_.begin(), std::ranges::find_if_not(rest_, is_word_character));
  if (taken.empty()) {
    fail_expecting("a word");
  }
  rest_.remove_prefix(taken.size());
  return taken;
}

Value Scanner::name() {
  return accept("\"") ? string() : word();
}

Value Scanner::value() {
  std::vector<Open> open;
  while (true) {
    if (!open.empty() && !next_statement()) {
      throw FileError(file_, open.back().line, "this list or map is never closed");
    }
    Value part;
    if (!open.empty() && !open.back().key && accept(closer_of(open.back().whole))) {
      part = std::move(open.back().whole);
      open.pop_back();
    } else if (const bool is_list = accept("{"); is_list || accept("[")) {
      open.push_back({is_list ? Value::list_of() : Value::empty_map(), line_});
      continue;
    } else {
      part = scalar();
    }
    if (open.empty()) {
      return part;
    }
    add_part(open.back(), std::move(part));
  }
}

// Adds an item, a key or a key's value to the collection. It also consumes the `,` or `->` that
// follows, but leaves a closing bracket for value().
void Scanner::add_part(Open& open, Value part) {
  const bool is_key = open.whole.is(Type::Map) && !open.key;
  if (is_blank(part) && (is_key || !allows_blank_items_)) {
    fail("`clear' and `none' cannot be part of a list or a map");
  }
  if (open.whole.is(Type::List)) {
    list_append(open.whole, std::move(part));
  } else if (open.key) {
    map_exchange(open.whole, std::move(*open.key), std::move(part), mode_);
    open.key.reset();
  } else if (!is_map_key(part)) {
    fail("a map's key cannot be a list or a map");
  } else if (open.whole.as_map().find(part, mode_) != nullptr) {
    fail("the map has the key " + to_literal(part) + " twice, if case is ignored");
  } else {
    open.key = std::move(part);
    return expect("->");
  }
  if (next_statement() && !accept(",") && !rest_.starts_with(closer_of(open.whole))) {
    fail_expecting("`,' or " + quote_excerpt(closer_of(open.whole)));
  }
}

Value Scanner::value_of(Type type) {
  Value found = value();
  if (!found.is(type)) {
    fail("expected a value of type " + std::string(type_name(type)) + ", found " +
         quote_excerpt(to_literal(found)));
  }
  return found;
}

std::vector<ObjId> Scanner::objects() {
  const Value list = value_of(Type::List);
  std::vector<ObjId> ids;
  for (const Value& item : list.as_list()) {
    if (!item.is(Type::Obj)) {
      fail("expected a list of objects, found " + quote_excerpt(to_literal(item)) + " in it");
    }
    ids.push_back(item.as_obj());
  }
  return ids;
}

Value Scanner::scalar() {
  if (accept("\"")) {
    return string();
  }
  if (accept("#")) {
    const Value id = numeral();
    if (!id.is(Type::Int)) {
      fail("an object's number is an integer");
    }
    return ObjId{id.as_int()};
  }
  return !rest_.empty() && ascii::is_letter(rest_.front()) ? named_value() : numeral();
}

Value Scanner::named_value() {
  const std::string_view text = word();
  if (text == "true" || text == "false") {
    return Value::boolean(text == "true");
  }
  if (text == "clear" || text == "none") {
    return text == "clear" ? Value::clear() : Value::none();
  }
  if (text == "anonymous" || text == "waif") {
    return entity(text == "waif" ? Type::Waif : Type::Anon);
  }
  if (double real = 0; parse_whole(text, real)) {
    return real;  // `inf` or `nan`, which a dump can bring in.
  }
  const std::optional<Error> error = error_named(text);
  if (!error) {
    fail("expected a value, found " + quote_excerpt(text) + "; a string needs double quotes");
  }
  return *error;
}

Value Scanner::entity(Type type) {
  expect("(");
  const Value id = numeral();
  expect(")");
  if (builder_ == nullptr || !id.is(Type::Int) || id.as_int() < 0) {
    fail("this cannot be a waif or an anonymous object");
  }
  if (type == Type::Waif) {
    waif_uses_.emplace(id.as_int(), line_);
  }
  const auto index = static_cast<std::uint64_t>(id.as_int());
  return type == Type::Waif ? builder_->waif(index) : builder_->anonymous(index);
}

Value Scanner::numeral() {
  std::size_t size = 0;
  while (size < rest_.size() && !rest_.substr(size).starts_with("->") &&
         (is_word_character(rest_[size]) ||
          std::string_view("+-.").find(rest_[size]) != std::string_view::npos)) {
    ++size;
  }
  const std::string_view text = rest_.substr(0, size);
  const bool is_integer = text.find_first_not_of("-0123456789") == std::string_view::npos;
  Int integer = 0;
  double real = 0;
  if (is_integer ? !parse_whole(text, integer) : !parse_whole(text, real)) {
    fail_expecting(text.empty() ? "a value" : "a number that fits in 64 bits");
  }
  rest_.remove_prefix(size);
  return is_integer ? Value(integer) : Value(real);
}

// Reads the rest of a string whose opening quote has been consumed.
Value Scanner::string() {
  std::string bytes;
  while (true) {
    const std::size_t stop = rest_.find_first_of("\"\\\n");
    if (stop == std::string_view::npos || rest_[stop] == '\n') {
      fail("this string is not closed on its line");
    }
    bytes += rest_.substr(0, stop);
    const bool closes = rest_[stop] == '"';
    rest_.remove_prefix(stop + 1);
    if (closes) {
      return bytes;
    }
    bytes += escape();
  }
}

char Scanner::escape() {
  for (const auto& [letter, byte] : kEscapes) {
    if (rest_.starts_with(letter)) {
      rest_.remove_prefix(1);
      return byte;
    }
  }
  unsigned code = 0;
  if (!rest_.starts_with('x') || rest_.size() < 3 ||
      !parse_whole(rest_.substr(1, 2), code, kHexadecimal) || code >= ascii::kLimit) {
    fail_expecting(R"(one of " \ n r t, or x00 to x7F, after a backslash)");
  }
  rest_.remove_prefix(3);
  return static_cast<char>(code);
}

void Scanner::fail(std::string_view cause) const {
  throw FileError(file_, line_, cause);
}

void Scanner::fail_expecting(std::string_view what) const {
  const std::string_view found = rest_.substr(0, rest_.find('\n'));
  const std::string nothing = rest_.empty() ? "the end of the file" : "the end of the line";
  fail("expected " + std::string(what) + ", found " +
       (found.empty() ? nothing : quote_excerpt(found)));
}

}  // namespace mood::tree
