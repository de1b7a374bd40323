#include "db/textdump/value_reader.h"

#include <algorithm>
#include <limits>
#include <string>
#include <utility>

#include "db/files/input_file.h"
#include "db/textdump/format.h"
#include "db/value/blank.h"
#include "db/value/list.h"
#include "db/value/map.h"

namespace mood::textdump {
namespace {

// A count may be damaged, so room is reserved for no more items than this. Larger collections grow
// as their parts arrive.
constexpr std::size_t kMostReservedItems = 64;
constexpr Int kUnversionedNoneType = -1;

}  // namespace

Value ValueReader::read_of_type(Int type) {
  std::optional<Value> complete = begin(type);
  while (!complete || !open_.empty()) {
    complete = complete ? add_part(std::move(*complete)) : begin(lines_.integer());
  }
  return std::move(*complete);
}

Value ValueReader::shared(std::string_view bytes) {
  const auto [entry, is_new] = strings_.try_emplace(bytes);
  if (is_new) {
    entry->second = bytes;
  }
  return entry->second;
}

std::optional<Value> ValueReader::begin(Int type) {
  switch (type == waif_type_ ? type_code(Type::Waif) : type) {
    case type_code(Type::Int):
      return lines_.integer();
    case type_code(Type::Obj):
      return lines_.object();
    case type_code(Type::Str):
      return string();
    case type_code(Type::Err):
      return read_error();
    case type_code(Type::Clear):
      return Value::clear();
    case kUnversionedNoneType:
    case type_code(Type::None):
      return Value::none();
    case type_code(Type::Float):
      return lines_.real();
    case type_code(Type::Bool):
      return Value::boolean(lines_.integer() != 0);
    case type_code(Type::List):
      return begin_collection(Type::List);
    case type_code(Type::Map):
      return begin_collection(Type::Map);
    case type_code(Type::Anon):
      return read_anonymous();
    case type_code(Type::Waif):
      return begin_waif();
    case kIteratorType:
      // The map key that the iterator points to follows, and is read in its place.
      return std::nullopt;
    case kCatchMarkerType:
    case kFinallyMarkerType:
      return read_marker();
    default:
      // If contents follow, they put the reading out of step, and the dump is refused further on.
      lines_.doubt("a value has the unknown type " + std::to_string(type) + ", and is now 0");
      return 0;
  }
}

std::optional<Value> ValueReader::begin_collection(Type type) {
  if (type == Type::Map && lines_.peek().starts_with("c ")) {
    lines_.fail("this is a waif of the old waif patch, whose type number is a map's; use -w 10");
  }
  const std::size_t count = lines_.count();
  const std::size_t room = std::min(count, kMostReservedItems);
  if (type == Type::List) {
    open_.push_back({count == 0 ? Value::list_of() : list_with_capacity(room), count});
  } else {
    open_.push_back({map_with_capacity(room), 2 * count});
  }
  return close_if_full();
}

// A waif's first appearance is headed "c N" and gives it in full. Later ones are only "r N".
std::optional<Value> ValueReader::begin_waif() {
  const std::string_view heading = lines_.line();
  const bool is_new = heading.starts_with("c ");
  if (!is_new && !heading.starts_with("r ")) {
    lines_.fail_expecting("a waif", heading);
  }
  const Int index = lines_.integer_in(heading.substr(1));
  if (is_new ? index != waif_count_ : (index < 0 || index >= waif_count_)) {
    lines_.fail("waif " + std::to_string(index) + " is out of order");
  }
  if (!is_new) {
    read_waif_end();
    return builder_.waif(waif_id(index));
  }
  ++waif_count_;
  const ObjId class_id = lines_.object();
  builder_.add_waif(waif_id(index), class_id, lines_.object());
  lines_.integer();  // How many properties its class has, which the class itself decides.
  open_.push_back({builder_.waif(waif_id(index))});
  return next_waif_property();
}

std::optional<Value> ValueReader::add_part(Value part) {
  Open& open = open_.back();
  if (open.whole.is(Type::Waif)) {
    builder_.set_dense_waif_property(open.whole.as_waif().id,
                                     static_cast<std::size_t>(open.key.as_int()), std::move(part));
    return next_waif_property();
  }
  if (open.whole.is(Type::List)) {
    list_append(open.whole, proper_item(std::move(part)));
  } else {
    add_map_part(open, std::move(part));
  }
  --open.parts_left;
  return close_if_full();
}

// Replaces a blank item with 0, unless blanks are allowed. MOO code could copy a blank into a
// property, and a world with such a property cannot be loaded.
Value ValueReader::proper_item(Value part) const {
  if (!is_blank(part) || allows_blank_items_) {
    return part;
  }
  lines_.warn("an item of a list or a map has no value, and is now 0");
  return 0;
}

void ValueReader::add_map_part(Open& map, Value part) {
  if (map.parts_left % 2 != 0) {
    map_exchange(map.whole, std::move(map.key), proper_item(std::move(part)), text_);
    return;
  }
  if (!is_map_key(part)) {
    lines_.fail("a map's key is a list or a map");
  }
  if (is_blank(part)) {
    lines_.fail("a map's key has no value");
  }
  if (text_.mode() == StringMode::Utf8 && part.is(Type::Str) && !text_.is_narrow(part.as_str()) &&
      map.whole.as_map().find(part, text_) != nullptr) {
    lines_.fail("the map key " + quote_excerpt(part.view()) +
                " is ambiguous: in UTF-8 it differs from an earlier key only in case");
  }
  map.key = std::move(part);
}

// Each property that the waif has set is given as its index and then its value. A negative index
// ends them.
std::optional<Value> ValueReader::next_waif_property() {
  Open& waif = open_.back();
  waif.key = lines_.integer_between(std::numeric_limits<std::int32_t>::min(),
                                    std::numeric_limits<std::int32_t>::max(),
                                    "the number of a waif's property");
  if (waif.key.as_int() >= 0) {
    return std::nullopt;
  }
  read_waif_end();
  return close_if_full();
}

std::optional<Value> ValueReader::close_if_full() {
  if (open_.back().parts_left != 0) {
    return std::nullopt;
  }
  Value whole = std::move(open_.back().whole);
  open_.pop_back();
  return whole;
}

Value ValueReader::read_error() {
  // Only the low 32 bits count: ToastStunt writes whatever its memory held in the upper half.
  const auto code = static_cast<std::uint32_t>(lines_.integer());
  if (code > static_cast<std::uint32_t>(Error::Intrpt)) {
    lines_.warn("the unknown error " + std::to_string(code) + " is now E_NONE");
    return Error::None;
  }
  return static_cast<Error>(code);
}

// A marker belongs on a task's stack, and means nothing anywhere else.
Value ValueReader::read_marker() {
  const Int number = lines_.integer();
  lines_.warn("a stack marker stands for a value, and is now the integer " +
              std::to_string(number));
  return number;
}

Value ValueReader::read_anonymous() {
  const Int number = lines_.integer_between(-1, std::numeric_limits<std::int32_t>::max(),
                                            "an anonymous object's number");
  return number < 0 ? invalid_anon() : builder_.anonymous(anonymous_id(number));
}

void ValueReader::read_waif_end() {
  if (const std::string_view end = lines_.line(); end != ".") {
    lines_.doubt(quote_excerpt(end) + " is taken as the `.' that ends a waif");
  }
}

}  // namespace mood::textdump
