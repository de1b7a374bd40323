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

struct PropertyCache {
  Symbol symbol{};
  bool resolved = false;   // `symbol` is known. Until some object defines the name, it is not.
  std::uint32_t hint = 0;  // Where the last object had its own slot.
  std::uint64_t stamp = 0;
  InheritedProperty inherited;
};

struct VerbCache {
  std::uint64_t stamp = 0;
  FoundVerb found;
  CallSite site;
  Value name;  // What `found` was looked up as, where that can vary.
};

struct BuiltinLink {
  const Builtin* builtin = nullptr;
  CallSite site;
  VerbCache passed;  // For pass().
};

struct Routine : Shared {
  Program program;
  const Value* constants_end = nullptr;
  std::vector<PropertyCache> properties;
  std::vector<VerbCache> verbs;
  std::vector<BuiltinLink> builtins;

  Value source;
  Value verb_names;
  int first_line = 1;
  bool debug = true;
};

struct RoutineOptions {
  Value verb_names;
  int first_line = 1;
  bool debug = true;
  bool lenient = true;  // See ParseOptions.
  // Takes no predefined variable to have its usual value.
  bool open_environment = false;
};

// Null if the source does not parse; `errors` then says why.
Ref<Routine> make_routine(const Value& source, const RoutineOptions& options, Text text,
                          const BuiltinTable& builtins, std::vector<Diagnostic>& errors);
Ref<Routine> make_eval_routine(const Value& source, Text text, const BuiltinTable& builtins,
                               std::vector<Diagnostic>& errors);

// Compiles the verb, and keeps the routine in it. If its source does not compile, the routine
// raises an error that says so.
Routine& compile_verb(const Verb& verb, Text text, const BuiltinTable& builtins);

// The verb's routine, which is compiled at its first call.
inline Routine& routine_of(const Verb& verb, Text text, const BuiltinTable& builtins) {
  return verb.compiled ? static_cast<Routine&>(*verb.compiled) : compile_verb(verb, text, builtins);
}

}  // namespace mood
