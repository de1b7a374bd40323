// A request's named parameters, checked as they are taken.
#pragma once

#include <initializer_list>
#include <optional>
#include <string_view>

#include "db/value/value.h"

namespace mood {
class World;
}  // namespace mood

namespace mood::control {

// A parameter that is missing or wrong is reported by throwing RpcError. The map must outlive the
// Params.
class Params {
 public:
  // `names` lists the method's parameters. Any other key in the map is refused, so that a misspelt
  // name is never ignored.
  Params(const Value& map, std::initializer_list<std::string_view> names);

  const Value* find(std::string_view name) const;
  const Value& required(std::string_view name) const;
  const Value& required(std::string_view name, Type type) const;
  // The parameter, which must have the same type as `fallback`, or `fallback` if it is absent.
  Value optional(std::string_view name, const Value& fallback) const;
  Int integer(std::string_view name, Int fallback, Int least, Int most) const;
  // Reads an object given as itself, its number, "#3" or "$name". The object need not exist.
  // Returns nothing if "$name" is not a property of #0 that holds an object.
  std::optional<ObjId> object(std::string_view name, World& world) const;

  [[noreturn]] static void refuse(std::string_view name, std::string_view complaint);

 private:
  const Map& map_;
};

}  // namespace mood::control
