// The builtins that define properties and say who may use them.
#include "db/world/properties.h"

#include "db/dialect/differences.h"
#include "db/value/list.h"
#include "db/world/property_definitions.h"
#include "vm/builtins/objects/arguments.h"
#include "vm/builtins/objects/families.h"
#include "vm/runtime/memory_guard.h"

namespace mood {

namespace {

constexpr std::string_view kPropertyPermLetters = "rwc";
// Property names are limited because the store writes the name again for each object that has a
// value of its own.
constexpr std::size_t kLongestNameBytes = 1024;

struct Info {
  ObjId owner = kNothing;
  std::uint8_t perms = 0;
  const Value* new_name = nullptr;
};

Checked<Info> read_property_info(const Call& call, const List& info) {
  const bool renames = has_types(info, {Type::Obj, Type::Str, Type::Str});
  if (!renames && !has_types(info, {Type::Obj, Type::Str})) {
    return Error::Type;
  }
  const std::optional<std::uint8_t> perms = parse_perms(info[1].view(), kPropertyPermLetters);
  if (call.world().find(info[0]) == nullptr || !perms) {
    return Error::InvArg;
  }
  return Info{info[0].as_obj(), *perms, renames ? &info[2] : nullptr};
}

struct NamedProperty {
  Object* object = nullptr;
  Symbol symbol{};
  Property property;
};

// Finds a property that the object defines or inherits, and checks `perm` for the programmer. A
// built-in property, such as `name` or `owner`, gives E_PROPNF as if it were missing.
Checked<NamedProperty> permitted_property(const Call& call, Checked<Object*> object,
                                          const Str& name, PropertyPerm perm) {
  if (!object) {
    return object.error;
  }
  World& world = call.world();
  const std::optional<Symbol> symbol = world.symbols().find(name);
  if (!symbol || is_builtin_property(*symbol)) {
    return Error::PropNf;
  }
  const std::optional<Property> property = find_property(world, **object, *symbol);
  if (!property) {
    return Error::PropNf;
  }
  if (!allows(world, *property, call.programmer(), perm)) {
    return Error::Perm;
  }
  return NamedProperty{*object, *symbol, *property};
}

bool names_builtin(const Call& call, const Str& name) {
  const std::optional<Symbol> symbol = call.world().symbols().find(name);
  return symbol && is_builtin_property(*symbol);
}

// The name of a property is kept until the server stops, even if its task is rolled back.
void require_room_for_name(const Call& call, const Str& name) {
  if (!call.world().symbols().find(name)) {
    require_room_to_keep();
  }
}

Result properties(Call& call, const Value& target) {
  const auto [object, error] = permitted(call, any_object(call, target), kReadableFlag);
  if (error != Error::None) {
    return error;
  }
  Value names = list_with_capacity(definitions_of(*object).size());
  for (const PropertyDefinition& definition : definitions_of(*object)) {
    list_append(names, definition.name);
  }
  return names;
}

Result property_info(Call& call, const Value& target, const Str& name) {
  const auto [found, error] =
      permitted_property(call, any_object(call, target), name, kPropertyRead);
  if (error != Error::None) {
    return error;
  }
  return Value::list_of(
      {found.property.owner, spell_perms(found.property.perms, kPropertyPermLetters)});
}

Result set_info(Call& call, const Value& target, const Str& name, const List& given) {
  const Checked<Object*> object = defining_object(call, target);
  const auto [info, info_error] = read_property_info(call, given);
  if (object && info_error != Error::None) {
    return info_error;
  }
  const auto [found, error] = permitted_property(call, object, name, kPropertyWrite);
  if (error != Error::None) {
    return error;
  }
  if (info.owner != found.property.owner && !call.is_wizard()) {
    return Error::Perm;
  }
  World& world = call.world();
  Symbol symbol = found.symbol;
  if (info.new_name != nullptr) {
    if (info.new_name->view().size() > kLongestNameBytes) {
      return Error::Quota;
    }
    require_room_for_name(call, info.new_name->as_str());
    if (!rename_property(world, *found.object, symbol, *info.new_name)) {
      return Error::InvArg;
    }
    symbol = world.symbols().intern(info.new_name->view());
  }
  set_property_info(world, *found.object, symbol, info.owner, info.perms);
  return {};
}

Result define_property(Call& call, const Value& target, const Str& name, const Value& value,
                       const List& given) {
  const auto [info, info_error] = read_property_info(call, given);
  if (info_error != Error::None || info.new_name != nullptr) {
    return info.new_name != nullptr ? Error::Type : info_error;
  }
  const auto [object, error] = permitted(call, defining_object(call, target), kWritableFlag);
  if (error != Error::None) {
    return error;
  }
  if (!call.controls(info.owner)) {
    return Error::Perm;
  }
  if (name.size() > kLongestNameBytes) {
    return Error::Quota;
  }
  require_room_for_name(call, name);
  const bool is_added = add_property(call.world(), *object, name, value, info.owner, info.perms);
  return is_added ? Result() : Result(Error::InvArg);
}

Result undefine_property(Call& call, const Value& target, const Str& name) {
  const auto [object, error] =
      permitted(call, defining_object_or_invalid(call, target), kWritableFlag);
  if (error != Error::None) {
    return error;
  }
  const std::optional<Symbol> symbol = call.world().symbols().find(name);
  const bool is_deleted = symbol && delete_property(call.world(), *object, *symbol);
  return is_deleted ? Result() : Result(Error::PropNf);
}

Result clear(Call& call, const Value& target, const Str& name) {
  const Checked<Object*> object = any_object(call, target);
  if (object && names_builtin(call, name)) {
    return Error::Perm;
  }
  const auto [found, error] = permitted_property(call, object, name, kPropertyWrite);
  if (error != Error::None) {
    return error;
  }
  if (call.dialect().only_owner_clears && !call.controls(found.property.owner)) {
    return Error::Perm;
  }
  if (defines_property(*found.object, found.symbol)) {
    return Error::InvArg;
  }
  clear_property(call.world(), *found.object, found.symbol);
  return {};
}

Result is_clear(Call& call, const Value& target, const Str& name) {
  Object* object = call.world().find(target);
  if (object == nullptr) {
    return Error::InvArg;
  }
  if (names_builtin(call, name)) {
    return false;
  }
  const auto [found, error] = permitted_property(call, object, name, kPropertyRead);
  return error != Error::None ? Result(error) : Result(found.property.is_clear);
}

}  // namespace

void add_property_builtins(BuiltinTable& table) {
  table.add<properties>("properties(object)", "Lists the properties that an object defines.");
  table.add<property_info>("property_info(object, name)", "Gives a property's {owner, perms}.");
  table.add<set_info>("set_property_info(object, name, {owner, perms [, new_name]})",
                      "Changes a property's owner, permissions or name.");
  table.add<define_property>("add_property(object, name, value, {owner, perms})",
                             "Defines a property on an object and its descendants.");
  table
      .add<undefine_property>(
          "delete_property(object, name)",
          "Removes a property from the object that defines it, and its descendants.")
      .frees_memory();
  table
      .add<clear>("clear_property(object, name)",
                  "Makes an inherited property show its parent's value again.")
      .frees_memory();
  table.add<is_clear>("is_clear_property(object, name)",
                      "Tells whether a property shows its parent's value.");
}

}  // namespace mood
