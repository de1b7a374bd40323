#include "server/control/params.h"

#include <algorithm>
#include <charconv>
#include <string>

#include "db/value/map.h"
#include "db/value/print.h"
#include "db/world/properties.h"
#include "server/control/protocol.h"

namespace mood::control {
namespace {

constexpr std::size_t kLongestQuotedName = 64;

}  // namespace

Params::Params(const Value& map, std::initializer_list<std::string_view> names)
    : map_(map.as_map()) {
  for (const MapEntry& entry : map_.entries()) {
    const std::string name = to_display(entry.key);
    if (std::ranges::find(names, name) == names.end()) {
      refuse(name.substr(0, kLongestQuotedName), "is no parameter of this method");
    }
  }
}

const Value* Params::find(std::string_view name) const {
  return map_.find(name);
}

const Value& Params::required(std::string_view name) const {
  const Value* value = find(name);
  if (value == nullptr) {
    refuse(name, "is missing");
  }
  return *value;
}

const Value& Params::required(std::string_view name, Type type) const {
  const Value& value = required(name);
  if (!value.is(type)) {
    refuse(name, "must be of type " + std::string(type_name(type)));
  }
  return value;
}

Value Params::optional(std::string_view name, const Value& fallback) const {
  return find(name) != nullptr ? required(name, fallback.type()) : fallback;
}

Int Params::integer(std::string_view name, Int fallback, Int least, Int most) const {
  const Int value = optional(name, fallback).as_int();
  if (value < least || value > most) {
    refuse(name, "must be from " + std::to_string(least) + " to " + std::to_string(most));
  }
  return value;
}

std::optional<ObjId> Params::object(std::string_view name, World& world) const {
  const Value& given = required(name);
  if (given.is(Type::Obj) || given.is(Type::Int)) {
    return ObjId{given.as_int()};
  }
  const std::string_view text = given.is(Type::Str) ? given.view() : "";
  if (text.starts_with('$')) {
    const Value* held = property_value(world, kSystemObject, text.substr(1));
    return held != nullptr && held->is(Type::Obj) ? std::optional(held->as_obj()) : std::nullopt;
  }
  if (text.starts_with('#')) {
    Int id = 0;
    const char* end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data() + 1, end, id);
    if (parsed.ec == std::errc() && parsed.ptr == end) {
      return ObjId{id};
    }
  }
  refuse(name, R"(must be an object, its number, "#3" or "$name")");
}

void Params::refuse(std::string_view name, std::string_view complaint) {
  throw RpcError(ErrorCode::InvalidParams, ('`' + std::string(name) + "` ").append(complaint));
}

}  // namespace mood::control
