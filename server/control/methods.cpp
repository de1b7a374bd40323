#include "server/control/methods.h"

#include <charconv>
#include <set>
#include <string>
#include <utility>

#include "db/diagnostics/log.h"
#include "db/value/map.h"
#include "db/world/world.h"
#include "net/address.h"
#include "server/control/monitor.h"
#include "server/control/params.h"
#include "server/control/restore_method.h"
#include "server/control/verb_tasks.h"
#include "server/process/version.h"
#include "vm/vm.h"

namespace mood::control {
namespace {

constexpr std::size_t kMostTypesOfWorker = 64;
constexpr Int kMostConcurrency = 1'000;
constexpr Microseconds kWarningInterval = 10 * kMicrosecondsPerSecond;

// What worker_request() returns or raises, given the worker's answer.
Outcome outcome_of(const Message& answer) {
  if (answer.fault) {
    return Raised(Error::InvArg,
                  std::string("The worker's answer is no MOO value: ") + answer.fault->what());
  }
  if (answer.kind == Message::Kind::Result) {
    return answer.body;
  }
  const Value* message = answer.body.is(Type::Map) ? answer.body.as_map().find("message") : nullptr;
  const bool has_message = message != nullptr && message->is(Type::Str);
  return Raised(Error::InvArg, has_message ? *message : Value("The worker failed"), answer.body);
}

Value greeting() {
  return map_of({{"protocol", kProtocolVersion}, {"version", program_version().text}});
}

}  // namespace

Methods::Methods(Needs needs, std::optional<Token> token)
    : use_(needs),
      task_methods_({needs.world, needs.vm.scheduler(), needs.monitor, needs.log}),
      token_(token) {}

void Methods::handle(Peer& peer, std::string_view line) {
  const Message message = read_message(line, use_.world.text());
  try {
    if (!peer.is_trusted() && message.method != "authenticate") {
      throw RpcError(ErrorCode::Unauthorised, "call `authenticate` first");
    }
    if (message.kind != Message::Kind::Request) {
      take_answer(peer, message);
    } else if (message.fault) {
      peer.refuse(message.id, *message.fault);
    } else {
      serve_request(peer, message);
    }
  } catch (const RpcError& error) {
    peer.refuse(message.id, error);
  }
}

// A method that does not change the world is answered at once, without waiting for a commit, so
// that it works even while the store cannot write.
void Methods::serve_request(Peer& peer, const Message& request) {
  const auto line_for = [&request](const Value& result) {
    return request.id.empty() ? "" : result_line(request.id, result);
  };
  const std::string& method = request.method;
  if (method == "call") {
    start_call(use_.world, use_.vm, peer, request);
  } else if (method == "eval") {
    start_eval(use_.world, use_.vm, peer, request);
  } else if (method == "kill") {
    task_methods_.kill(peer, request);
  } else if (method == "forget") {
    use_.forget.start(peer, request);
  } else if (method == "release") {
    peer.answer_after_commit(line_for(task_methods_.release(request.body)));
  } else if (method == "restore") {
    use_.restore.start(peer, request);
  } else if (method == "status") {
    const Params none(request.body, {});
    peer.answer_now(line_for(use_.monitor.status()));
  } else if (method == "tasks") {
    peer.answer_now(line_for(task_methods_.list(request.body)));
  } else if (method == "enrol") {
    peer.answer_now(line_for(enrol(peer, request.body)));
  } else if (method == "authenticate") {
    peer.answer_now(line_for(authenticate(peer, request.body)));
  } else {
    throw RpcError(
        ErrorCode::UnknownMethod,
        "the methods are authenticate, call, enrol, eval, forget, kill, release, restore, "
        "status and tasks");
  }
}

void Methods::take_answer(const Peer& peer, const Message& answer) {
  Int id = 0;
  const char* end = answer.id.data() + answer.id.size();
  if (std::from_chars(answer.id.data(), end, id).ptr == end) {
    use_.workers.answer(peer, id, outcome_of(answer));
  }
}

Value Methods::authenticate(Peer& peer, const Value& body) {
  const std::string_view offered = Params(body, {"token"}).required("token", Type::Str).view();
  if (peer.is_trusted() || (token_ && token_->matches(offered))) {
    peer.trust();
    return greeting();
  }
  if (const Microseconds now = use_.clock.monotonic(); now >= next_warning_) {
    next_warning_ = now + kWarningInterval;
    use_.log.warning("CONTROL: a wrong token from " + net::describe(peer.address()));
  }
  throw RpcError(ErrorCode::Unauthorised, "the token is wrong");
}

Value Methods::enrol(Peer& peer, const Value& body) {
  const Params params(body, {"types", "concurrency"});
  const Int concurrency = params.integer("concurrency", 1, 1, kMostConcurrency);
  const List& names = params.required("types", Type::List).as_list();
  if (names.empty() || names.size() > kMostTypesOfWorker) {
    Params::refuse("types", "must have 1 to " + std::to_string(kMostTypesOfWorker) + " names");
  }
  std::set<std::string> types;
  for (const Value& name : names) {
    types.insert(name.is(Type::Str) ? worker_type_named(name.view()) : "");
  }
  if (types.contains("")) {
    Params::refuse("types", "must be short names of letters, digits and _-./");
  }
  if (use_.workers.is_enrolled(peer)) {
    throw RpcError(ErrorCode::InvalidRequest, "this connection has enrolled already");
  }
  use_.workers.enrol(peer, std::move(types), static_cast<std::size_t>(concurrency));
  return greeting();
}

}  // namespace mood::control
