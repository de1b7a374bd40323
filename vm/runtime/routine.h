// A program made ready to run in one world: its bytecode, linked builtins and inline caches.
#pragma once

#include <vector>

#include "db/value/ref.h"
#include "db/world/properties.h"
#include "db/world/verbs.h"
#include "parser/bytecode/program.h"

namespace mood {

class BuiltinTable;
struct Builtin;
struct Diagnostic;
struct Routine;

// The inline cache of one place in the code that reads or assigns a property with a fixed name.
struct PropertyCache {
  Symbol symbol{};
  bool resolved = false;   // Whether `symbol` is known. It may not be until the name is defined.
  std::uint32_t hint = 0;  // The index of the property's slot in the last object that had one.
  // The name of the slot to use. No slot has it while `symbol` is unknown or is built in: a world
  // from an old dump may have a slot with a built-in name, and the built-in property hides that.
  Symbol slot_name{UINT32_MAX};
  std::uint64_t stamp = 0;  // The stamp of the shape for which `inherited` is right.
  InheritedProperty inherited;
};

// The inline cache of one place in the code that calls a verb.
struct VerbCache {
  std::uint64_t stamp = 0;  // The stamp of the shape for which `found` is right.
  FoundVerb found;
  CallSite site;
  // For pass(), the name under which `found` was looked up, since that can vary. For an ordinary
  // call, the name with the waif prefix, once a waif has been called here.
  Value name;
};

// One place in the code that calls a builtin.
struct BuiltinLink {
  const Builtin* builtin = nullptr;
  CallSite site;
  VerbCache passed;  // For pass().
};

struct Routine : Shared {
  Program program;
  const Value* constants_end = nullptr;  // Negative operands count back from here.
  // These three have one entry for each of the program's property, verb and builtin sites.
  std::vector<PropertyCache> properties;
  std::vector<VerbCache> verbs;
  std::vector<BuiltinLink> builtins;

  Value source;
  Value verb_names;
  int first_line = 1;  // The line number that tracebacks give to the source's first line.
  bool debug = true;   // The verb's `d` flag. Without it, an error is a value and is not raised.
};

struct RoutineOptions {
  Value verb_names;
  int first_line = 1;
  bool debug = true;
  bool lenient = true;  // See ParseOptions.
  // Makes the compiler give every predefined variable a register, and assume nothing of its value.
  bool open_environment = false;
  // The dialect in which to read the source, if not the world's. It runs in the world's even so.
  const Dialect* written_in = nullptr;
};

// Null if the source does not parse; `errors` then says why.
Ref<Routine> make_routine(const Value& source, const RoutineOptions& options, Text text,
                          const BuiltinTable& builtins, std::vector<Diagnostic>& errors);
Ref<Routine> make_eval_routine(const Value& source, Text text, const BuiltinTable& builtins,
                               std::vector<Diagnostic>& errors);

// Compiles the verb, and caches the routine in the Verb. If the source does not compile, the
// routine is one that raises an error saying so. Where allocations are refusable, it is an errand
// for the verb's owner (memory_guard.h).
Routine& compile_verb(const Verb& verb, Text text, const BuiltinTable& builtins);

// The verb's routine, which is compiled at its first call.
inline Routine& routine_of(const Verb& verb, Text text, const BuiltinTable& builtins) {
  return verb.compiled ? static_cast<Routine&>(*verb.compiled) : compile_verb(verb, text, builtins);
}

}  // namespace mood
