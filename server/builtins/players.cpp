// Builtins for talking to players, and for who is connected.
#include <algorithm>

#include "db/dialect/differences.h"
#include "db/value/binary.h"
#include "db/value/list.h"
#include "db/world/world.h"
#include "server/builtins/families.h"
#include "server/session/logins.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"

namespace mood {
namespace {

struct Players {
  Directory& directory;
  Logins& logins;
};

Result notify(Players& players, Call& call, ObjId player, std::string_view text,
              std::optional<bool> no_flush, std::optional<bool> no_newline) {
  if (!call.controls(player)) {
    return Error::Perm;
  }
  Session* session = players.directory.find_connected(player);
  if (session == nullptr) {
    players.directory.tell(player, text);
    return 1;
  }
  const bool may_discard = !no_flush.value_or(false);
  if (!session->link->binary) {
    return players.directory.send(*session, text, no_newline.value_or(false) ? "" : "\r\n",
                                  may_discard);
  }
  const auto bytes = from_binary_string(text);
  if (!bytes) {
    return Error::InvArg;
  }
  return players.directory.send(*session, *bytes, "", may_discard);
}

// Bytes can be telnet commands or line breaks, which only a wizard may make.
Result notify_bytes(Players& players, Call& /*call*/, ObjId connection, std::string_view binary) {
  const auto bytes = from_binary_string(binary);
  if (!bytes) {
    return Error::InvArg;
  }
  Session* session = players.directory.find_connected(connection);
  return session == nullptr || players.directory.send(*session, *bytes, "");
}

Result buffered_output_length(Players& players, Call& call, std::optional<ObjId> player) {
  if (!player) {
    return call.limits().max_queued_output;
  }
  const Session* session = players.directory.find_linked(*player);
  if (session == nullptr) {
    return Error::InvArg;
  }
  if (!call.controls(*player)) {
    return Error::Perm;
  }
  return session->link->outlet->buffered();
}

Result boot_player(Players& players, Call& call, ObjId player) {
  if (!call.controls(player)) {
    return Error::Perm;
  }
  players.logins.boot(player);
  return {};
}

Result switch_connection(Players& players, const Call& call, ObjId connection, ObjId player,
                         Logins::Switch how) {
  Session* session = players.directory.find_connected(connection);
  if (session == nullptr || connection == player || !call.world().is_player(player)) {
    return Error::InvArg;
  }
  if (!players.logins.switch_player(*session, player, how)) {
    return call.raise(Error::InvArg, "That connection has hung up, and its player has a newer one");
  }
  return {};
}

Result switch_player(Players& players, Call& call, ObjId connection, ObjId player,
                     std::optional<Int> silent) {
  return switch_connection(
      players, call, connection, player,
      silent.value_or(0) != 0 ? Logins::Switch::HooksOnly : Logins::Switch::MessagesAndHooks);
}

// Stunt's third argument, which may be any value, changes only a word in its log.
Result switch_player_unannounced(Players& players, Call& call, ObjId connection, ObjId player,
                                 std::optional<bool> /*is_new*/) {
  return switch_connection(players, call, connection, player, Logins::Switch::Unannounced);
}

Result connected_players(Players& players, Call& /*call*/, std::optional<bool> all) {
  Value list = Value::list_of();
  for (const auto& [serial, session] : players.directory.linked()) {
    if (session->is_connected() && (session->link->is_logged_in() || all.value_or(false))) {
      list_append(list, session->id);
    }
  }
  return list;
}

Result connected_seconds(Players& players, Call& /*call*/, ObjId player) {
  const Session* session = players.directory.find_connected(player);
  const std::optional<Int> since = session != nullptr ? session->link->login_time : std::nullopt;
  if (!since) {
    return Error::InvArg;
  }
  return std::max<Int>(players.logins.now() - *since, 0);
}

Result idle_seconds(Players& players, Call& /*call*/, ObjId player) {
  const Session* session = players.directory.find_connected(player);
  if (session == nullptr) {
    return Error::InvArg;
  }
  return std::max<Int>(players.logins.now() - session->link->last_activity, 0);
}

}  // namespace

void add_player_builtins(BuiltinTable& table, Directory& directory, Logins& logins) {
  Players& players = table.own<Players>(Players{directory, logins});
  table.begin_family("Connected players");
  table.add<notify>(players, "notify(connection, text [, no_flush [, no_newline]])",
                    "Sends a line. With `no_flush`, returns 0 rather than lose older output.");
  table
      .add<notify_bytes>(players, "notify_bytes(connection, binary)",
                         "Sends a binary string's bytes as they are, such as a telnet command.")
      .wizard_only_and_says_so();
  table.add<buffered_output_length>(
      players, "buffered_output_length([connection])",
      "Counts a connection's unsent bytes, or gives the most that may wait.");
  table.add<boot_player>(players, "boot_player(connection)",
                         "Closes a connection once the running task stops.");
  if (table.dialect().announces_switches) {
    table
        .add<switch_player>(players, "switch_player(connection, player [, silent])",
                            "Logs a connection in as another player.")
        .wizard_only();
  } else {
    table
        .add<switch_player_unannounced>(
            players, "switch_player(connection, player [, is_new])",
            "Logs a connection in as another player, with no message or hook.")
        .wizard_only();
  }
  table.add<connected_players>(players, "connected_players([all])",
                               "Lists who is logged in, or all connections, the newest first.");
  table.add<connected_seconds>(players, "connected_seconds(player)",
                               "Gives the time since the player logged in.");
  table.add<idle_seconds>(players, "idle_seconds(connection)",
                          "Gives the time since the connection last sent a line.");
}

}  // namespace mood
