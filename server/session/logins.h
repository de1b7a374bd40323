// Opens, logs in and closes connections, with the messages, log lines and hooks for each event.
#pragma once

#include <memory>
#include <string>

#include "server/session/directory.h"
#include "server/session/hang_ups.h"
#include "server/session/login_timeouts.h"
#include "server/session/messages.h"
#include "server/session/sessions.h"
#include "vm/builtins/objects/objects.h"

namespace mood {

// Where a connection came from.
struct Origin {
  ObjId handler = kSystemObject;
  bool prints_messages = true;
  bool outbound = false;
  // Whether the login verb is first called with a blank line, before any input is read.
  bool greeted = true;
  NamedEndpoint local;
};

class Logins final : public PlayerWatcher {
 public:
  // Who is told of a switch_player(): the clients by messages, and the world by hooks.
  enum class Switch : std::uint8_t { MessagesAndHooks, HooksOnly, Unannounced };

  Logins(World& world, ServerOptions& options, Scheduler& scheduler, const Clock& clock, Log& log,
         Directory& directory, HangUps& hang_ups, const SessionSettings& settings);

  // The functions from here to note_activity() may be called from a builtin. Any hooks that they
  // cause are put off until the running task ends or suspends.
  Session& open(std::unique_ptr<net::Connection> connection, const Origin& origin);
  void boot(ObjId player);
  // The session must be connected, and `player` must be a player other than the session's own.
  // Returns false if the session is turned away instead; see turn_away_if_stale().
  bool switch_player(Session& session, ObjId player, Switch how);
  void player_demoted(ObjId player) override { boot(player); }
  void player_recycled(ObjId player) override;
  void note_activity(Session& session);

  // Call these three only between tasks, and only for a session that has a link. close() sends no
  // message and calls no hook.
  void log_in(Session& session, ObjId player, bool created);
  void client_left(Session& session);
  void close(Session& session);

  // Runs handler:(verb)(player), for a hook such as user_connected. Returns its task's id.
  Int call_connection_hook(ObjId handler, std::string_view verb, ObjId player);
  std::optional<Microseconds> until_next_timeout() const;
  void end_overdue_logins();

  Int now() const { return clock_.now() / kMicrosecondsPerSecond; }
  const SessionTotals& totals() const { return totals_; }

 private:
  // settle() finishes a boot, a switch or a recycling: it calls the hooks, and closes the link if
  // that is due. settle_later() has the scheduler call it when no task is running.
  void settle_later(Session& session);
  void settle(Session& session);
  // A client may hang up and connect again, and the login of its first connection may be the slower
  // of the two. That one must not throw the second off. So if the session has hung up, and the
  // player has logged in elsewhere since it was opened, it ends as if it had logged in first and
  // been thrown off itself, and this returns true.
  bool turn_away_if_stale(Session& session, ObjId player, bool silent);
  // Closes the player's connection if its client has hung up and the server has not got round to
  // that. The login of `session` is then a fresh one, and welcome() reports the hang-up.
  void close_if_dead(Session& session, ObjId player, bool silent);
  // Gives the session the player's number, and closes any connection that the player already had.
  void take_over(Session& session, ObjId player, bool silent);
  // Calls a login's hook, such as user_connected, after the hook for Link::former_handler if any.
  void welcome(Session& session, std::string_view verb);
  // Logs `event`, sends `message` and closes the link.
  void dismiss(Session& session, std::string_view event, const Message& message);
  void say(Session& session, const Message& message);
  void negotiate_telnet(Session& session);

  World& world_;
  ServerOptions& options_;
  Scheduler& scheduler_;
  const Clock& clock_;
  Log& log_;
  Directory& directory_;
  HangUps& hang_ups_;
  const SessionSettings& settings_;
  LoginTimeouts timeouts_;
  ObjId last_number_ = kNothing;  // The newest connection's number. These count downwards.
  SessionTotals totals_;
};

}  // namespace mood
