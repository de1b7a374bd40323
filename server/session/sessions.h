// Connections as MOO code sees them: logging in, typed commands, hooks and output.
//
// A *session* (session.h) is all that the server keeps for one connection, or for one player's
// pending input. Its *link* is the part that needs a live connection; without one, a session lasts
// only until its input is used up. The *directory* (directory.h) finds sessions by object number:
// the player's, or a negative one before login. A session's *handler* is the object whose verbs the
// server calls as *hooks*, such as do_login_command. It is #0, or the object given to listen().
// ports.h listens, peer_names.h looks up host names, and logins.h opens, logs in and closes links.
// hang_ups.h keeps a link for a little while after its client has stopped sending.
//
// Lines of input wait in two *bands* (pending_input.h): out-of-band lines, which begin with #$# or
// carry telnet commands, and in-band lines, which are the rest. Each turn that the scheduler gives
// a session handles one line (line_router.h). A logged-in player's line is a command (commands.h),
// and an *intrinsic* is a command that the server carries out itself, such as `.program`.
//
// A link's *outlet* (outlet.h) buffers its output. No client may see the result of work that a
// crash could still lose, so new output is *held output* (held_output.h) until its *mark* is
// durable. A mark is the serial number of one of the store's group commits. The *gate*
// (commit_gate.h) gives out marks, and says which of them are safely on disk.
//
// Sessions has no thread and no timer of its own. Its owner drives it like this:
//
//   for (;;) {
//     scheduler.run_slice();
//     sessions.flush();  // Takes a mark for the slice's output.
//     store.flush();
//     sessions.flush();  // Sends the output whose mark is durable.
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
  ObjId player = kNothing;         // Negative until it logs in.
  ObjId listener = kSystemObject;  // The connection's handler.
};

struct ConnectionChange {
  std::uint64_t serial = 0;              // Newer connections have higher serials.
  std::optional<ConnectionSummary> now;  // Empty if the connection has closed.
};

struct SessionTotals {
  std::size_t connections = 0;
  std::size_t logged_in = 0;
  // These two count from when the server started.
  std::uint64_t accepted = 0;
  std::uint64_t lines_served = 0;
  // Rises whenever a player logs in or out.
  std::uint64_t login_changes = 0;
};

class Sessions {
 public:
  // Attaches to the Vm, so that its tasks' output and reads come here. Everything passed by
  // reference or pointer must outlive this object, and the Vm must run nothing once this object is
  // gone. If `network` is null, nothing can listen or dial.
  Sessions(World& world, Vm& vm, const Clock& clock, Log& log, net::Network* network,
           CommitGate& gate, SessionSettings settings = {});
  ~Sessions();

  // A change takes effect at once, except that `line_bytes` applies only to new connections.
  SessionSettings& settings();

  // Opens one of the operator's ports, with #0 as its handler, and logs that. Throws
  // net::NetworkError.
  net::Endpoint listen(const net::ListenRequest& request);
  // Takes a connection as if it had come to one of the operator's ports, but without looking up its
  // host name. Returns its negative object number.
  ObjId accept(std::unique_ptr<net::Connection> connection);

  // Keeps the player's socket open for as long as the result is held, even after the world has
  // disconnected the player. Returns null if the player has no connection. The result must not
  // outlive the network.
  std::shared_ptr<void> keep_open(ObjId player) const;

  // Call the remaining functions only when no task is running.

  // Gives new output a mark, and sends the output whose mark is durable. It also times out logins
  // and name lookups that have taken too long, and stops waiting for clients that have hung up.
  void flush();
  // How long until flush() must be called for a timeout, or nothing if none is pending.
  std::optional<Microseconds> next_due() const;

  // Runs #0:(name)(@args) with no player, as for server_started.
  TaskResult call_hook(std::string_view name, Value args = Value::list_of());
  // Calls user_disconnected for a connection that was open when the server last stopped.
  void report_lost(const ConnectionSummary& connection);
  // Stops listening, sends everybody "*** Shutting down: (reason) ***", and closes each connection
  // without calling any hook. Like all output, the message and the close wait for flush() and the
  // gate. To record who was connected, call take_connection_changes() before this.
  void shut_down(std::string_view reason);

  // The connections that opened, logged in or closed since the last call.
  std::vector<ConnectionChange> take_connection_changes();
  SessionTotals totals() const;

 private:
  friend SessionsInternals& internals_of(Sessions& sessions);

  std::unique_ptr<SessionsInternals> parts_;
};

}  // namespace mood
