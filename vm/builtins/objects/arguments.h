// Reads the arguments that the object builtins have in common, with the errors that they raise.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "db/world/hierarchy.h"
#include "db/world/world.h"
#include "vm/runtime/call.h"

namespace mood {

// What an argument named, or why it named nothing.
template <typename T>
struct Checked {
  Checked(T checked) : value(std::move(checked)) {}
  Checked(Error failure) : error(failure) {}

  explicit operator bool() const { return error == Error::None; }
  T& operator*() { return value; }

  T value{};
  Error error = Error::None;
};

// A waif passes for an object that is not valid.
inline bool passes_for_object(const Value& value) {
  return value.is_object() || value.is(Type::Waif);
}

// E_TYPE for what is no object, and E_INVARG for one that is not valid.
Checked<Object*> any_object(const Call& call, const Value& value);
// The same, but an anonymous object is E_TYPE too.
Checked<Object*> numbered_object(const Call& call, const Value& value);
// Passes on an error, and gives E_PERM unless the programmer is let in.
Checked<Object*> permitted(const Call& call, Checked<Object*> object, ObjectFlag flag);

// Interrupts a long change to a family when the task runs out of seconds.
StepReport within_seconds(const Call& call);

bool is_objects(const Value& value);  // A numbered object, or a list of them.
// For what is_objects(). Only when it stands alone may an object be #-1.
bool all_valid(const World& world, const Value& objects);
bool all_allow(const Call& call, const Value& objects, ObjectFlag flag);

// `letters` has one for each bit, lowest first.
std::optional<std::uint8_t> parse_perms(std::string_view text, std::string_view letters);
Value spell_perms(std::uint8_t perms, std::string_view letters);

bool has_types(const List& list, std::initializer_list<Type> types);

// A verb's descriptor is its name, or its position from 1.
Error check_descriptor(const Value& descriptor);

struct DescribedVerb {
  const Verb& verb() const { return object->definitions->verbs[index]; }

  Object* object = nullptr;
  std::size_t index = 0;
};

// For a descriptor that is checked: the verb, or E_VERBNF.
Checked<DescribedVerb> find_described_verb(const Call& call, Object& object,
                                           const Value& descriptor);
// Reports E_TYPE for the object, then any fault in the descriptor, then the object's other error,
// and E_PERM unless the verb has `perm` for the programmer.
Checked<DescribedVerb> permitted_verb(const Call& call, Checked<Object*> object,
                                      const Value& descriptor, VerbPerm perm);

}  // namespace mood
