#include "vm/interpreter/builtin_calls.h"

#include "db/dialect/differences.h"
#include "db/value/print.h"
#include "vm/interpreter/frame_entry.h"
#include "vm/interpreter/in_place.h"
#include "vm/interpreter/unwinding.h"
#include "vm/interpreter/verb_calls.h"
#include "vm/runtime/size_limits.h"

namespace mood::interpreter {
namespace {

bool accepts(ParameterType type, const Value& value) {
  return type == static_cast<ParameterType>(value.type()) || type == kAnyType ||
         (type == kNumberType && value.is_number());
}

// The index of the first argument that has the wrong type, if any has.
[[gnu::always_inline]] inline std::optional<std::size_t> first_mistyped(
    const BuiltinSignature& signature, std::span<const Value> args) {
  for (std::size_t index = 0; index < std::min(signature.types.size(), args.size()); ++index) {
    if (!accepts(signature.types[index], args[index])) {
      return index;
    }
  }
  return std::nullopt;
}

[[gnu::cold]] Raised wrong_count(const Builtin& builtin, std::size_t given) {
  std::string expected = std::to_string(builtin.required);
  if (builtin.has_rest) {
    expected += "--1";  // As ToastStunt writes a range with no upper end.
  } else if (builtin.types.size() != builtin.required) {
    expected += "-" + std::to_string(builtin.types.size());
  }
  return {Error::Args, std::string(error_message(Error::Args)) + " (expected " + expected +
                           "; got " + std::to_string(given) + ")"};
}

[[gnu::cold]] Raised wrong_type(const Builtin& builtin, std::size_t index, const Value& given) {
  const ParameterType type = builtin.types[index];
  std::string message(error_message(Error::Type));
  message.append(" (args[").append(std::to_string(index + 1)).append("] of ");
  message.append(builtin.name).append("() expected ");
  message.append(type == kNumberType ? "number" : type_name(static_cast<Type>(type)));
  message.append("; got ").append(type_name(given.type())).append(")");
  return {Error::Type, message};
}

[[gnu::cold]] Result refuse_non_wizard(RunState& run, const Builtin& builtin) {
  if (!builtin.explains_wizard) {
    return Error::Perm;
  }
  return run.hold_raised(
      Raised::because(Error::Perm, "only a wizard may call " + std::string(builtin.name) + "()"));
}

[[gnu::always_inline]] inline Result call_if_permitted(RunState& run, const Builtin& builtin,
                                                       std::span<Value> args) {
  if (builtin.needs_wizard && !run.world.is_wizard(run.frame().programmer)) {
    return refuse_non_wizard(run, builtin);
  }
  Call call(run, builtin, args);
  // After an exception, run_fiber() puts this right.
  allocation_meter.refusable = builtin.refusable;
  Result result = builtin.entry(builtin.state, call);
  allocation_meter.refusable = Refusable::LargeBlocks;
  // After call_function(), the field is already set: the inner builtin is the one to be continued.
  if (result.kind == Result::Kind::Calling && run.pending.builtin == nullptr) {
    run.pending.builtin = &builtin;
  }
  return result;
}

// Gives E_ARGS, E_TYPE or Error::None.
Error check_arguments(const BuiltinSignature& signature, std::span<const Value> args) {
  if (!signature.allows_count(args.size())) {
    return Error::Args;
  }
  return first_mistyped(signature, args) ? Error::Type : Error::None;
}

// The same, as an older server checked. What no program of its own could pass is let through:
// further arguments, and values of the types that it lacked.
Error check_as_older(const Dialect& dialect, const BuiltinSignature& older,
                     std::span<const Value> args) {
  if (args.size() < older.required) {
    return Error::Args;
  }
  for (std::size_t index = 0; index < std::min(older.types.size(), args.size()); ++index) {
    const Value& value = args[index];
    if (!accepts(older.types[index], value) && type_code(value.type()) <= dialect.last_type_code) {
      return Error::Type;
    }
  }
  return Error::None;
}

// Deals with a call that does not fit both the builtin's older signature and its declared one.
Result call_beyond_older(RunState& run, const Builtin& builtin, const BuiltinSignature& older,
                         std::span<Value> args) {
  Error error = check_as_older(run.dialect, older, args);
  if (error == Error::None) {
    error = check_arguments(builtin.declared(), args);
  }
  Result result = error == Error::None ? call_if_permitted(run, builtin, args) : error;
  // If further arguments are of no use to mood either, the older server's answer stands.
  if (!older.allows_count(args.size()) && result.kind == Result::Kind::Failed &&
      result.value.as_error() == Error::Type) {
    return Error::Args;
  }
  return result;
}

// Deals with a call that does not fit the builtin's usual signature.
[[gnu::cold, gnu::noinline]] Result call_unusually(RunState& run, const Builtin& builtin,
                                                   std::span<Value> args) {
  if (builtin.older) {
    return call_beyond_older(run, builtin, *builtin.older, args);
  }
  if (!run.dialect.explains_faults) {
    return check_arguments(builtin.usual, args);
  }
  const std::optional<std::size_t> index = first_mistyped(builtin.usual, args);
  return run.hold_raised(index && builtin.usual.allows_count(args.size())
                             ? wrong_type(builtin, *index, args[*index])
                             : wrong_count(builtin, args.size()));
}

[[gnu::always_inline]] inline Result check_and_call(RunState& run, const Builtin& builtin,
                                                    std::span<Value> args) {
  if (!builtin.usual.allows_count(args.size()) || first_mistyped(builtin.usual, args))
      [[unlikely]] {
    return call_unusually(run, builtin, args);
  }
  return call_if_permitted(run, builtin, args);
}

}  // namespace

Result invoke_builtin(RunState& run, const Builtin& builtin, std::span<Value> args) {
  const Frame& caller = run.frame();
  // Except from #0, a call of a protected builtin goes to the verb #0:bf_<name>. If there is no
  // such verb, only a wizard may go on to the builtin itself.
  if (builtin.is_protected &&
      !(caller.self.is(Type::Obj) && caller.self.as_obj() == kSystemObject)) {
    const Error error =
        prepare_verb(run, kSystemObject, "bf_" + std::string(builtin.name), list_copying(args), {});
    if (error == Error::None) {
      run.pending.threaded = caller.threaded;
      return Call::calling();
    }
    if (error == Error::MaxRec || !run.world.is_wizard(caller.programmer)) {
      return error == Error::MaxRec ? error : Error::Perm;
    }
  }
  return check_and_call(run, builtin, args);
}

namespace {

// In `x = listappend(x, v)`, x lets go of its list during the call, so that the builtin has the
// only reference and need not copy the list. This gives the variable or property that x is, or
// null.
Value* lender_of(RunState& run, const Instruction& instruction, const Builtin& builtin,
                 const Value& argument) {
  Value* replaced = replaced_by(run, instruction);
  if (replaced == nullptr && !builtin.is_protected) {
    run.lender = unsaved_slot_replaced_by(run, instruction, argument);
    return run.lender.slot != nullptr ? &run.lender.slot->value : nullptr;
  }
  return replaced != nullptr && replaced != &argument && replaced->shares(argument) ? replaced
                                                                                    : nullptr;
}

Result call_with_loan(RunState& run, const Builtin& builtin, std::span<Value> args, Value& lender) {
  const Loan loan(lender, args[0]);
  Result result = invoke_builtin(run, builtin, args);
  run.lender = {};
  if (result.kind == Result::Kind::Returned) {
    args[0] = result.value;
  }
  return result;
}

}  // namespace

Flow call_builtin(RunState& run, const Instruction& instruction) {
  const BuiltinLink& link = run.frame().routine->builtins[static_cast<std::size_t>(instruction.c)];
  if (!has_sound_arguments(run, link.site)) {
    return fail_arguments(run, link.site);
  }
  const Builtin& builtin = *link.builtin;
  run.meter.note_call();
  if (link.site.count == CallSite::kSpliced) {
    const Value list = std::move(run.target(link.site.first));
    run.meter.note_weight(list.as_list().size() * sizeof(Value));
    run.meter.note_argument(list.weight());
    expect_block(list.as_list().size() * sizeof(Value));
    std::vector<Value> args(list.as_list().begin(), list.as_list().end());
    return conclude_builtin(run, invoke_builtin(run, builtin, args));
  }

  const std::span args(&run.target(link.site.first), link.site.count);
  Value* lender = builtin.edits_first && !args.empty()
                      ? lender_of(run, instruction, builtin, args[0])
                      : nullptr;
  Result result = lender != nullptr      ? call_with_loan(run, builtin, args, *lender)
                  : builtin.is_protected ? invoke_builtin(run, builtin, args)
                                         : check_and_call(run, builtin, args);
  if (lender == nullptr && result.value.is_counted()) {
    run.meter.note_weight(result.value.weight());
    // A builtin that was lent its argument has checked the size for itself.
    if (is_unreasonably_heavy(run.limits, result.value)) [[unlikely]] {
      result = Call(run, builtin, args).over_quota();
    }
  }
  for (Value& arg : args) {
    if (arg.is_counted()) {
      run.meter.note_argument(arg.weight());
      arg.drop();
    }
  }
  if (result.kind == Result::Kind::Returned) [[likely]] {
    run.target(instruction.a) = std::move(result.value);
    return Flow::Next;
  }
  return conclude_builtin(run, std::move(result));
}

Flow call_intrinsic(RunState& run, const Instruction& instruction) {
  const BuiltinLink& link = run.frame().routine->builtins[static_cast<std::size_t>(instruction.c)];
  run.target(link.site.first) = run.take(instruction.b, (instruction.flags & kUsesUpB) != 0);
  return call_builtin(run, instruction);
}

Result continue_builtin(RunState& run, const Continuation& continuation, const Value& returned) {
  const Builtin& builtin = *continuation.builtin;
  Call call(run, builtin, {});
  Result result = builtin.resume(builtin.state, call, continuation.step, returned);
  if (result.kind == Result::Kind::Calling) {
    run.pending.builtin = &builtin;
  }
  return result;
}

Flow deliver(const RunState& run, Value value) {
  Frame& caller = run.frame();
  run.target(caller.pc->a) = std::move(value);
  ++caller.pc;
  return Flow::Reload;
}

Flow conclude_builtin(RunState& run, Result&& result) {
  switch (result.kind) {
    case Result::Kind::Returned:
      if (is_unreasonably_heavy(run.limits, result.value)) {
        result.value = 0;
        return fail_quota(run);
      }
      run.meter.note_weight(result.value.weight());
      return deliver(run, std::move(result.value));
    case Result::Kind::Failed:
      return fail(run, result.value.as_error());
    case Result::Kind::Raised:
      return fail(run, std::move(run.raised));
    case Result::Kind::Calling:
      return start_pending_call(run);
    case Result::Kind::Suspended:
      run.result.kind = RunResult::Kind::Suspended;
      return Flow::Stop;
    default:
      return abort_task(run, static_cast<AbortReason>(result.value.as_int()));
  }
}

}  // namespace mood::interpreter
