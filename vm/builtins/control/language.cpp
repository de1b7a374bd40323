// Builtins that are part of the language. The interpreter has its own fast paths for some of them.
#include "db/value/list.h"
#include "db/value/print.h"
#include "parser/syntax/parser.h"
#include "vm/builtins/control/families.h"
#include "vm/runtime/program_lines.h"
#include "vm/runtime/routine.h"

namespace mood {
namespace {

// The number of the Step (vm/runtime/call.h) at which eval() resumes once its program has returned.
constexpr int kAfterEval = 2;

Result length(Call& call, const Value& value) {
  switch (value.type()) {
    case Type::List:
      return value.as_list().size();
    case Type::Map:
      return value.as_map().size();
    case Type::Str:
      return call.text().length(value.as_str());
    default:
      return Error::Type;
  }
}

Result type_of(Call& /*call*/, const Value& value) {
  return type_code(value.type());
}

Result valid(Call& call, const Value& object) {
  if (!object.is_object() && !object.is(Type::Waif)) {
    return Error::Type;
  }
  return call.world().find(object) != nullptr;
}

Result raise(Call& call, const Value& code, const Str* message, const Value* value) {
  Value text;
  if (message != nullptr) {
    text = *message;
  } else {
    text = code.is(Type::Err) ? call.message_of(code.as_error()) : to_display(code);
  }
  return call.raise(code, std::move(text), value != nullptr ? *value : Value());
}

Result pass(Call& call, Rest args) {
  return call.prepare_pass(list_copying(args));
}

// The parameters serve only to declare the signature. The lines are read from call.args().
Result eval(Call& call, const Str& /*first_line*/, Rest /*more_lines*/) {
  if (!call.world().is_programmer(call.programmer())) {
    return Error::Perm;
  }
  const std::optional<Value> source = source_from(call.args());
  if (!source) {
    return Error::Type;
  }
  std::vector<Diagnostic> errors;
  const Ref<Routine> routine = make_eval_routine(*source, call.text(), call.builtins(), errors);
  if (routine) {
    const Error error = call.prepare_eval(*routine, {.number = kAfterEval});
    return error == Error::None ? Call::calling() : error;
  }
  return Value::list_of({0, messages_of(errors, &Diagnostic::classic)});
}

Result finish_eval(Call& /*call*/, const Step& /*step*/, const Value& returned) {
  return Value::list_of({1, returned});
}

Result call_function(Call& call, std::string_view /*name*/, Rest /*args*/) {
  std::span<Value> args = call.args();
  // A chain of calls to call_function() itself is followed here, and not on the C++ stack.
  while (true) {
    const Builtin* builtin = call.builtins().find(args[0].view());
    if (builtin == nullptr) {
      return call.raise(Error::InvArg, "Unknown built-in function", args[0]);
    }
    args = args.subspan(1);
    if (builtin != &call.builtin() || args.empty() || !args[0].is(Type::Str)) {
      return call.invoke(*builtin, args);
    }
  }
}

}  // namespace

void add_language_builtins(BuiltinTable& table) {
  table.begin_family("The language");
  table.add<length>("length(value)", "Counts the characters, items or entries of a value.");
  table.add<type_of>("typeof(value)", "Gives the code of a value's type: INT, STR and so on.");
  table.add<valid>("valid(object)", "Tells whether an object exists.");
  table.add<raise>("raise(code [, message [, value]])", "Raises an error.");
  table.add<pass>("pass(args...)", "Calls the running verb as its definer's parent has it.");
  table
      .add<eval>("eval(line, ...)",
                 "Runs code, for a programmer. Gives {1, result}, or {0, compiler messages}.")
      .resumes<finish_eval>()
      .changes_nothing();
  table.add<call_function>("call_function(name, args...)", "Calls a builtin by its name.");
}

}  // namespace mood
