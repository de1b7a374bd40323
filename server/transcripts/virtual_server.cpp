#include "server/transcripts/virtual_server.h"

#include <algorithm>
#include <utility>

#include "db/value/print.h"
#include "server/control/operator_code.h"
#include "server/hosting/connection_record.h"
#include "server/hosting/loading.h"
#include "server/hosting/sealed_world.h"
#include "server/process/failure.h"
#include "vm/tasks/virtual_time.h"

namespace mood::transcripts {
namespace {

// How many slices may run with no virtual time passing before a step fails. A slice has up to a
// thousand turns, so this is a quarter of a million turns.
constexpr int kMostBusySlices = 250;

void report(const TaskResult& result, const std::function<void(std::string)>& answer) {
  if (result.returned()) {
    answer(to_literal(result.value));
  } else if (result.traceback.is(Type::List) && result.traceback.is_true()) {
    for (const Value& line : result.traceback.as_list()) {
      answer(to_display(line));
    }
  } else {
    answer("The task ended early: " + std::string(name_of(result.ending.value_or(Ending::Killed))));
  }
}

}  // namespace

VirtualServer::VirtualServer(const std::filesystem::path& file, VirtualClock& clock, Random& random,
                             Log& log)
    : clock_(clock),
      store_(file,
             {.durability = Durability::Process,
              .clock = [&clock] { return clock.now() / (kMicrosecondsPerSecond / kSecondMs); }},
             log),
      world_(store_.string_mode(), store_.dialect()),
      hosted_(world_, sealed_settings(), {clock, random, log, *this, gate_, nullptr, {}, &store_}) {
  load_stored_world(store_, world_, hosted_.vm());
  report_lost_connections(hosted_.sessions(), store_);
  hosted_.sessions().call_hook("server_started");
}

void VirtualServer::accept(std::unique_ptr<net::Connection> connection) {
  hosted_.sessions().accept(std::move(connection));
}

void VirtualServer::evaluate(std::string_view code, std::function<void(std::string)> answer) {
  start_operator_code(
      world_, hosted_.vm(), code,
      [tell = std::move(answer)](const TaskResult& result) { report(result, tell); });
}

void VirtualServer::advance(Microseconds span, const std::function<void()>& between_tasks) {
  Sessions& sessions = hosted_.sessions();
  const auto after_slice = [&] {
    write_changes();  // The history is read from the file.
    sessions.flush();
    between_tasks();
    return stop_reason_.has_value();
  };
  const Microseconds end = clock_.monotonic() + span;
  // The scheduler does not know of the sessions' deadlines, such as login timeouts, so the clock is
  // stopped at each of those too.
  for (bool at_end = false; !at_end && !after_slice();) {
    const Microseconds left = end - clock_.monotonic();
    at_end = left == 0;
    const Microseconds leg = std::min(left, sessions.next_due().value_or(left));
    if (!advance_virtual_time(scheduler(), clock_, leg, after_slice, kMostBusySlices)) {
      throw Failure(
          "time cannot pass: tasks keep running with no delay, as in a loop of suspend(0)");
    }
  }
  if (stop_reason_) {
    record_connections(hosted_.sessions(), store_);
    sessions.shut_down(*stop_reason_);
    sessions.flush();
    has_stopped_ = true;
  }
}

void VirtualServer::save() {
  if (!has_stopped_) {
    record_connections(hosted_.sessions(), store_);
  }
  write_changes();
}

void VirtualServer::write_changes() {
  if (!store_.drain()) {
    throw Failure("cannot write the scratch world: " + store_.statistics().failure);
  }
}

void VirtualServer::request_shutdown(std::string reason) {
  if (!stop_reason_) {
    stop_reason_ = std::move(reason);
  }
  scheduler().end_slice();
}

// The world sees a checkpoint succeed, though no file is made.
void VirtualServer::request_checkpoint(ObjId /*player*/) {
  scheduler().defer([this] {
    hosted_.sessions().call_hook("checkpoint_started");
    hosted_.sessions().call_hook("checkpoint_finished", Value::list_of({1}));
  });
}

}  // namespace mood::transcripts
