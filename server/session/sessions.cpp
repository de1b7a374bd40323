#include "server/session/sessions.h"

#include <algorithm>
#include <utility>

#include "server/session/sessions_internals.h"

namespace mood {

Sessions::Sessions(World& world, Vm& vm, const Clock& clock, Log& log, net::Network* network,
                   CommitGate& gate, SessionSettings settings)
    : parts_(std::make_unique<SessionsInternals>(world, vm, clock, log, network, gate,
                                                 std::move(settings))) {
  vm.attach(&parts_->directory, &parts_->logins);
}

Sessions::~Sessions() {
  parts_->vm.attach(nullptr, nullptr);
}

SessionSettings& Sessions::settings() {
  return parts_->settings;
}

net::Endpoint Sessions::listen(const net::ListenRequest& request) {
  PortFacts& facts = parts_->ports.listen(request, kSystemObject, true);
  // An operator's port is listed by its real number, even if the system chose that.
  facts.port = facts.local.port;
  return {facts.local.address, static_cast<std::uint16_t>(facts.port)};
}

ObjId Sessions::accept(std::unique_ptr<net::Connection> connection) {
  const net::Endpoint& local = connection->facts().local;
  const Origin origin{.local = {local.address, local.address, local.port}};
  return parts_->logins.open(std::move(connection), origin).id;
}

std::shared_ptr<void> Sessions::keep_open(ObjId player) const {
  const Session* session = parts_->directory.find_linked(player);
  return session != nullptr ? session->link->outlet : nullptr;
}

void Sessions::flush() {
  parts_->names.give_up_on_overdue();
  parts_->logins.end_overdue_logins();
  parts_->hang_ups.review();
  parts_->held_output.flush();
}

std::optional<Microseconds> Sessions::next_due() const {
  std::optional<Microseconds> due = parts_->logins.until_next_timeout();
  for (const auto deadline : {parts_->names.next_deadline(), parts_->hang_ups.next_review()}) {
    if (deadline) {
      const Microseconds left = std::max<Microseconds>(*deadline - parts_->clock.monotonic(), 0);
      due = std::min(left, due.value_or(left));
    }
  }
  return due;
}

TaskResult Sessions::call_hook(std::string_view name, Value args) {
  return parts_->vm.scheduler().run_verb(kSystemObject, name, std::move(args), kNothing);
}

void Sessions::report_lost(const ConnectionSummary& connection) {
  parts_->logins.call_connection_hook(connection.listener, "user_disconnected", connection.player);
}

void Sessions::shut_down(std::string_view reason) {
  parts_->ports.unlisten_all();
  const std::string farewell = "*** Shutting down: " + std::string(reason) + " ***";
  while (!parts_->directory.linked().empty()) {
    Session& session = *parts_->directory.linked().begin()->second;
    parts_->directory.send(session, farewell);
    parts_->logins.close(session);
  }
}

std::vector<ConnectionChange> Sessions::take_connection_changes() {
  const Directory::Linked& linked = parts_->directory.linked();
  std::vector<ConnectionChange> changes;
  for (const std::uint64_t serial : parts_->directory.take_changed_links()) {
    ConnectionChange& change = changes.emplace_back(ConnectionChange{serial});
    if (const auto found = linked.find(serial); found != linked.end()) {
      change.now = {found->second->id, found->second->handler};
    }
  }
  return changes;
}

SessionTotals Sessions::totals() const {
  SessionTotals totals = parts_->logins.totals();
  totals.lines_served = parts_->router.lines_served();
  return totals;
}

}  // namespace mood
