#include "server/control/restore_method.h"

#include <string>
#include <utility>
#include <variant>

#include "db/store/snapshot.h"
#include "db/store/store.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "db/world/world.h"
#include "net/event_loop.h"
#include "server/control/params.h"
#include "server/control/peer.h"
#include "server/history/past_job.h"

namespace mood::control {
namespace {

constexpr std::size_t kMostRestoresAtOnce = 8;

using RestoreWork = std::function<BlockingJob::Finish(const Past&)>;

ObjId named_object(World& world, std::string_view name, const Value& given) {
  const Value alone = map_of({{name, given}});
  const std::optional<ObjId> object = Params(alone, {name}).object(name, world);
  if (!object) {
    throw RpcError(ErrorCode::NotFound, to_literal(given) + " names no object");
  }
  return *object;
}

RestoreOptions restore_options_in(const Params& params, World& world) {
  const auto is_on = [&](std::string_view name) {
    return params.optional(name, Value::boolean(false)).as_bool();
  };
  const auto object = [&](std::string_view name) {
    const Value* given = params.find(name);
    return given != nullptr ? std::optional(named_object(world, name, *given)) : std::nullopt;
  };
  RestoreOptions options{.dry_run = is_on("dry_run"),
                         .as_new = is_on("new"),
                         .replace = is_on("replace"),
                         .remove = is_on("remove"),
                         .location = object("location"),
                         .owner = object("owner")};
  if (params.find("parents") != nullptr) {
    std::vector<ObjId>& parents = options.parents.emplace();
    for (const Value& parent : params.required("parents", Type::List).as_list()) {
      parents.push_back(named_object(world, "parents", parent));
    }
  }
  return options;
}

// What it returns holds no Value, so it may run on another thread.
RestoreWork restore_work(const RestoreNeeds& use, const Value& body) {
  const Params params(body, {"object", "at", "dry_run", "new", "replace", "remove", "parents",
                             "location", "owner"});
  const Value& object = params.required("object");
  if (!object.is(Type::Str) && !object.is(Type::Obj) && !object.is(Type::Int)) {
    Params::refuse("object", R"(must be an object, or text such as "#12.description")");
  }
  const std::optional<When> when = When::from(params.required("at"), use.store.now());
  if (!when) {
    Params::refuse("at", "must be a time as text, or seconds since 1970");
  }
  const RestoreRequest asked{.when = *when, .options = restore_options_in(params, use.world)};
  return [use, asked, typed = to_display(object), text = use.world.text()](const Past& past) {
    RestoreRequest request = asked;
    const Moment named_at = past.moment_at(request.when.time(past)).value_or(past.present());
    request.subject = parse_subject(typed, past, named_at);
    request.check_options();
    const auto excerpt = std::make_shared<const Excerpt>(read_excerpt(past, request, {text}));
    return [use, request, excerpt] { return apply_restore(use, request, *excerpt, nullptr); };
  };
}

Value result_of_restore(const Outcome& outcome) {
  if (const Raised* refusal = std::get_if<Raised>(&outcome)) {
    throw RpcError(ErrorCode::Refused, to_display(refusal->message),
                   refusal->value.is(Type::List) ? refusal->value : Value::list_of());
  }
  return std::get<Value>(outcome);
}

}  // namespace

RestoreMethod::RestoreMethod(RestoreNeeds needs, net::EventLoop& loop)
    : use_(needs), pool_(0, [&loop, weak = std::weak_ptr(self_)] {
        loop.post([weak] {
          if (const std::shared_ptr<RestoreMethod*> self = weak.lock()) {
            (*self)->finish_all();
          }
        });
      }) {}

RestoreMethod::~RestoreMethod() {
  for (const auto& [handle, pending] : pending_) {
    pending.interrupt();
  }
}

void RestoreMethod::start(Peer& peer, const Message& request) {
  if (pending_.size() >= kMostRestoresAtOnce) {
    throw RpcError(ErrorCode::Busy, "too many restores are under way");
  }
  BlockingJob job = past_job(use_.store, restore_work(use_, request.body));
  pending_[++last_handle_] = {peer.weak_from_this(), request.id, peer.open_request(request.id),
                              std::move(job.interrupt)};
  pool_.submit(last_handle_, std::move(job.work), job.waits);
}

void RestoreMethod::finish_all() {
  for (const ThreadPool::Done& done : pool_.take_done()) {
    const Pending pending = std::move(pending_.extract(done.handle).mapped());
    std::string answer;
    try {
      answer = result_line(pending.id, result_of_restore(done.finish()));
    } catch (const RpcError& error) {
      answer = error_line(pending.id, error);
    }
    if (const std::shared_ptr<Peer> peer = pending.peer.lock()) {
      peer->close_request(pending.request, pending.id.empty() ? "" : std::move(answer));
    }
  }
}

Value restore_at_once(const RestoreNeeds& needs, const Value& params) {
  const RestoreWork work = restore_work(needs, params);
  const BlockingJob::Finish finish = work(Snapshot(needs.store.path()).past());
  return result_of_restore(finish());
}

}  // namespace mood::control
