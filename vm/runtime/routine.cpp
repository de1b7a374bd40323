#include "vm/runtime/routine.h"

#include <optional>

#include "db/value/print.h"
#include "parser/compiler/compiler.h"
#include "parser/syntax/parser.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/memory_guard.h"

namespace mood {

Ref<Routine> make_routine(const Value& source, const RoutineOptions& options, Text text,
                          const BuiltinTable& builtins, std::vector<Diagnostic>& errors) {
  const RefusalScope scope(Refusable::Anything);
  const auto is_builtin = [&](std::string_view name) { return builtins.find(name) != nullptr; };
  ParseResult parsed =
      parse(source.view(),
            {.is_builtin = is_builtin,
             .lenient = options.lenient,
             .text = text,
             .dialect = options.written_in != nullptr ? options.written_in : &builtins.dialect()});
  if (!parsed.tree) {
    errors = std::move(parsed.errors);
    return {};
  }
  parsed.tree->dialect = &builtins.dialect();
  Ref<Routine> routine = make_ref<Routine>();
  routine->program = compile(*parsed.tree, {options.debug, options.open_environment});
  routine->source = source;
  routine->verb_names = options.verb_names;
  routine->first_line = options.first_line;
  routine->debug = options.debug;

  const Program& program = routine->program;
  routine->constants_end = program.constants.data() + program.constants.size();
  routine->properties.resize(program.property_sites.size());
  routine->verbs.reserve(program.verb_sites.size());
  for (const CallSite& site : program.verb_sites) {
    routine->verbs.push_back({.site = site});
  }
  routine->builtins.reserve(program.builtin_sites.size());
  for (const CallSite& site : program.builtin_sites) {
    const Value& name = routine->constants_end[site.name / kOperandSize];
    routine->builtins.push_back({.builtin = builtins.find(name.view()), .site = site});
  }
  return routine;
}

Ref<Routine> make_eval_routine(const Value& source, Text text, const BuiltinTable& builtins,
                               std::vector<Diagnostic>& errors) {
  return make_routine(source, {.verb_names = "Input to EVAL", .lenient = false}, text, builtins,
                      errors);
}

Routine& compile_verb(const Verb& verb, Text text, const BuiltinTable& builtins) {
  // A caller that can be refused nothing, as when stored tasks are loaded, must get its routine.
  std::optional<Errand> errand;
  if (allocation_meter.refusable != Refusable::Nothing) {
    errand.emplace(verb.owner);
  }
  RoutineOptions options{.verb_names = verb.names, .debug = (verb.perms & kVerbDebug) != 0};
  std::vector<Diagnostic> errors;
  const Value source = verb.source.is(Type::Str) ? verb.source : Value("");
  Ref<Routine> routine = make_routine(source, options, text, builtins, errors);
  if (!routine) {
    // An imported verb keeps source that does not compile. Calling it says so.
    const Value message = "This verb does not compile: " + errors.front().explained();
    options.debug = true;
    routine = make_routine("raise(E_INVARG, " + to_literal(message) + ");\n", options, text,
                           builtins, errors);
  }
  // The routine stays in the verb even if the task is rolled back.
  if (errand) {
    errand->require_room_to_keep();
  }
  verb.compiled = Ref<Shared>(routine.get());
  return *routine;
}

}  // namespace mood
