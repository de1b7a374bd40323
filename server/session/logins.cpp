#include "server/session/logins.h"

#include <algorithm>
#include <utility>

#include "db/diagnostics/log.h"
#include "db/dialect/differences.h"
#include "db/world/verbs.h"
#include "server/session/names.h"
#include "vm/runtime/server_options.h"
#include "vm/tasks/scheduler.h"

namespace mood {

Logins::Logins(World& world, ServerOptions& options, Scheduler& scheduler, const Clock& clock,
               Log& log, Directory& directory, HangUps& hang_ups, const SessionSettings& settings)
    : world_(world),
      options_(options),
      scheduler_(scheduler),
      clock_(clock),
      log_(log),
      directory_(directory),
      hang_ups_(hang_ups),
      settings_(settings),
      timeouts_(options, settings) {}

Session& Logins::open(std::unique_ptr<net::Connection> connection, const Origin& origin) {
  const net::Endpoint peer = connection->facts().peer;
  last_number_ = ObjId{number(last_number_) - 1};
  Session& session = directory_.find_or_make(last_number_);
  session.handler = origin.handler;
  directory_.link(session,
                  std::make_unique<Link>(Link{
                      .outlet = std::make_shared<Outlet>(std::move(connection)),
                      .decoder = {world_.text().mode() == StringMode::Utf8, settings_.line_bytes},
                      .local = origin.local,
                      .peer = {peer.address, peer.address, peer.port},
                      .last_activity = now(),
                      .outbound = origin.outbound,
                      .prints_messages = origin.prints_messages,
                      .passes_on_telnet = world_.dialect().passes_on_telnet,
                  }));
  ++totals_.connections;
  if (origin.greeted) {
    directory_.enqueue(session, {""});
    Directory::suspend_input(session);
  }
  if (origin.outbound) {
    log_.info("CONNECT: " + numbered(session.id) + direction_and_peer(*session.link));
    return session;
  }
  log_.info("ACCEPT: " + numbered(session.id) + " on " + spelled_out(origin.local) +
            direction_and_peer(*session.link));
  ++totals_.accepted;
  timeouts_.add(session);
  negotiate_telnet(session);
  return session;
}

// Starts telnet negotiation if the world asks for it. A port that prints no messages is left alone,
// since it speaks some protocol other than a player's.
void Logins::negotiate_telnet(Session& session) {
  const Value* wanted = options_.find("telnet_negotiation", session.handler);
  if (wanted == nullptr || !wanted->is_true() || !session.link->prints_messages) {
    return;
  }
  Object* handler = world_.find(session.handler);
  const Value hook = "do_out_of_band_command";
  const bool world_answers =
      handler != nullptr && find_callable_verb(world_, *handler, hook.as_str());
  const bool is_utf8 = world_.text().mode() == StringMode::Utf8;
  session.link->passes_on_telnet = true;
  session.link->decoder.obey_erasures();
  directory_.send(session, session.link->telnet.negotiate(is_utf8, !world_answers), "");
}

void Logins::note_activity(Session& session) {
  session.link->last_activity = now();
  timeouts_.note_activity(session);
}

void Logins::boot(ObjId player) {
  if (Session* session = directory_.find_connected(player)) {
    session->link->leaving = true;
    settle_later(*session);
  }
}

void Logins::player_recycled(ObjId player) {
  if (Session* session = directory_.find_linked(player)) {
    settle_later(*session);
  }
}

bool Logins::switch_player(Session& session, ObjId player, Switch how) {
  const bool silent = how != Switch::MessagesAndHooks;
  if (turn_away_if_stale(session, player, silent)) {
    return false;
  }
  if (how != Switch::Unannounced) {
    close_if_dead(session, player, silent);
  }
  const ObjId before = session.id;
  const bool redirects = directory_.find_linked(player) != nullptr;
  take_over(session, player, silent);
  std::string event = "REDIRECTED: ";
  if (!redirects) {
    event = number(before) < 0 ? "CONNECTED: " : "SWITCHED: ";
    if (!silent) {
      say(session, kConnectMessage);
    }
  }
  log_.info(event + titled(world_, before) + " is now " + titled(world_, player) + " on " +
            session.link->peer.name);
  if (how != Switch::Unannounced) {
    session.link->switched_from = redirects ? player : before;
    settle_later(session);
  }
  return true;
}

void Logins::log_in(Session& session, ObjId player, bool created) {
  if (turn_away_if_stale(session, player, false)) {
    return;
  }
  close_if_dead(session, player, false);
  const Link& link = *session.link;
  const Session* previous = directory_.find_linked(player);
  if (previous == nullptr) {
    take_over(session, player, false);
    log_.info((created ? "CREATED: " : "CONNECTED: ") + titled(world_, player) + " on " +
              spelled_out(link.local) + direction_and_peer(link));
    say(session, created ? kCreateMessage : kConnectMessage);
    welcome(session, created ? "user_created" : "user_connected");
    return;
  }
  log_.info("REDIRECTED: " + titled(world_, player) + ", was " + previous->link->peer.name +
            ", now " + link.peer.name);
  const ObjId previous_handler = previous->handler;
  take_over(session, player, false);
  if (previous_handler == session.handler) {
    welcome(session, "user_reconnected");
    return;
  }
  session.link->former_handler = previous_handler;
  welcome(session, "user_connected");
}

bool Logins::turn_away_if_stale(Session& session, ObjId player, bool silent) {
  Link& link = *session.link;
  const Session* holder = directory_.find_connected(player);
  if (holder == nullptr || link.is_logged_in() || holder->link->newest_at_login < link.serial ||
      !link.has_hung_up()) {
    return false;
  }
  // Of two that have both hung up, the newer is the one that may be waiting for its answers.
  if (holder->link->serial < link.serial && holder->link->has_hung_up()) {
    return false;
  }
  log_.info("REDIRECTED: " + titled(world_, player) + ", was " + link.peer.name +
            ", which hung up while logging in; still " + holder->link->peer.name);
  if (!silent) {
    say(session, kRedirectFromMessage);
  }
  link.last_turns = 0;
  directory_.flush_input(session, false);
  return true;
}

void Logins::close_if_dead(Session& session, ObjId player, bool silent) {
  session.link->former_handler.reset();  // One from an earlier switch was another player's.
  Session* previous = directory_.find_connected(player);
  // If `switched_from` is set, the world has not yet been told of that connection's login.
  if (previous == nullptr || previous->link->switched_from || !previous->link->has_hung_up()) {
    return;
  }
  log_.info("CLIENT DISCONNECTED: " + titled(world_, player) + " on " + previous->link->peer.name);
  // The client may have closed only its sending half, and be waiting for answers.
  if (!silent) {
    say(*previous, kRedirectFromMessage);
  }
  session.link->former_handler = previous->handler;
  close(*previous);
}

void Logins::welcome(Session& session, std::string_view verb) {
  const ObjId player = session.id;
  if (const auto former =
          session.link ? std::exchange(session.link->former_handler, std::nullopt) : std::nullopt) {
    // While the old handler's hook runs, the session is marked as leaving, so that the hook sees
    // the player as disconnected.
    const bool was_leaving = std::exchange(session.link->leaving, true);
    call_connection_hook(*former, "user_client_disconnected", player);
    if (!session.link) {
      return;
    }
    session.link->leaving = was_leaving;
  }
  hang_ups_.note_task(session, call_connection_hook(session.handler, verb, player));
}

void Logins::take_over(Session& session, ObjId player, bool silent) {
  if (Session* previous = directory_.find_linked(player)) {
    if (!silent) {
      say(*previous, kRedirectFromMessage);
      say(session, kRedirectToMessage);
    }
    close(*previous);
  }
  directory_.renumber(session, player);
  timeouts_.remove(session);
  totals_.logged_in += session.link->is_logged_in() ? 0 : 1;
  ++totals_.login_changes;
  session.link->login_time = now();
  session.link->newest_at_login = directory_.linked().begin()->first;
}

void Logins::settle_later(Session& session) {
  scheduler_.defer([this, weak = session.weak_from_this()] {
    if (const auto alive = weak.lock(); alive && alive->link) {
      settle(*alive);
    }
  });
}

void Logins::settle(Session& session) {
  Link& link = *session.link;
  if (link.is_logged_in() && world_.find(session.id) == nullptr) {
    dismiss(session, "RECYCLED: ", kRecycleMessage);
  } else if (link.leaving) {
    call_connection_hook(session.handler, "user_disconnected", session.id);
    dismiss(session, "DISCONNECTED: ", kBootMessage);
  } else if (const auto before = std::exchange(link.switched_from, std::nullopt)) {
    if (*before != session.id && world_.is_player(*before)) {
      call_connection_hook(session.handler, "user_disconnected", *before);
    }
    if (world_.is_player(session.id)) {
      welcome(session, *before == session.id ? "user_reconnected" : "user_connected");
    }
  }
}

void Logins::client_left(Session& session) {
  log_.info("CLIENT DISCONNECTED: " + titled(world_, session.id) + " on " +
            session.link->peer.name);
  session.link->leaving = true;
  call_connection_hook(session.handler, "user_client_disconnected", session.id);
  if (session.link) {
    close(session);
  }
}

// The link may be gone already: a hook may have closed it by switching another connection to the
// same player.
void Logins::dismiss(Session& session, std::string_view event, const Message& message) {
  if (session.link) {
    log_.info(std::string(event) + titled(world_, session.id) + " on " + session.link->peer.name);
    say(session, message);
    close(session);
  }
}

void Logins::close(Session& session) {
  --totals_.connections;
  if (session.link->is_logged_in()) {
    --totals_.logged_in;
    ++totals_.login_changes;
  }
  timeouts_.remove(session);
  directory_.unlink(session);
}

void Logins::say(Session& session, const Message& message) {
  if (session.link->prints_messages) {
    directory_.send(session, text_of(message, options_, session.handler), "");
  }
}

Int Logins::call_connection_hook(ObjId handler, std::string_view verb, ObjId player) {
  return scheduler_.run_verb(handler, verb, Value::list_of({player}), player).id;
}

std::optional<Microseconds> Logins::until_next_timeout() const {
  const auto deadline = timeouts_.earliest();
  if (!deadline) {
    return std::nullopt;
  }
  return std::max<Microseconds>((deadline->time * kMicrosecondsPerSecond) - clock_.now(), 0);
}

// Sessions::flush() calls this and must run no task, so the hooks are deferred to the scheduler.
void Logins::end_overdue_logins() {
  for (auto due = timeouts_.earliest(); due && due->time <= now(); due = timeouts_.earliest()) {
    timeouts_.remove(*due->session);
    scheduler_.defer([this, weak = due->session->weak_from_this()] {
      const auto session = weak.lock();
      if (session && session->link && !session->link->is_logged_in()) {
        call_connection_hook(session->handler, "user_disconnected", session->id);
        dismiss(*session, "TIMEOUT: ", kTimeoutMessage);
      }
    });
  }
}

}  // namespace mood
