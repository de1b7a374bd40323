// The builtins that read and write a verb's program.
#include <algorithm>

#include "db/value/list.h"
#include "db/value/print.h"
#include "db/world/verbs.h"
#include "parser/bytecode/disassembler.h"
#include "parser/syntax/parser.h"
#include "parser/syntax/unparser.h"
#include "vm/builtins/objects/arguments.h"
#include "vm/builtins/objects/families.h"
#include "vm/builtins/objects/stored_code.h"
#include "vm/platform/rationed_log.h"
#include "vm/runtime/program_lines.h"
#include "vm/runtime/routine.h"
#include "vm/runtime/size_limits.h"
#include "vm/runtime/traceback.h"

namespace mood {

namespace {

std::string_view source_of(const Verb& verb) {
  return verb.source.is(Type::Str) ? verb.source.view() : std::string_view();
}

Result verb_source(Call& call, const Value& target, const Value& descriptor) {
  const auto [found, error] = permitted_verb(call, any_object(call, target), descriptor, kVerbRead);
  return error != Error::None ? Result(error) : Result(lines_of(source_of(found.verb())));
}

Result verb_code(Call& call, const Value& target, const Value& descriptor,
                 std::optional<bool> fully_parenthesize, std::optional<bool> indent) {
  const auto [found, error] = permitted_verb(call, any_object(call, target), descriptor, kVerbRead);
  if (error != Error::None) {
    return error;
  }
  const std::string_view source = source_of(found.verb());
  const ParseResult parsed = parse_stored_code(call, source);
  // An imported textdump can hold code that does not parse. It is listed as it was written, since
  // its owner needs to see it to mend it.
  if (!parsed.tree) {
    return lines_of(source);
  }
  Value lines = Value::list_of();
  for (const std::string& line : unparse(*parsed.tree, parsed.tree->body,
                                         {fully_parenthesize.value_or(false), indent.value_or(true),
                                          heaviest_reasonable_list(call)})) {
    list_append(lines, line);
  }
  return is_unreasonably_heavy(call, lines) ? call.over_quota() : std::move(lines);
}

Result disassemble_verb(Call& call, const Value& target, const Value& descriptor) {
  const auto [found, error] = permitted_verb(call, any_object(call, target), descriptor, kVerbRead);
  if (error != Error::None) {
    return error;
  }
  Value lines = Value::list_of();
  for (const std::string& line :
       disassemble(routine_of(found.verb(), call.text(), call.builtins()).program)) {
    list_append(lines, line);
  }
  return lines;
}

std::vector<Diagnostic> faults_in(Call& call, const Value& source) {
  std::vector<Diagnostic> faults;
  make_routine(source, {.verb_names = "", .lenient = false}, call.text(), call.builtins(), faults);
  return faults;
}

Result check_code(Call& call, const List& lines) {
  const std::optional<Value> source = source_from(lines.items());
  if (!source) {
    return Error::Type;
  }
  if (!call.world().is_programmer(call.programmer())) {
    return Error::Perm;
  }
  return call.within_quota(messages_of(faults_in(call, *source), &Diagnostic::explained));
}

void log_change(RationedLog& log, const Call& call, const DescribedVerb& changed) {
  constexpr std::size_t kMostLoggedBytes = 1'048'576;  // The log's ration would cut off the rest.
  const Object& programmer = *call.world().find(call.programmer());
  log.write(programmer.id, Severity::Info,
            "CODE_CHANGE: " + abridged(programmer.name.view()) + " (" + to_literal(programmer.id) +
                ") set verb " + to_literal(changed.object->reference()) + ":" +
                abridged(changed.verb().names.view(), kMostLoggedBytes));
}

Result set_verb_code(RationedLog& log, Call& call, const Value& target, const Value& descriptor,
                     const List& lines) {
  const std::optional<Value> source = source_from(lines.items());
  if (!source) {
    return Error::Type;
  }
  const auto [found, error] =
      permitted_verb(call, defining_object(call, target), descriptor, kVerbWrite);
  if (error != Error::None) {
    return error;
  }
  if (!call.world().is_programmer(call.programmer())) {
    return Error::Perm;
  }
  const std::vector<Diagnostic> faults = faults_in(call, *source);
  if (faults.empty()) {
    Verb verb = found.verb();
    verb.source = *source;
    replace_verb(call.world(), *found.object, found.index, std::move(verb));
    log_change(log, call, found);
  }
  return messages_of(faults, &Diagnostic::classic);
}

}  // namespace

void add_verb_code_builtins(BuiltinTable& table, Surroundings& surroundings) {
  table
      .add<verb_code>("verb_code(object, verb [, fully_parenthesize [, indent]])",
                      "Lists a verb's program in its canonical form.")
      .changes_nothing();
  table
      .add<verb_source>("verb_source(object, verb)",
                        "Lists a verb's program as it was typed, with comments and layout.")
      .changes_nothing();
  table.add<disassemble_verb>("disassemble(object, verb)", "Lists a verb's bytecode.")
      .changes_nothing();
  table
      .add<check_code>("check_code(lines)",
                       "Lists a program's errors, each with its line as typed and its cause.")
      .changes_nothing();
  auto& log = table.own<RationedLog>(surroundings.log, surroundings.clock, "code changes");
  table.add<set_verb_code>(log, "set_verb_code(object, verb, lines)",
                           "Programs a verb, or lists the errors that prevent it.");
}

}  // namespace mood
