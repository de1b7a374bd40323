#include "server/control/verb_tasks.h"

#include <utility>

#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "db/world/verbs.h"
#include "db/world/world.h"
#include "server/control/operator_code.h"
#include "server/control/params.h"
#include "server/control/peer.h"
#include "vm/vm.h"

namespace mood::control {
namespace {

ObjId valid_object(World& world, const Params& params, std::string_view parameter) {
  const std::optional<ObjId> id = params.object(parameter, world);
  if (!id || world.find(*id) == nullptr) {
    throw RpcError(ErrorCode::NotFound, "there is no such " + std::string(parameter));
  }
  return *id;
}

ObjId player_of(World& world, const Params& params) {
  if (params.find("player") != nullptr) {
    return valid_object(world, params, "player");
  }
  if (const std::optional<ObjId> wizard = first_wizard(world)) {
    return *wizard;
  }
  throw RpcError(ErrorCode::NotFound, "the world has no wizard to run the code");
}

RpcError failure_of(const TaskResult& result) {
  const std::string ending(name_of(result.ending.value_or(Ending::Killed)));
  Value data = map_of({{"task", result.id}, {"ending", ending}});
  map_set(data, "traceback", result.traceback.is(Type::List) ? result.traceback : Value::list_of());
  if (result.ending != Ending::Error) {
    return {ErrorCode::TaskFailed, "the task ended early: " + ending, data};
  }
  const List& raised = result.value.as_list();
  map_set(data, "code", raised[0]);
  map_set(data, "message", raised[1]);
  map_set(data, "value", raised[2]);
  return {ErrorCode::TaskFailed, "the task raised an error", data};
}

Value literal_of(const Value& value) {
  std::string literal;
  if (!append_literal(literal, value, kMostMessageBytes)) {
    throw RpcError(ErrorCode::TooLarge, "the value is too large");
  }
  return literal;
}

std::string answer_line(const MessageId& id, const TaskResult& result, bool as_literal) {
  if (!result.returned()) {
    return error_line(id, failure_of(result));
  }
  try {
    return result_line(id, as_literal ? literal_of(result.value) : result.value);
  } catch (const RpcError& error) {
    return error_line(id, {error.code, std::string("the task returned, but ") + error.what()});
  }
}

// Opens the request, and returns options for a task that answers it on ending. If the client goes
// away first, the task carries on and its answer is discarded.
TaskOptions answering(Peer& peer, const MessageId& id, const Params& params) {
  const bool as_literal = params.optional("literal", Value::boolean(false)).as_bool();
  TaskOptions options{.kind = TaskKind::Verb, .tells_player = false};
  options.on_end = [weak = peer.weak_from_this(), handle = peer.open_request(id), id,
                    as_literal](const TaskResult& result) {
    if (const std::shared_ptr<Peer> asker = weak.lock()) {
      asker->close_request(handle, id.empty() ? "" : answer_line(id, result, as_literal));
    }
  };
  return options;
}

}  // namespace

void start_call(World& world, Vm& vm, Peer& peer, const Message& request) {
  const Params params(request.body, {"object", "verb", "args", "player", "literal"});
  const Value& verb = params.required("verb", Type::Str);
  Value args = params.optional("args", Value::list_of());
  const ObjId object = valid_object(world, params, "object");
  const ObjId player = player_of(world, params);
  if (!find_callable_verb(world, *world.find(object), verb.as_str())) {
    throw RpcError(ErrorCode::NotFound, to_literal(object) + " has no such callable verb");
  }
  vm.scheduler().run_verb(object, verb.view(), std::move(args), player, "",
                          answering(peer, request.id, params));
}

void start_eval(World& world, Vm& vm, Peer& peer, const Message& request) {
  const Params params(request.body, {"code", "player", "literal"});
  const std::string_view code = params.required("code", Type::Str).view();
  const ObjId player = player_of(world, params);
  std::vector<Diagnostic> errors;
  const Ref<Routine> routine = compile_operator_code(vm.interpreter(), world.text(), code, errors);
  if (!routine) {
    Value lines = Value::list_of();
    for (const Diagnostic& error : errors) {
      list_append(lines, error.explained());
    }
    throw RpcError(ErrorCode::DoesNotCompile, "the code does not compile", lines);
  }
  TaskOptions options = answering(peer, request.id, params);
  options.calls_handlers = false;
  vm.scheduler().run_program(routine, player, player, std::move(options));
}

}  // namespace mood::control
