#include "server/control/forget_method.h"

#include <chrono>

#include "db/store/store.h"
#include "db/world/world.h"
#include "server/control/params.h"
#include "server/control/peer.h"
#include "server/history/forgetting.h"

namespace mood::control {

ForgetRequest ForgetMethod::request_in(const Value& body) const {
  const Params params(body, {"object", "part", "all", "dry_run"});
  std::optional<Subject> subject;
  if (!params.optional("all", Value::boolean(false)).as_bool()) {
    const std::optional<ObjId> object = params.object("object", world_);
    if (!object) {
      throw RpcError(ErrorCode::NotFound, "there is no such object");
    }
    subject = subject_of(*object, params.optional("part", "").view());
    if (!subject) {
      Params::refuse("part", R"(must be "", ".property" or ":verb")");
    }
  } else if (params.find("object") != nullptr || params.find("part") != nullptr) {
    Params::refuse("all", "cannot go with `object` or `part`");
  }
  ForgetRequest request = forget_request(subject, "the operator");
  request.is_dry_run = params.optional("dry_run", Value::boolean(false)).as_bool();
  return request;
}

void ForgetMethod::start(Peer& peer, const Message& message) {
  const ForgetRequest request = request_in(message.body);
  const std::uint64_t handle = peer.open_request(message.id);
  awaited_.push_back({peer.weak_from_this(), handle, message.id, request, store_.forget(request)});
}

std::string ForgetMethod::answer_to(const Awaited& awaited) const {
  try {
    return result_line(awaited.id,
                       forget_answer(awaited.request, awaited.report.get(), true, world_.text()));
  } catch (const std::exception& error) {
    return error_line(awaited.id, RpcError(ErrorCode::Refused, error.what()));
  }
}

void ForgetMethod::flush() {
  std::erase_if(awaited_, [this](const Awaited& awaited) {
    if (awaited.report.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
      return false;
    }
    if (const std::shared_ptr<Peer> peer = awaited.peer.lock()) {
      peer->close_request(awaited.handle, awaited.id.empty() ? "" : answer_to(awaited));
    }
    return true;
  });
}

}  // namespace mood::control
