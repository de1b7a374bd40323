#include "vm/builtins/objects/arguments.h"

#include <algorithm>
#include <charconv>

#include "db/dialect/differences.h"
#include "db/value/allocation.h"
#include "db/value/characters.h"
#include "db/world/verbs.h"
#include "vm/runtime/server_options.h"

namespace mood {

namespace {

// Old worlds name a verb by its position from 0, written as a string. Gives that position if the
// name is such a string and the option `support_numeric_verbname_strings` is on.
std::optional<std::size_t> numeric_name(const Call& call, std::string_view name) {
  name.remove_prefix(name.starts_with('+') ? 1 : 0);
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), index);
  const bool is_number = name.empty() || (error == std::errc() && end == name.data() + name.size());
  if (is_number && call.options().flag("support_numeric_verbname_strings")) {
    return index;
  }
  return std::nullopt;
}

}  // namespace

Checked<Object*> any_object(const Call& call, const Value& value) {
  if (Object* object = call.world().find(value)) {
    return object;
  }
  return passes_for_object(value) ? Error::InvArg : Error::Type;
}

Checked<Object*> defining_object(const Call& call, const Value& value) {
  const bool may_define =
      value.is(Type::Obj) || (value.is(Type::Anon) && call.dialect().anonymous_may_define);
  return may_define ? any_object(call, value) : Error::Type;
}

Checked<Object*> defining_object_or_invalid(const Call& call, const Value& value) {
  const Checked<Object*> object = defining_object(call, value);
  const bool is_invalid = object.error == Error::Type && call.dialect().non_object_is_invalid;
  return is_invalid ? Error::InvArg : object;
}

Checked<Object*> permitted(const Call& call, Checked<Object*> object, ObjectFlag flag) {
  if (object && !call.world().allows(**object, call.programmer(), flag)) {
    return Error::Perm;
  }
  return object;
}

// A change of up to kFreeSteps never runs out of seconds, because recycle() must be able to finish
// while an aborted task unwinds.
StepReport within_seconds(const Call& call) {
  constexpr std::size_t kFreeSteps = 100'000;
  return [&call, taken = std::size_t{0}](std::size_t steps) mutable {
    stop_if_out_of_memory();
    taken += steps;
    if (taken > kFreeSteps && call.out_of_time()) {
      throw Interruption{AbortReason::Seconds};
    }
  };
}

bool is_objects(const Value& value) {
  const auto is_numbered = [](const Value& item) { return item.is(Type::Obj); };
  return value.is(Type::List)
             ? std::all_of(value.as_list().begin(), value.as_list().end(), is_numbered)
             : is_numbered(value);
}

bool all_valid(const World& world, const Value& objects) {
  const std::span<const Value> each = parents_in(objects);
  return std::all_of(each.begin(), each.end(),
                     [&](const Value& object) { return world.find(object) != nullptr; });
}

bool all_allow(const Call& call, const Value& objects, ObjectFlag flag) {
  const World& world = call.world();
  const std::span<const Value> each = parents_in(objects);
  return std::all_of(each.begin(), each.end(), [&](const Value& object) {
    return world.allows(*world.find(object), call.programmer(), flag);
  });
}

std::optional<std::uint8_t> parse_perms(std::string_view text, std::string_view letters) {
  unsigned perms = 0;
  for (const char letter : text) {
    const std::size_t bit = letters.find(ascii::lower(letter));
    if (bit == std::string_view::npos) {
      return std::nullopt;
    }
    perms |= 1U << bit;
  }
  return static_cast<std::uint8_t>(perms);
}

Value spell_perms(std::uint8_t perms, std::string_view letters) {
  std::string text;
  for (std::size_t bit = 0; bit < letters.size(); ++bit) {
    if ((perms & (1U << bit)) != 0) {
      text += letters[bit];
    }
  }
  return text;
}

bool has_types(const List& list, std::initializer_list<Type> types) {
  return std::equal(list.begin(), list.end(), types.begin(), types.end(),
                    [](const Value& item, Type type) { return item.is(type); });
}

Error check_descriptor(const Value& descriptor) {
  if (descriptor.is(Type::Int)) {
    return descriptor.as_int() > 0 ? Error::None : Error::InvArg;
  }
  return descriptor.is(Type::Str) ? Error::None : Error::Type;
}

Checked<DescribedVerb> find_described_verb(const Call& call, Object& object,
                                           const Value& descriptor) {
  const std::size_t count = verbs_of(object).size();
  const std::size_t index =
      descriptor.is(Type::Int)
          ? static_cast<std::size_t>(descriptor.as_int() - 1)
          : std::min(find_defined_verb(call.world(), object, descriptor.view()).value_or(count),
                     numeric_name(call, descriptor.view()).value_or(count));
  if (index >= count) {
    return Error::VerbNf;
  }
  return DescribedVerb{&object, index};
}

Checked<DescribedVerb> permitted_verb(const Call& call, Checked<Object*> object,
                                      const Value& descriptor, VerbPerm perm) {
  const Error descriptor_error = check_descriptor(descriptor);
  if (object.error != Error::Type && descriptor_error != Error::None) {
    return descriptor_error;
  }
  if (!object) {
    return object.error;
  }
  Checked<DescribedVerb> found = find_described_verb(call, **object, descriptor);
  if (found && !allows(call.world(), found.value.verb(), call.programmer(), perm)) {
    return Error::Perm;
  }
  return found;
}

}  // namespace mood
