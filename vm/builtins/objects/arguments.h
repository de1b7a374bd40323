// Reads the arguments that the object builtins have in common, with the errors that they raise.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "db/world/hierarchy.h"
#include "db/world/world.h"
#include "vm/runtime/call.h"

namespace mood {

// The result of checking an argument: either what it refers to, or the error to raise.
template <typename T>
struct Checked {
  Checked(T checked) : value(std::move(checked)) {}
  Checked(Error failure) : error(failure) {}

  explicit operator bool() const { return error == Error::None; }
  T& operator*() { return value; }

  T value{};
  Error error = Error::None;
};

// Whether the value passes a type check for an object. A waif does, and is then treated as an
// object that is not valid.
inline bool passes_for_object(const Value& value) {
  return value.is_object() || value.is(Type::Waif);
}

// Finds a numbered or anonymous object. Gives E_TYPE for a value that does not pass for an object,
// and E_INVARG for an object that is not valid.
Checked<Object*> any_object(const Call& call, const Value& value);
// Finds an object that may define properties and verbs. It is like any_object(), but gives E_TYPE
// for a waif too, and in most dialects for an anonymous object.
Checked<Object*> defining_object(const Call& call, const Value& value);
// The same for add_verb() and delete_property(), where a dialect may give E_INVARG for E_TYPE.
Checked<Object*> defining_object_or_invalid(const Call& call, const Value& value);
// Gives E_PERM unless the object has `flag`, or the programmer is its owner or a wizard. An error
// already in `object` is passed on unchanged.
Checked<Object*> permitted(const Call& call, Checked<Object*> object, ObjectFlag flag);

// Makes a callback for a change that may visit many descendants. If the task runs out of seconds
// during a long change, the callback throws Interruption, which aborts the task and rolls it back.
StepReport within_seconds(const Call& call);

// Whether the value is a numbered object, or a list of them.
bool is_objects(const Value& value);
// Whether every object is valid. Call it only with a value that is_objects() accepts. #-1 on its
// own means no objects, and passes, but #-1 in a list does not.
bool all_valid(const World& world, const Value& objects);
// Whether permitted() would accept every object. Call it only with a value that all_valid()
// accepts.
bool all_allow(const Call& call, const Value& objects, ObjectFlag flag);

// These two convert between permission bits and a string such as "rw". `letters` holds the letter
// of each bit, lowest first. Parsing gives nothing if the text has any other letter.
std::optional<std::uint8_t> parse_perms(std::string_view text, std::string_view letters);
Value spell_perms(std::uint8_t perms, std::string_view letters);

// Whether the list has exactly these types of item, in this order.
bool has_types(const List& list, std::initializer_list<Type> types);

// A verb's descriptor is its name, or its position counting from 1. Gives E_INVARG for a position
// below 1, and E_TYPE for a value that is neither a string nor an integer.
Error check_descriptor(const Value& descriptor);

// A verb, as the object that defines it and its index among that object's verbs.
struct DescribedVerb {
  const Verb& verb() const { return object->definitions->verbs[index]; }

  Object* object = nullptr;
  std::size_t index = 0;
};

// Finds the verb among those that the object itself defines, or gives E_VERBNF. Call it only with a
// descriptor that check_descriptor() accepts.
Checked<DescribedVerb> find_described_verb(const Call& call, Object& object,
                                           const Value& descriptor);
// Finds the verb, with every check. The errors are reported in this order: E_TYPE for the object,
// any fault in the descriptor, any other error in `object`, E_VERBNF, and E_PERM unless the verb
// has `perm` or the programmer is its owner or a wizard.
Checked<DescribedVerb> permitted_verb(const Call& call, Checked<Object*> object,
                                      const Value& descriptor, VerbPerm perm);

}  // namespace mood
