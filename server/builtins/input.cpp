// Builtins that take, add and throw away a connection's input.
#include <utility>

#include "db/world/world.h"
#include "server/builtins/families.h"
#include "server/session/directory.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"
#include "vm/runtime/size_limits.h"
#include "vm/tasks/scheduler.h"

namespace mood {
namespace {

// A client with too much input queued is made to wait, but force_input() cannot wait. So it raises
// E_QUOTA once the queue's weight is past this.
constexpr std::size_t kMostForcedWeight = std::size_t{8} << 20U;

struct Input {
  Directory& directory;
  Scheduler& scheduler;
};

ObjId source_of(const Call& call, std::optional<ObjId> named) {
  return named.value_or(call.fiber().root().player);
}

// A wizard or the player's owner may read from a connection that is named. If none is named, the
// programmer must be a wizard, and the task must be the one that the player's last line started.
bool may_read(const Input& input, const Call& call, std::optional<ObjId> named) {
  if (named) {
    const Object* object = call.world().find(*named);
    return call.is_wizard() || (object != nullptr && object->owner == call.programmer());
  }
  const Session* session = input.directory.find(source_of(call, named));
  return call.is_wizard() && session != nullptr &&
         session->last_input_task == input.scheduler.running_task_id();
}

// Suspends the task until `source` has a line for it or, with `http`, a whole HTTP message.
Result wait_for_input(Input& input, const Call& call, ObjId source,
                      std::unique_ptr<HttpReader> http) {
  Session* session = input.directory.find(source);
  if (session == nullptr || session->is_out_of_input() || input.directory.is_reading(*session)) {
    return Error::InvArg;
  }
  WaitTicket ticket;
  Result result = input.scheduler.wait_for(call, {.reading_from = source}, ticket);
  if (result.kind == Result::Kind::Suspended) {
    session->reader = {ticket, std::move(http)};
    input.directory.stir(*session);
  }
  return result;
}

Result read_line(Input& input, Call& call, std::optional<ObjId> connection,
                 std::optional<bool> non_blocking) {
  if (!may_read(input, call, connection)) {
    return Error::Perm;
  }
  const ObjId source = source_of(call, connection);
  if (!non_blocking.value_or(false)) {
    return wait_for_input(input, call, source, nullptr);
  }
  Session* session = input.directory.find(source);
  if (session == nullptr || session->is_out_of_input()) {
    return Error::InvArg;
  }
  auto line = input.directory.dequeue(*session, PendingInput::Band::In);
  input.directory.stir(*session);
  return line ? std::move(line->text) : Value();
}

Result read_http(Input& input, Call& call, std::string_view kind, std::optional<ObjId> connection) {
  const bool is_request = call.text().equal(kind, "request");
  if (!is_request && !call.text().equal(kind, "response")) {
    return Error::InvArg;
  }
  if (!may_read(input, call, connection)) {
    return Error::Perm;
  }
  const auto expect = is_request ? HttpReader::Expect::Request : HttpReader::Expect::Response;
  return wait_for_input(input, call, source_of(call, connection),
                        std::make_unique<HttpReader>(expect, longest_reasonable_string(call)));
}

Result force_input(Input& input, Call& call, ObjId connection, const Str& line,
                   std::optional<bool> at_front) {
  if (!call.controls(connection)) {
    return Error::Perm;
  }
  Session& session = input.directory.find_or_make(connection);
  if (session.input.weight() > kMostForcedWeight) {
    return call.raise(Error::Quota, "Too much input is pending on that connection");
  }
  // With nothing left of a refused HTTP message, the world's own input makes a fresh start.
  if (session.input.empty()) {
    session.http_refusal.reset();
  }
  input.directory.enqueue(session, InputLine::of_text(line), at_front.value_or(false));
  return {};
}

Result flush_input(Input& input, Call& call, ObjId connection, std::optional<bool> show_messages) {
  if (!call.controls(connection)) {
    return Error::Perm;
  }
  input.directory.flush_input(input.directory.find_or_make(connection),
                              show_messages.value_or(false));
  return {};
}

}  // namespace

void add_input_builtins(BuiltinTable& table, Directory& directory, Scheduler& scheduler) {
  Input& input = table.own<Input>(Input{directory, scheduler});
  table.begin_family("Input");
  table.add<read_line>(
      input, "read([connection [, non_blocking]])",
      "Waits for a connection's next line; with `non_blocking`, gives 0 for none.");
  table.add<read_http>(
      input, "read_http(kind [, connection])",
      "Waits for a whole HTTP \"request\" or \"response\", and gives it as a map.");
  table.add<force_input>(input, "force_input(connection, line [, at_front])",
                         "Adds a line to a connection's input, as if it had been typed.");
  table.add<flush_input>(input, "flush_input(connection [, show_messages])",
                         "Throws away a connection's pending input.");
}

}  // namespace mood
