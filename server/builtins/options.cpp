// Builtins that describe one connection, and its options.
#include <algorithm>
#include <array>
#include <climits>

#include "db/dialect/differences.h"
#include "db/value/list.h"
#include "server/builtins/families.h"
#include "server/session/directory.h"
#include "server/session/names.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"

namespace mood {
namespace {

// One option of set_connection_option(), and how to get and set it.
struct ConnectionOption {
  std::string_view name;
  Value (*get)(const Session& session, const Dialect& dialect);
  // Returns false if the value is refused.
  bool (*set)(Directory& directory, Session& session, const Value& value);
};

// An option that is a bool in the Session. Changing one can let waiting input be served, so the
// session is given a turn if it needs one.
template <bool Session::* member>
constexpr ConnectionOption flag_option(std::string_view name) {
  return {name,
          [](const Session& session, const Dialect& dialect) {
            return Value(session.*member ? dialect.input_option_when_set : 0);
          },
          [](Directory& directory, Session& session, const Value& value) {
            session.*member = value.is_true();
            directory.stir(session);
            return true;
          }};
}

Value get_binary(const Session& session, const Dialect& /*dialect*/) {
  return session.link->binary;
}

bool set_binary(Directory& directory, Session& session, const Value& value) {
  session.link->binary = value.is_true();
  directory.stir(session);
  return true;
}

Value get_flush_command(const Session& session, const Dialect& /*dialect*/) {
  return session.flush_command;
}

bool set_flush_command(Directory& /*directory*/, Session& session, const Value& value) {
  expect_block(value.is(Type::Str) ? value.view().size() : 0);
  session.flush_command = value.is(Type::Str) ? value.view() : "";
  return true;
}

Value get_intrinsics(const Session& session, const Dialect& /*dialect*/) {
  Value names = Value::list_of();
  for (std::size_t index = 0; index < kIntrinsicNames.size(); ++index) {
    if (session.intrinsics[index]) {
      list_append(names, kIntrinsicNames[index]);
    }
  }
  return names;
}

bool set_intrinsics(Directory& /*directory*/, Session& session, const Value& value) {
  Intrinsics enabled;
  if (value.is(Type::List)) {
    for (const Value& name : value.as_list()) {
      const auto intrinsic = name.is(Type::Str) ? intrinsic_named(name.view()) : std::nullopt;
      if (!intrinsic) {
        return false;
      }
      enabled.set(static_cast<std::size_t>(*intrinsic));
    }
  } else if (!value.is(Type::Int)) {
    return false;
  } else if (value.is_true()) {
    enabled.set();
  }
  session.intrinsics = enabled;
  return true;
}

Value get_client_echo(const Session& session, const Dialect& /*dialect*/) {
  return session.link->telnet.client_echoes();
}

bool set_client_echo(Directory& directory, Session& session, const Value& value) {
  directory.send(session, session.link->telnet.set_client_echo(value.is_true()), "");
  return true;
}

Value get_keep_alive(const Session& session, const Dialect& /*dialect*/) {
  const net::KeepAlive settings = session.link->outlet->connection().keep_alive();
  return map_of({{"enabled", settings.enabled},
                 {"idle", settings.idle_seconds},
                 {"interval", settings.interval_seconds},
                 {"count", settings.count}});
}

void take_positive(const Map& map, std::string_view key, int& setting) {
  const Value* value = map.find(key);
  if (value != nullptr && value->is(Type::Int) && value->as_int() > 0) {
    setting = static_cast<int>(std::min<Int>(value->as_int(), INT_MAX));
  }
}

bool set_keep_alive(Directory& /*directory*/, Session& session, const Value& value) {
  net::Connection& connection = session.link->outlet->connection();
  net::KeepAlive settings = connection.keep_alive();
  settings.enabled = value.is_true();
  if (value.is(Type::Map)) {
    take_positive(value.as_map(), "idle", settings.idle_seconds);
    take_positive(value.as_map(), "interval", settings.interval_seconds);
    take_positive(value.as_map(), "count", settings.count);
  }
  return (value.is(Type::Map) || value.is(Type::Int)) && connection.set_keep_alive(settings);
}

constexpr std::string_view kKeepAlive = "keep-alive";

constexpr std::array kOptions = {
    ConnectionOption{"binary", get_binary, set_binary},
    ConnectionOption{"flush-command", get_flush_command, set_flush_command},
    flag_option<&Session::holds_input>("hold-input"),
    flag_option<&Session::disables_out_of_band>("disable-oob"),
    ConnectionOption{"intrinsic-commands", get_intrinsics, set_intrinsics},
    ConnectionOption{"client-echo", get_client_echo, set_client_echo},
    ConnectionOption{kKeepAlive, get_keep_alive, set_keep_alive},
};

const ConnectionOption* option_named(std::string_view name) {
  const auto* found = std::ranges::find_if(
      kOptions, [&](const ConnectionOption& option) { return Text().equal(option.name, name); });
  return found != kOptions.end() ? found : nullptr;
}

// An option that the dialect's server lacked is unknown, unless it is asked for in a new way: set
// to a map, or read with the second argument of connection_options().
bool is_ordinary(const ConnectionOption& option, const Call& call) {
  return option.name != kKeepAlive || call.dialect().lists_keep_alive;
}

Result set_connection_option(Directory& directory, Call& call, ObjId connection,
                             std::string_view name, const Value& value) {
  if (!call.controls(connection)) {
    return Error::Perm;
  }
  Session* session = directory.find_connected(connection);
  const ConnectionOption* option = option_named(name);
  if (session == nullptr || option == nullptr ||
      !(is_ordinary(*option, call) || value.is(Type::Map)) ||
      !option->set(directory, *session, value)) {
    return Error::InvArg;
  }
  return {};
}

Result connection_options(Directory& directory, Call& call, ObjId connection,
                          std::optional<std::string_view> name) {
  const Session* session = directory.find_connected(connection);
  if (session == nullptr) {
    return Error::InvArg;
  }
  if (!call.controls(connection)) {
    return Error::Perm;
  }
  if (name) {
    const ConnectionOption* option = option_named(*name);
    return option != nullptr ? Result(option->get(*session, call.dialect()))
                             : Result(Error::InvArg);
  }
  Value all = list_with_capacity(kOptions.size());
  for (const ConnectionOption& option : kOptions) {
    if (is_ordinary(option, call)) {
      list_append(all, Value::list_of({option.name, option.get(*session, call.dialect())}));
    }
  }
  return all;
}

Result connection_option(Directory& directory, Call& call, ObjId connection,
                         std::string_view name) {
  const ConnectionOption* option = option_named(name);
  const bool is_known = option != nullptr && is_ordinary(*option, call);
  return connection_options(directory, call, connection, is_known ? name : "");
}

Result output_delimiters(Directory& directory, Call& call, ObjId connection) {
  if (!call.controls(connection)) {
    return Error::Perm;
  }
  const Session* session = directory.find_linked(connection);
  if (session == nullptr) {
    return Error::InvArg;
  }
  return Value::list_of({session->prefix, session->suffix});
}

Result connection_name(Directory& directory, Call& call, ObjId connection,
                       std::optional<Int> form) {
  if (!call.controls(connection)) {
    return Error::Perm;
  }
  const Session* session = directory.find_connected(connection);
  if (session == nullptr) {
    return Error::InvArg;
  }
  const Link& link = *session->link;
  if (!form &&
      (call.dialect().names_connections_by_port || call.options().flag("legacy_connection_name"))) {
    return "port " + std::to_string(link.local.port) + (link.outbound ? " to " : " from ") +
           link.peer.name + ", port " + std::to_string(link.peer.port);
  }
  if (!form) {
    return link.peer.name;
  }
  if (*form == 1) {
    return link.peer.address;
  }
  return "port " + std::to_string(link.local.port) + direction_and_peer(link);
}

Value tls_info(const net::ConnectionFacts& facts) {
  if (facts.tls_version.empty()) {
    return map_of({{"active", 0}});
  }
  return map_of({{"active", 1}, {"cyphersuite", facts.tls_cipher}, {"version", facts.tls_version}});
}

void add_terminal_info(Value& info, const net::Terminal& terminal) {
  if (terminal.columns != 0 || terminal.rows != 0) {
    map_set(info, "columns", terminal.columns);
    map_set(info, "rows", terminal.rows);
  }
  if (!terminal.type.empty()) {
    map_set(info, "terminal_type", terminal.type);
  }
  if (!terminal.charset.empty()) {
    map_set(info, "charset", terminal.charset);
  }
}

Result connection_info(Directory& directory, Call& call, ObjId connection) {
  const Session* session = directory.find_connected(connection);
  if (session == nullptr) {
    return Error::InvArg;
  }
  if (!call.controls(connection)) {
    return Error::Perm;
  }
  const Link& link = *session->link;
  Value info = map_of({
      {"source_address", link.local.name},
      {"source_ip", link.local.address},
      {"source_port", link.local.port},
      {"destination_address", link.peer.name},
      {"destination_ip", link.peer.address},
      {"destination_port", link.peer.port},
      {"protocol", net::Endpoint{link.peer.address}.is_ipv6() ? "IPv6" : "IPv4"},
      {"outbound", link.outbound},
      {"TLS", tls_info(link.outlet->connection().facts())},
  });
  add_terminal_info(info, link.telnet.terminal());
  return info;
}

}  // namespace

void add_option_builtins(BuiltinTable& table, Directory& directory) {
  table.begin_family("Connections");
  table.add<connection_name>(
      directory, "connection_name(connection [, form])",
      "Gives the peer's host name; with 1, its address; with 0, both and the ports.");
  table.add<connection_info>(directory, "connection_info(connection)",
                             "Gives a map of both ends, TLS, and what is known of the terminal.");
  table.add<set_connection_option>(directory, "set_connection_option(connection, option, value)",
                                   "Sets one of a connection's options.");
  table.add<connection_options>(directory, "connection_options(connection [, option])",
                                "Lists a connection's options, or gives one's value.");
  table.add<connection_option>(directory, "connection_option(connection, option)",
                               "Gives one option's value, as LambdaMOO does.");
  table.add<output_delimiters>(directory, "output_delimiters(connection)",
                               "Gives the lines that PREFIX and SUFFIX have set.");
}

}  // namespace mood
