#include "vm/interpreter/verb_calls.h"

#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/value/str.h"
#include "db/world/waifs.h"
#include "vm/interpreter/builtin_calls.h"
#include "vm/interpreter/frame_entry.h"
#include "vm/interpreter/unwinding.h"

namespace mood::interpreter {
namespace {

std::string_view prototype_property(Type type) {
  switch (type) {
    case Type::Int:
      return "int_proto";
    case Type::Obj:
      return "obj_proto";
    case Type::Float:
      return "float_proto";
    case Type::Str:
      return "str_proto";
    case Type::Err:
      return "err_proto";
    case Type::List:
      return "list_proto";
    case Type::Map:
      return "map_proto";
    default:
      return "";
  }
}

Value waif_verb_name(const Value& name) {
  return concatenate({&kWaifPrefix, 1}, name.view());
}

// A server with no prototypes had no maps either, so $map_proto works in every dialect.
bool has_prototype(Type type, const Dialect& dialect) {
  return type == Type::Obj ? dialect.has_object_prototype
                           : type == Type::Map || dialect.has_value_prototypes;
}

// The object whose verbs serve values of this type, such as $str_proto for strings, or null.
Object* prototype_of(const RunState& run, Type type) {
  const std::string_view name = has_prototype(type, run.dialect) ? prototype_property(type) : "";
  const Value* prototype = name.empty() ? nullptr : property_value(run.world, kSystemObject, name);
  return prototype != nullptr && prototype->is(Type::Obj) ? run.world.find(*prototype) : nullptr;
}

// Finds the verb for `holder:(name)()`. Pass a cache only from a call site whose name is a
// constant, since a hit does not compare names.
Error find_callee(const RunState& run, const Value& holder, Value name, VerbCache* cache,
                  Callee& callee) {
  Object* object = run.world.find(holder);
  if (holder.is(Type::Waif)) {
    object = run.world.find(holder.as_waif().class_id);
    if (cache != nullptr && !cache->name.is(Type::Str)) {
      cache->name = waif_verb_name(name);
    }
    name = cache != nullptr ? std::exchange(cache, nullptr)->name : waif_verb_name(name);
  } else if (object == nullptr) {
    object = prototype_of(run, holder.type());
  }
  if (object == nullptr) {
    return holder.is_object() || holder.is(Type::Waif) ? Error::InvInd : Error::Type;
  }
  const bool hit = cache != nullptr && cache->stamp == object->shape->stamp;
  MOOD_ASSERT(!hit ||
              is_still_true(run.world.objects(), run.text, *object, name.as_str(), cache->found));
  const FoundVerb found =
      hit ? cache->found : find_callable_verb(run.world, *object, name.as_str());
  callee = {found, object->id, holder, std::move(name)};
  if (!found) {
    return Error::VerbNf;
  }
  if (cache != nullptr) {
    cache->stamp = object->shape->stamp;
    cache->found = found;
  }
  return run.is_too_deep() ? Error::MaxRec : Error::None;
}

// Finds the verb that pass() calls: the running verb's name, on the first parent of its definer
// that has or inherits such a verb.
Error find_passed(const RunState& run, VerbCache* cache, Callee& callee) {
  const Frame& running = run.frame();
  const Object* definer = run.world.find(running.definer);
  if (definer == nullptr) {
    return Error::InvInd;
  }
  const std::span<const Value> parents = definer->parents.is(Type::List)
                                             ? definer->parents.as_list().items()
                                             : std::span(&definer->parents, 1);
  Error error = Error::InvInd;
  for (const Value& id : parents) {
    Object* parent = run.world.find(id);
    if (parent == nullptr) {
      continue;
    }
    const bool hit = cache != nullptr && cache->stamp == parent->shape->stamp &&
                     cache->name.shares(running.verb);
    MOOD_ASSERT(!hit || is_still_true(run.world.objects(), run.text, *parent, running.verb.as_str(),
                                      cache->found));
    const FoundVerb found =
        hit ? cache->found : find_callable_verb(run.world, *parent, running.verb.as_str());
    if (!found) {
      error = Error::VerbNf;
      continue;
    }
    if (cache != nullptr && !hit) {
      *cache = {.stamp = parent->shape->stamp, .found = found, .name = running.verb};
    }
    callee = {found, running.receiver, running.self, running.verb};
    return run.is_too_deep() ? Error::MaxRec : Error::None;
  }
  return error;
}

}  // namespace

Flow fail_arguments(RunState& run, const CallSite& site) {
  return site.count == CallSite::kSpliced ? fail(run, Error::Type) : fail_quota(run);
}

Flow call_verb(RunState& run, const Instruction& instruction) {
  VerbCache& cache = run.frame().routine->verbs[static_cast<std::size_t>(instruction.c)];
  if (!has_sound_arguments(run, cache.site)) {
    return fail_arguments(run, cache.site);
  }
  Value args = gather_arguments(run, cache.site);
  Value name = run.take(cache.site.name, (instruction.flags & kUsesUpName) != 0);
  if (!name.is(Type::Str)) {
    return fail(run, Error::Type);
  }
  Callee callee;
  const Error error = find_callee(run, run.source(instruction.b), std::move(name),
                                  instruction.op == Op::CallVerb ? &cache : nullptr, callee);
  if (error != Error::None) {
    return error == Error::VerbNf ? fail(run, Fault::missing(error, callee.name, &callee.self))
                                  : fail(run, error);
  }
  run.use_up(instruction);
  enter_verb(run, std::move(callee), std::move(args));
  return Flow::Reload;
}

Flow call_waif_index(RunState& run, const Instruction& instruction, const Value& waif, Value args) {
  const Object* waif_class = run.world.find(waif.as_waif().class_id);
  if (waif_class != nullptr && !run.world.is_wizard(waif_class->owner)) {
    return fail(run, Error::Type);
  }
  Callee callee;
  const Error error = find_callee(
      run, waif, instruction.op == Op::SetIndex ? "_set_index" : "_index", nullptr, callee);
  if (error != Error::None) {
    return fail(run, error == Error::VerbNf ? Error::Type : error);
  }
  run.use_up(instruction);
  enter_verb(run, std::move(callee), std::move(args));
  return Flow::Reload;
}

Flow pass_to_parent(RunState& run, const Instruction& instruction) {
  BuiltinLink& link = run.frame().routine->builtins[static_cast<std::size_t>(instruction.c)];
  Callee callee;
  if (link.builtin->is_protected || !has_sound_arguments(run, link.site) ||
      find_passed(run, &link.passed, callee) != Error::None) {
    return call_builtin(run, instruction);
  }
  enter_verb(run, std::move(callee), gather_arguments(run, link.site));
  return Flow::Reload;
}

Result prepare_pass(RunState& run, Value args) {
  Callee callee;
  const Error error = find_passed(run, nullptr, callee);
  if (error == Error::VerbNf) {
    const Value receiver = run.frame().receiver;
    return run.hold_raised(Fault::missing(error, run.frame().verb, &receiver).describe(run));
  }
  if (error != Error::None) {
    return error;
  }
  run.pending = {.callee = std::move(callee), .args = std::move(args)};
  return Call::calling();
}

Error prepare_verb(RunState& run, const Value& target, Value name, Value args, Step next) {
  if (run.world.find(target) == nullptr && !target.is(Type::Waif)) {
    return Error::InvInd;
  }
  Callee callee;
  const Error error = find_callee(run, target, std::move(name), nullptr, callee);
  if (error == Error::None) {
    run.pending = {.callee = std::move(callee), .args = std::move(args), .next = std::move(next)};
  }
  return error;
}

Error prepare_eval(RunState& run, Routine& routine, Step next) {
  if (run.is_too_deep()) {
    return Error::MaxRec;
  }
  run.pending = {.callee = {.self = kNothing, .name = ""},
                 .eval = Ref<Routine>(&routine),
                 .args = run.empty_list,
                 .next = std::move(next)};
  return Error::None;
}

Flow start_pending_call(RunState& run) {
  PendingCall pending = std::exchange(run.pending, {});
  Frame& entered =
      pending.eval
          ? enter_frame(*run.fiber, *pending.eval, std::move(pending.callee),
                        run.frame().programmer, run.frame().player, std::move(pending.args))
          : enter_verb(run, std::move(pending.callee), std::move(pending.args));
  entered.threaded = pending.threaded;
  if (pending.next.number != 0) {
    entered.continuation =
        std::make_unique<Continuation>(Continuation{pending.builtin, std::move(pending.next)});
  }
  return Flow::Reload;
}

}  // namespace mood::interpreter
