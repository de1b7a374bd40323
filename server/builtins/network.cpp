// Builtins that listen, dial and look up names.
#include <algorithm>
#include <limits>
#include <utility>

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

Result listen(Networking& networking, Call& call, ObjId handler, const Value& port,
              const Map* map) {
  const Options options{map};
  if (options.has_other_than(Type::Str, "key")) {
    return call.raise(Error::InvArg, "Private key path should be a string");
  }
  if (options.has_other_than(Type::Str, "certificate")) {
    return call.raise(Error::InvArg, "Certificate path should be a string");
  }
  if (!call.is_wizard()) {
    return Error::Perm;
  }
  if (call.world().find(handler) == nullptr) {
    return Error::InvArg;
  }
  if (!port.is(Type::Int)) {
    return Error::Type;
  }
  const bool ipv6 = options.flag("ipv6");
  if (std::ranges::any_of(networking.ports.list(), [&](const PortFacts& facts) {
        return facts.port == port.as_int() && facts.ipv6 == ipv6;
      })) {
    return Error::InvArg;
  }
  if (!is_port(port.as_int())) {
    return Error::Quota;
  }
  const SessionSettings& settings = networking.settings;
  try {
    networking.ports.listen({.address = options.text("interface", ipv6 ? settings.ipv6_interface
                                                                       : settings.ipv4_interface),
                             .port = static_cast<std::uint16_t>(port.as_int()),
                             .ipv6 = ipv6,
                             .tls = options.flag("TLS"),
                             .certificate = options.text("certificate"),
                             .key = options.text("key")},
                            handler, options.flag("print-messages"));
  } catch (const net::NetworkError& error) {
    return call.raise(listen_failure(call, error));
  }
  return port;
}

Result unlisten(Networking& networking, Call& /*call*/, const Value& port,
                std::optional<bool> ipv6) {
  if (!port.is(Type::Int) || !networking.ports.unlisten(port.as_int(), ipv6.value_or(false))) {
    return Error::InvArg;
  }
  return {};
}

Result listeners(Networking& networking, Call& /*call*/, const Value* wanted) {
  Value list = Value::list_of();
  for (const PortFacts& facts : networking.ports.list()) {
    if (wanted == nullptr || (wanted->is(Type::Obj) && wanted->as_obj() == facts.handler) ||
        (wanted->is(Type::Int) && wanted->as_int() == facts.port)) {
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
      return [*this, dialed, name]() -> Outcome {
        return Value(ports->adopt(dialed->attach(), name, handler));
      };
    } catch (const net::NetworkError& error) {
      return [error]() -> Outcome { return dial_failure(error); };
    }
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
};

Result open_network_connection(Networking& networking, Call& call, std::string_view host, Int port,
                               const Map* map) {
  const Options options{map};
  const Value* handler = options.find("listener");
  if (handler != nullptr && !handler->is(Type::Obj)) {
    return call.raise(Error::Type, "listener should be an object", *handler);
  }
  if (!networking.settings.allow_outbound || networking.ports.network() == nullptr) {
    return call.raise(Error::Perm, "Outbound network connections are disabled by policy.outbound");
  }
  if (!is_port(port)) {
    return call.raise(Error::InvArg, "Port out of range", port);
  }
  const std::chrono::seconds timeout(
      std::clamp<Int>(call.options().integer("outbound_connect_timeout", kDefaultConnectSeconds), 1,
                      kMostConnectSeconds));
  Dial dial{.network = networking.ports.network(),
            .ports = &networking.ports,
            .request = {.host = std::string(host),
                        .port = static_cast<std::uint16_t>(port),
                        .ipv6 = options.flag("ipv6"),
                        .tls = options.flag("TLS"),
                        .verify = options.flag("tls_verify", true),
                        .timeout = timeout}};
  if (handler != nullptr) {
    dial.handler = handler->as_obj();
  }
  if (networking.names.is_enabled()) {
    dial.name_patience = networking.names.patience();
  }
  if (dial.is_immediate()) {
    return call.finish(dial()());
  }
  // The task resumes as soon as the session exists, so that it can set `hold-input` before any line
  // from the peer is served.
  return call.run_blocking({.work = std::move(dial), .resumes_at_once = true});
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

}  // namespace

void add_network_builtins(BuiltinTable& table, Directory& directory, Ports& ports, PeerNames& names,
                          const SessionSettings& settings) {
  Networking& networking = table.own<Networking>(Networking{directory, ports, names, settings});
  table.begin_family("The network");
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
  table.add<connection_name_lookup>(
      networking, "connection_name_lookup(connection [, rewrite])",
      "Looks up the peer's host name; with `rewrite`, connection_name() gives it from then on.");
}

}  // namespace mood
