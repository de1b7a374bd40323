#include "server/control/json_values.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <string>

#include "db/value/characters.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "server/control/protocol.h"

namespace mood::control {
namespace {

using Json = nlohmann::json;

constexpr char kTagMark = '$';
constexpr std::string_view kHexDigits = "0123456789abcdef";
constexpr std::size_t kHexBase = kHexDigits.size();

[[noreturn]] void refuse(const std::string& reason) {
  throw RpcError(ErrorCode::InvalidParams, reason);
}

void require_light(const Value& value) {
  if (value.weight() > kMostMessageBytes) {
    throw RpcError(ErrorCode::TooLarge, "the value is too large");
  }
}

bool is_utf8(std::string_view bytes) {
  return ascii::covers(bytes) || Text(StringMode::Utf8).admit(bytes).view() == bytes;
}

std::string to_hex(std::string_view bytes) {
  std::string digits;
  for (const char byte : bytes) {
    digits += kHexDigits[static_cast<unsigned char>(byte) / kHexBase];
    digits += kHexDigits[static_cast<unsigned char>(byte) % kHexBase];
  }
  return digits;
}

// The depth inside one more array or object. Throws RpcError if that is past the limit.
int deeper(int depth) {
  if (depth >= kMostDepth) {
    throw RpcError(ErrorCode::TooLarge, "the value nests too deeply");
  }
  return depth + 1;
}

Json tagged(const char* tag, Json contents, int depth) {
  deeper(depth);
  Json object = Json::object();
  object[tag] = std::move(contents);
  return object;
}

bool has_plain_key(const MapEntry& entry) {
  return entry.key.is(Type::Str) && !entry.key.view().starts_with(kTagMark) &&
         is_utf8(entry.key.view());
}

Json encode(const Value& value, Opaque opaque, int depth);

Json encode_items(std::span<const Value> items, Opaque opaque, int depth) {
  const int inside = deeper(depth);
  Json array = Json::array();
  for (const Value& item : items) {
    array.push_back(encode(item, opaque, inside));
  }
  return array;
}

Json encode_map(const Map& map, Opaque opaque, int depth) {
  const int inside = deeper(depth);
  if (std::ranges::all_of(map.entries(), has_plain_key)) {
    Json object = Json::object();
    for (const MapEntry& entry : map.entries()) {
      object[std::string(entry.key.view())] = encode(entry.value, opaque, inside);
    }
    return object;
  }
  Json pairs = Json::array();
  for (const MapEntry& entry : map.entries()) {
    const Value pair[] = {entry.key, entry.value};
    pairs.push_back(encode_items(pair, opaque, deeper(inside)));
  }
  return tagged("$map", std::move(pairs), depth);
}

Json encode(const Value& value, Opaque opaque, int depth) {
  switch (value.type()) {
    case Type::Int:
      return value.as_int();
    case Type::Bool:
      return value.as_bool();
    case Type::Obj:
      return tagged("$obj", number(value.as_obj()), depth);
    case Type::Err:
      return tagged("$err", error_name(value.as_error()), depth);
    case Type::Str:
      return is_utf8(value.view()) ? Json(value.view())
                                   : tagged("$bytes", to_hex(value.view()), depth);
    case Type::List:
      return encode_items(value.as_list().items(), opaque, depth);
    case Type::Map:
      return encode_map(value.as_map(), opaque, depth);
    default:
      break;
  }
  if (value.is(Type::Float) && std::isfinite(value.as_float())) {
    return value.as_float();
  }
  if (opaque == Opaque::Refuse) {
    refuse("this " + std::string(type_name(value.type())) + " cannot leave the world");
  }
  return tagged("$opaque", type_name(value.type()), depth);
}

Value decode(const Json& json, Text text);

Int decode_integer(const Json& json) {
  if (json.is_number_unsigned() &&
      json.get<std::uint64_t>() > std::uint64_t{std::numeric_limits<Int>::max()}) {
    refuse("an integer does not fit 64 bits");
  }
  return json.get<Int>();
}

Value decode_bytes(std::string_view digits, Text text) {
  std::string bytes;
  for (; !digits.empty(); digits.remove_prefix(2)) {
    const std::size_t high = kHexDigits.find(ascii::lower(digits[0]));
    const std::size_t low = digits.size() > 1 ? kHexDigits.find(ascii::lower(digits[1])) : kHexBase;
    if (high >= kHexBase || low >= kHexBase) {
      refuse("$bytes takes pairs of hexadecimal digits");
    }
    bytes += static_cast<char>((high * kHexBase) + low);
  }
  if (text.mode() == StringMode::Utf8 && !is_utf8(bytes)) {
    refuse("this world's strings must be UTF-8");
  }
  return bytes;
}

void add_entry(Value& map, Value key, Value value, Text text) {
  if (!is_map_key(key)) {
    refuse("a list or a map cannot be a key");
  }
  if (!map_exchange(map, std::move(key), std::move(value), text).is(Type::None)) {
    refuse("a map has the same key twice; keys ignore case");
  }
}

Value decode_pairs(const Json& pairs, Text text) {
  Value map = Value::empty_map();
  for (const Json& pair : pairs) {
    if (!pair.is_array() || pair.size() != 2) {
      refuse("$map takes pairs of a key and a value");
    }
    add_entry(map, decode(pair.front(), text), decode(pair.back(), text), text);
  }
  return map;
}

Value decode_tagged(std::string_view tag, const Json& contents, Text text) {
  if (tag == "$obj" && contents.is_number_integer()) {
    return ObjId{decode_integer(contents)};
  }
  if (tag == "$float" && contents.is_number()) {
    return contents.get<double>();
  }
  if (tag == "$bytes" && contents.is_string()) {
    return decode_bytes(contents.get_ref<const std::string&>(), text);
  }
  if (tag == "$map" && contents.is_array()) {
    return decode_pairs(contents, text);
  }
  if (tag == "$err" && contents.is_string()) {
    if (const std::optional<Error> error = error_named(contents.get_ref<const std::string&>())) {
      return *error;
    }
  }
  refuse("a key that starts with $ must make a valid $obj, $err, $float, $bytes or $map");
}

Value decode_object(const Json& object, Text text) {
  Value map = Value::empty_map();
  for (const auto& [key, contents] : object.get_ref<const Json::object_t&>()) {
    if (key.starts_with(kTagMark)) {
      if (object.size() != 1) {
        refuse("a key that starts with $ must be alone; use $map for such a map");
      }
      return decode_tagged(key, contents, text);
    }
    add_entry(map, key, decode(contents, text), text);
  }
  return map;
}

Value decode(const Json& json, Text text) {
  if (json.is_object()) {
    return decode_object(json, text);
  }
  if (json.is_array()) {
    Value list = list_with_capacity(json.size());
    for (const Json& item : json) {
      list_append(list, decode(item, text));
    }
    return list;
  }
  if (json.is_string()) {
    return json.get_ref<const std::string&>();
  }
  if (json.is_number()) {
    return json.is_number_float() ? Value(json.get<double>()) : Value(decode_integer(json));
  }
  return json.is_boolean() ? Value::boolean(json.get<bool>()) : Value(Error::None);
}

}  // namespace

Json encode_value(const Value& value, Opaque opaque, int depth) {
  require_light(value);
  return encode(value, opaque, depth);
}

Value decode_value(const Json& json, Text text) {
  Value value = decode(json, text);
  require_light(value);
  return value;
}

}  // namespace mood::control
