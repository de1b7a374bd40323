// Builtins that listen, dial and look up names.
//
// Four of them also have a *positional* form, for the dialects whose servers had no maps of
// options. Such a form still takes a map that names one of the options, and then acts as the other
// does.
#include <algorithm>
#include <array>
#include <limits>
#include <set>
#include <span>
#include <utility>

#include "db/dialect/differences.h"
#include "db/value/list.h"
#include "db/world/world.h"
#include "server/builtins/families.h"
#include "server/session/ports.h"
#include "vm/runtime/blocking_job.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"

namespace mood {
namespace {

using Failure = net::NetworkError::Kind;

constexpr Int kDefaultConnectSeconds = 5;
constexpr Int kMostConnectSeconds = 300;

constexpr std::array<std::string_view, 6> kListenOptions{
    "interface", "ipv6", "print-messages", "TLS", "certificate", "key"};
constexpr std::array<std::string_view, 4> kDialOptions{"ipv6", "TLS", "tls_verify", "listener"};

struct Networking {
  Directory& directory;
  Ports& ports;
  PeerNames& names;
  const SessionSettings& settings;
};

// Reads a builtin's optional map of options. `map` is null if the caller gave none.
struct Options {
  const Value* find(std::string_view key) const {
    return map != nullptr ? map->find(key) : nullptr;
  }
  bool flag(std::string_view key, bool fallback = false) const {
    const Value* value = find(key);
    return value != nullptr ? value->is_true() : fallback;
  }
  bool has_other_than(Type type, std::string_view key) const {
    const Value* value = find(key);
    return value != nullptr && !value->is(type);
  }
  std::string text(std::string_view key, const std::string& fallback = "") const {
    const Value* value = find(key);
    return value != nullptr && value->is(Type::Str) ? std::string(value->view()) : fallback;
  }

  const Map* map;
};

// The value as a map of options, or null unless it is a map with one of these keys.
const Map* as_options(const Value* value, std::span<const std::string_view> keys) {
  if (value == nullptr || !value->is(Type::Map)) {
    return nullptr;
  }
  const Map& map = value->as_map();
  const auto is_named = [&](std::string_view key) { return map.find(key) != nullptr; };
  return std::ranges::any_of(keys, is_named) ? &map : nullptr;
}

// Keeps an error's code, but not the explanation that mood adds in its message or value.
Raised without_reason(const Raised& raised) {
  return Raised(raised.code.as_error());
}

bool is_port(Int number) {
  return number >= 0 && number <= std::numeric_limits<std::uint16_t>::max();
}

Raised listen_failure(const Call& call, const net::NetworkError& error) {
  const Value reason = call.text().admit(error.what());
  if (error.kind == Failure::Tls) {
    return {Error::InvArg, reason};
  }
  Raised raised(error.kind == Failure::Forbidden ? Error::Perm : Error::Quota);
  raised.value = reason;
  return raised;
}

// What a call of listen() asks for.
struct Listening {
  ObjId handler = kNothing;
  const Value& port;
  Options options;
  bool prints_messages = false;
};

Outcome open_port(Networking& networking, const Call& call, const Listening& wanted) {
  const auto& [handler, port, options, prints_messages] = wanted;
  if (options.has_other_than(Type::Str, "key")) {
    return Raised(Error::InvArg, "Private key path should be a string");
  }
  if (options.has_other_than(Type::Str, "certificate")) {
    return Raised(Error::InvArg, "Certificate path should be a string");
  }
  if (!call.is_wizard()) {
    return Raised(Error::Perm);
  }
  if (call.world().find(handler) == nullptr) {
    return Raised(Error::InvArg);
  }
  if (!port.is(Type::Int)) {
    return Raised(Error::Type);
  }
  const Int number = port.as_int();
  const bool ipv6 = options.flag("ipv6");
  if (std::ranges::any_of(networking.ports.list(), [&](const PortFacts& facts) {
        return facts.port == number && facts.ipv6 == ipv6;
      })) {
    return Raised(Error::InvArg);
  }
  if (!is_port(number)) {
    return Raised(Error::Quota);
  }
  const SessionSettings& settings = networking.settings;
  try {
    PortFacts& facts = networking.ports.listen(
        {.address =
             options.text("interface", ipv6 ? settings.ipv6_interface : settings.ipv4_interface),
         .port = static_cast<std::uint16_t>(number),
         .ipv6 = ipv6,
         .tls = options.flag("TLS"),
         .certificate = options.text("certificate"),
         .key = options.text("key")},
        handler, prints_messages);
    if (call.dialect().has_positional_listeners) {
      facts.port = facts.local.port;  // If 0 was asked for, this is the port that the system chose.
    }
    return Value(facts.port);
  } catch (const net::NetworkError& error) {
    return listen_failure(call, error);
  }
}

Result listen(Networking& networking, Call& call, ObjId handler, const Value& port,
              const Map* map) {
  const Options options{map};
  return call.finish(
      open_port(networking, call, {handler, port, options, options.flag("print-messages")}));
}

Result listen_positionally(Networking& networking, Call& call, ObjId handler, const Value& port,
                           const Value* prints_messages) {
  if (const Map* map = as_options(prints_messages, kListenOptions)) {
    return listen(networking, call, handler, port, map);
  }
  const Outcome outcome = open_port(
      networking, call,
      {handler, port, {nullptr}, prints_messages != nullptr && prints_messages->is_true()});
  const Raised* failure = std::get_if<Raised>(&outcome);
  return failure != nullptr ? call.raise(without_reason(*failure)) : call.finish(outcome);
}

Result unlisten(Networking& networking, Call& /*call*/, const Value& port,
                std::optional<bool> ipv6) {
  if (!port.is(Type::Int) || !networking.ports.unlisten(port.as_int(), ipv6.value_or(false))) {
    return Error::InvArg;
  }
  return {};
}

// To an old core a port is one listener, however many of the operator's addresses it is open on.
Result unlisten_positionally(Networking& networking, Call& call, const Value& port,
                             std::optional<bool> ipv6) {
  if (ipv6 || !port.is(Type::Int)) {
    return unlisten(networking, call, port, ipv6);
  }
  bool was_open = false;
  while (networking.ports.unlisten(port.as_int(), false) ||
         networking.ports.unlisten(port.as_int(), true)) {
    was_open = true;
  }
  return was_open ? Result() : Error::InvArg;
}

// Whether the port is one that listeners()'s optional argument asks for.
bool is_wanted(const PortFacts& facts, const Value* wanted) {
  return wanted == nullptr || (wanted->is(Type::Obj) && wanted->as_obj() == facts.handler) ||
         (wanted->is(Type::Int) && wanted->as_int() == facts.port);
}

Result listeners_positionally(Networking& networking, Call& /*call*/, const Value* wanted) {
  Value list = Value::list_of();
  std::set<std::pair<ObjId, Int>> listed;
  for (const PortFacts& facts : networking.ports.list()) {
    if (is_wanted(facts, wanted) && listed.emplace(facts.handler, facts.port).second) {
      list_append(list, Value::list_of({facts.handler, facts.port, facts.prints_messages}));
    }
  }
  return list;
}

Result listeners(Networking& networking, Call& /*call*/, const Value* wanted) {
  Value list = Value::list_of();
  for (const PortFacts& facts : networking.ports.list()) {
    if (is_wanted(facts, wanted)) {
      list_append(list, map_of({{"object", facts.handler},
                                {"port", facts.port},
                                {"print-messages", facts.prints_messages},
                                {"ipv6", facts.ipv6},
                                {"interface", facts.local.name},
                                {"TLS", facts.tls}}));
    }
  }
  return list;
}

Raised dial_failure(const net::NetworkError& error) {
  switch (error.kind) {
    case Failure::UnknownHost:
      return {Error::InvArg, "getaddrinfo error", error.cause};
    case Failure::Tls:
      return {Error::InvArg, "TLS connection failed", error.cause};
    case Failure::Unreachable:
      return {Error::InvArg, "Connection failure", error.cause};
    default:
      return {Error::Quota, "Connection failure", error.cause};
  }
}

// The blocking part of open_network_connection(): connecting, and looking up the peer's name. It
// may run on another thread, so it holds no MOO value. The Finish that it returns runs on the
// scheduler's thread, and makes the session.
struct Dial {
  BlockingJob::Finish operator()() const {
    try {
      const std::shared_ptr<net::Dialed> dialed = network->dial(request);
      const std::string address = dialed->peer().address;
      const std::string name = name_patience ? network->name_of(address, *name_patience) : address;
      return [*this, dialed, name]() -> Outcome { return Value(adopt(dialed->attach(), name)); };
    } catch (const net::NetworkError& error) {
      return [error, explains = explains_failure]() -> Outcome {
        return explains ? dial_failure(error) : without_reason(dial_failure(error));
      };
    }
  }

  ObjId adopt(std::unique_ptr<net::Connection> connection, const std::string& name) const {
    const Int local_port = connection->facts().local.port;
    Session& session =
        ports->adopt(std::move(connection), is_named_as_dialed ? request.host : name, handler);
    if (is_named_as_dialed) {
      session.link->local.port = local_port;
    }
    return session.id;
  }

  // A plain connection to the server's own host is answered at once, so nothing is gained by
  // suspending the task.
  bool is_immediate() const {
    return !request.tls &&
           (request.host == "localhost" || request.host == "127.0.0.1" || request.host == "::1");
  }

  net::Network* network = nullptr;
  // Only the Finish may use this: at shutdown, the blocking work can outlive the Ports.
  Ports* ports = nullptr;
  net::DialRequest request;
  std::optional<ObjId> handler;
  std::optional<std::chrono::milliseconds> name_patience;  // Empty if names are not looked up.
  // The connection's name has its local port, and the host as the caller wrote it.
  bool is_named_as_dialed = false;
  bool explains_failure = true;
};

bool may_dial(const Networking& networking) {
  return networking.settings.allow_outbound && networking.ports.network() != nullptr;
}

// `dial` has its request but for the timeout, its handler and `explains_failure`.
Result start_dialing(Networking& networking, const Call& call, Dial dial) {
  dial.network = networking.ports.network();
  dial.ports = &networking.ports;
  dial.request.timeout = std::chrono::seconds(
      std::clamp<Int>(call.options().integer("outbound_connect_timeout", kDefaultConnectSeconds), 1,
                      kMostConnectSeconds));
  dial.is_named_as_dialed = call.dialect().names_connections_by_port;
  if (networking.names.is_enabled() && !dial.is_named_as_dialed) {
    dial.name_patience = networking.names.patience();
  }
  if (dial.is_immediate()) {
    return call.finish(dial()());
  }
  // The task resumes as soon as the session exists, so that it can set `hold-input` before any line
  // from the peer is served.
  return call.run_blocking({.work = std::move(dial), .resumes_at_once = true});
}

Result open_network_connection(Networking& networking, Call& call, std::string_view host, Int port,
                               const Map* map) {
  const Options options{map};
  const Value* handler = options.find("listener");
  if (handler != nullptr && !handler->is(Type::Obj)) {
    return call.raise(Error::Type, "listener should be an object", *handler);
  }
  if (!may_dial(networking)) {
    return call.raise(Error::Perm, "Outbound network connections are disabled by policy.outbound");
  }
  if (!is_port(port)) {
    return call.raise(Error::InvArg, "Port out of range", port);
  }
  Dial dial{.request = {.host = std::string(host),
                        .port = static_cast<std::uint16_t>(port),
                        .ipv6 = options.flag("ipv6"),
                        .tls = options.flag("TLS"),
                        .verify = options.flag("tls_verify", true)}};
  if (handler != nullptr) {
    dial.handler = handler->as_obj();
  }
  return start_dialing(networking, call, std::move(dial));
}

// The older servers check the count and the types of the first two arguments only after all else.
Result open_network_connection_positionally(Networking& networking, Call& call, Rest args) {
  const Value* handler = args.size() == 3 ? &args[2] : nullptr;
  const Map* map = as_options(handler, kDialOptions);
  if (handler != nullptr && map == nullptr && !handler->is(Type::Obj)) {
    return Error::Type;
  }
  if (map == nullptr && !may_dial(networking)) {
    return Error::Perm;
  }
  if (args.size() != 2 && handler == nullptr) {
    return Error::Args;
  }
  if (!args[0].is(Type::Str) || !args[1].is(Type::Int)) {
    return Error::Type;
  }
  const Int port = args[1].as_int();
  if (map != nullptr) {
    return open_network_connection(networking, call, args[0].view(), port, map);
  }
  if (!is_port(port)) {
    return Error::InvArg;
  }
  Dial dial{
      .request = {.host = std::string(args[0].view()), .port = static_cast<std::uint16_t>(port)},
      .explains_failure = false};
  if (handler != nullptr) {
    dial.handler = handler->as_obj();
  }
  return start_dialing(networking, call, std::move(dial));
}

Result connection_name_lookup(Networking& networking, Call& call, ObjId connection,
                              std::optional<bool> rewrite) {
  if (!call.controls(connection)) {
    return Error::Perm;
  }
  Session* session = networking.directory.find_connected(connection);
  if (session == nullptr) {
    return Error::InvArg;
  }
  const std::weak_ptr<Session> renamed =
      rewrite.value_or(false) ? session->weak_from_this() : std::weak_ptr<Session>();
  return call.run_blocking(
      {.work = [network = networking.ports.network(), address = session->link->peer.address,
                patience = networking.names.patience(), renamed]() -> BlockingJob::Finish {
        const std::string name = network != nullptr ? network->name_of(address, patience) : address;
        return [name, renamed]() -> Outcome {
          if (const auto alive = renamed.lock(); alive && alive->link) {
            alive->link->peer.name = name;
          }
          return Value(name);
        };
      }});
}

void add_forms_with_options(BuiltinTable& table, Networking& networking) {
  table.add<listen>(networking, "listen(handler, port [, options])",
                    "For wizards: listens on a port, whose hooks are `handler`'s verbs.");
  table.add<unlisten>(networking, "unlisten(port [, ipv6])", "Stops listening on a port.")
      .wizard_only();
  table.add<listeners>(networking, "listeners([handler_or_port])",
                       "Describes each listening port as a map, the newest first.");
  table
      .add<open_network_connection>(networking, "open_network_connection(host, port [, options])",
                                    "Connects to another server, and gives the connection.")
      .wizard_only();
}

void add_positional_forms(BuiltinTable& table, Networking& networking) {
  table.add<listen_positionally>(
      networking, "listen(handler, port [, print_messages])",
      "For wizards: listens on a port, whose hooks are `handler`'s verbs.");
  table
      .add<unlisten_positionally>(networking, "unlisten(port [, ipv6])",
                                  "Stops listening on a port.")
      .wizard_only();
  table.add<listeners_positionally>(
      networking, "listeners([handler_or_port])",
      "Lists {handler, port, print_messages} for each port, the newest first.");
  table
      .add<open_network_connection_positionally>(
          networking, "open_network_connection(host, port [, handler])",
          "Connects to another server, and gives the connection.")
      .wizard_only();
}

}  // namespace

void add_network_builtins(BuiltinTable& table, Directory& directory, Ports& ports, PeerNames& names,
                          const SessionSettings& settings) {
  Networking& networking = table.own<Networking>(Networking{directory, ports, names, settings});
  table.begin_family("The network");
  if (table.dialect().has_positional_listeners) {
    add_positional_forms(table, networking);
  } else {
    add_forms_with_options(table, networking);
  }
  table.add<connection_name_lookup>(
      networking, "connection_name_lookup(connection [, rewrite])",
      "Looks up the peer's host name; with `rewrite`, connection_name() gives it from then on.");
}

}  // namespace mood
