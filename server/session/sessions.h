// Connections as MOO code sees them: login, commands, hooks, and the builtins for all of these.
// It has no thread and no timer of its own:
//
//   for (;;) {
//     scheduler.run_slice();
//     sessions.flush();  // Takes a mark for the slice's output.
//     store.flush();
//     sessions.flush();  // Sends what that made durable.
//     loop.wait(the sooner of scheduler.next_due() and sessions.next_due());
//   }
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "net/network.h"
#include "server/session/commit_gate.h"
#include "server/session/session_settings.h"
#include "vm/platform/clock.h"
#include "vm/tasks/state/reports.h"

namespace mood {

class Log;
class Vm;
class World;
struct SessionsInternals;

struct ConnectionSummary {
  ObjId player = kNothing;  // Negative until it logs in.
  ObjId listener = kSystemObject;
};

struct ConnectionChange {
  std::uint64_t serial = 0;              // Newer connections have higher.
  std::optional<ConnectionSummary> now;  // Without it, the connection has closed.
};

struct SessionTotals {
  std::size_t connections = 0;
  std::size_t logged_in = 0;
  // Since the server started.
  std::uint64_t accepted = 0;
  std::uint64_t lines_served = 0;
  // Rises whenever a player logs in or out.
  std::uint64_t login_changes = 0;
};

class Sessions {
 public:
  // Attaches to the vm, so that its output and reads come here. All that it is given outlives
  // it, and the vm runs nothing once it is gone. With no network, nothing can listen or dial.
  Sessions(World& world, Vm& vm, const Clock& clock, Log& log, net::Network* network,
           CommitGate& gate, SessionSettings settings = {});
  ~Sessions();

  // Changes hold from now on; `line_bytes`, for new connections.
  SessionSettings& settings();

  // One of the operator's ports, which #0 handles. Logs it, and throws net::NetworkError.
  net::Endpoint listen(const net::ListenRequest& request);
  // Takes a connection as if it had come to such a port, with no name lookup. Returns its number.
  ObjId accept(std::unique_ptr<net::Connection> connection);

  // While the result lives, the player's connection does not close for its client, even once the
  // world has let it go. Null if there is none. It must not outlive the network.
  std::shared_ptr<void> keep_open(ObjId player) const;

  // The rest is for between tasks.

  // Marks new output, sends whatever is durable, and ends logins that have taken too long.
  void flush();
  // How long until flush() has work that no event will announce.
  std::optional<Microseconds> next_due() const;

  // Runs #0:(name)(@args) for no player, as server_started is run.
  TaskResult call_hook(std::string_view name, Value args = Value::list_of());
  // Calls user_disconnected for a connection that the last run left open.
  void report_lost(const ConnectionSummary& connection);
  // Stops listening, sends everybody "*** Shutting down: (reason) ***", and closes each connection
  // with no hook. That too waits for flush() and the gate. Take the changes first.
  void shut_down(std::string_view reason);

  // The connections that opened, logged in or closed since the last call.
  std::vector<ConnectionChange> take_connection_changes();
  SessionTotals totals() const;

 private:
  friend SessionsInternals& internals_of(Sessions& sessions);

  std::unique_ptr<SessionsInternals> parts_;
};

}  // namespace mood
