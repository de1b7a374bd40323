#include "vm/runtime/server_options.h"

#include <algorithm>
#include <limits>
#include <string>

#include "db/diagnostics/invariant.h"
#include "db/dialect/differences.h"
#include "db/world/properties.h"

namespace mood {
namespace {

constexpr Int kMinimumSize = 1021;
constexpr Int kMaximumSize = std::numeric_limits<std::int32_t>::max() - kMinimumSize;
constexpr Int kMinimumQueuedOutput = 2048;

inline const Value* value_on(World& world, Object* object, std::optional<Symbol> name) {
  if (object == nullptr || !name) {
    return nullptr;
  }
  if (const Slot* slot = object->own_slot(*name); slot != nullptr && !slot->value.is(Type::Clear)) {
    return &slot->value;
  }
  const std::optional<Property> property = find_property(world, *object, *name);
  return property ? property->value : nullptr;
}

inline Object* numbered_object(const World& world, const Value* id) {
  return id != nullptr && id->is(Type::Obj) ? world.find(*id) : nullptr;
}

Int integer_or(const Value* value, Int fallback) {
  return value != nullptr && value->is(Type::Int) ? value->as_int() : fallback;
}

}  // namespace

ServerOptions::ServerOptions(World& world)
    : world_(world), holder_name_(world.symbols().intern("server_options")) {
  reload();
}

void ServerOptions::reload() {
  const auto size_limit = [this](std::string_view name, Int fallback = Limits::kDefaultSize,
                                 Int least = kMinimumSize) {
    const Int size = integer(name, fallback);
    return static_cast<std::size_t>(size > 0 ? std::clamp(size, least, kMaximumSize)
                                             : kMaximumSize);
  };
  const Dialect& dialect = world_.dialect();
  limits_.max_string_bytes =
      size_limit("max_string_concat", dialect.default_string_limit, dialect.least_string_limit);
  limits_.max_list_weight = limits_.safe_list_weight = size_limit("max_list_value_bytes");
  if (dialect.limits_list_length) {
    limits_.max_list_length =
        size_limit("max_list_concat", Limits::kDefaultListLength, Limits::kLeastListLength);
    limits_.safe_list_weight =
        std::min(limits_.max_list_weight, limits_.max_list_length * Value::kBaseWeight);
  }
  limits_.max_map_weight =
      dialect.limits_maps_as_lists ? limits_.max_list_weight : size_limit("max_map_value_bytes");
  const Int output = integer("max_queued_output", Limits::kDefaultQueuedOutput);
  limits_.max_queued_output = static_cast<std::size_t>(std::max(output, kMinimumQueuedOutput));
  limits_.quota_is_catchable = flag("max_concat_catchable");
  limits_.tracebacks_have_variables = flag("include_rt_vars");
  limits_.protected_properties = 0;
  for (std::uint32_t id = 0; is_builtin_property(Symbol{id}); ++id) {
    if (flag("protect_" + std::string(world_.symbols().name(Symbol{id})))) {
      limits_.protected_properties |= 1U << id;
    }
  }
}

Object* ServerOptions::holder(ObjId listener) const {
  const Value* id = value_on(world_, world_.find(listener), holder_name_);
  if (id == nullptr) {
    id = value_on(world_, world_.find(kSystemObject), holder_name_);
  }
  return numbered_object(world_, id);
}

const Value* ServerOptions::find(std::string_view name, ObjId listener) const {
  return value_on(world_, holder(listener), world_.symbols().find(name));
}

// Every run of a task reads several settings, so this goes straight to #0's holder.
const Value* ServerOptions::find(Symbol name) const {
  Object* object =
      numbered_object(world_, value_on(world_, world_.find(kSystemObject), holder_name_));
  if (object == nullptr || object->own_slot(name) != nullptr) {
    return value_on(world_, object, name);
  }
  Inherited& known = inherited_[static_cast<std::size_t>(name) % inherited_.size()];
  if (known.name != name || known.stamp != object->shape->stamp) {
    known = {name, object->shape->stamp, inherited_property(world_, *object, name).value};
  }
  MOOD_ASSERT(known.value == inherited_property(world_, *object, name).value);
  return known.value;
}

Int ServerOptions::integer(std::string_view name, Int fallback) const {
  return integer_or(find(name), fallback);
}

Int ServerOptions::integer(Symbol name, Int fallback) const {
  return integer_or(find(name), fallback);
}

double ServerOptions::real(std::string_view name, double fallback) const {
  const Value* value = find(name);
  return value != nullptr && value->is(Type::Float) ? value->as_float() : fallback;
}

bool ServerOptions::flag(std::string_view name, bool fallback) const {
  const Value* value = find(name);
  return value != nullptr ? value->is_true() : fallback;
}

}  // namespace mood
