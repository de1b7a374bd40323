// The one declaration of each setting, from which flags, keys and the example file come.
#include <array>

#include "config/option.h"

namespace mood {
namespace {

using Form = Option::Form;
using Options = std::vector<Option>;

constexpr bool kReloads = true;
constexpr std::array<std::string_view, 2> kDurabilities{"full", "process"};
constexpr std::array<std::string_view, 4> kLogFormats{"auto", "classic", "journal", "json"};
constexpr std::array<std::string_view, 3> kLogLevels{"info", "warning", "error"};

template <typename Enum>
Option::Choice choice(Enum& member, std::span<const std::string_view> names) {
  static_assert(sizeof(Enum) == 1);
  return {reinterpret_cast<unsigned char*>(&member), names};
}

Options storage_options(Settings& settings) {
  return {
      {"world", "--world", &settings.world, Form::Path, "The world's SQLite file."},
      {"durability", "--durability", choice(settings.durability, kDurabilities), Form::Choice,
       "What confirmed work survives: \"full\" a power cut, \"process\" the server's death."},
      {"backup.interval_seconds", "--backup-interval", &settings.backup.interval_seconds,
       Form::OptionalCount, "Seconds between scheduled backups; 0 makes none.", kReloads},
      {"backup.directory", "--backup-dir", &settings.backup.directory, Form::Path,
       "Where scheduled backups go.", kReloads},
      {"backup.keep", "--backup-keep", &settings.backup.keep, Form::Count,
       "How many scheduled backups to keep; older ones are deleted.", kReloads},
      {"backup.history", "--backup-history", &settings.backup.history, Form::Switch,
       "Whether backups include the world's past.", kReloads},
      {"history.keep_days", "--history-days", &settings.history.keep_days, Form::OptionalCount,
       "How many days of the world's past to keep; 0 discards it and keeps none.", kReloads},
      {"history.max_mib", "--history-max", &settings.history.max_mib, Form::OptionalCount,
       "The most MiB that the past may take; 0 discards it and keeps none.", kReloads},
  };
}

Options network_options(Settings& settings) {
  return {
      {"listen.bind", "--bind", &settings.listen.bind, Form::Address,
       "Addresses to listen on; \"0.0.0.0\" and \"::\" mean all of IPv4 and of IPv6."},
      {"listen.ports", "--port", &settings.listen.ports, Form::Port,
       "Ports for plain telnet, on each address."},
      {"listen.tls_ports", "--tls-port", &settings.listen.tls_ports, Form::Port,
       "Ports for TLS, on each address."},
      {"listen.keep_alive", "--keep-alive", &settings.listen.keep_alive, Form::Switch,
       "Find dead clients with TCP keep-alive."},
      {"tls.certificate", "--tls-cert", &settings.tls.certificate, Form::OptionalPath,
       "The certificate chain, in PEM.", kReloads},
      {"tls.key", "--tls-key", &settings.tls.key, Form::OptionalPath,
       "The private key, in PEM; \"\" if the certificate's file holds it.", kReloads},
      {"proxy.ports", "--proxy-port", &settings.proxy.ports, Form::Port,
       "Those of the ports above on which a proxy sends a PROXY header, v1 or v2."},
      {"proxy.trusted", "--trusted-proxy", &settings.proxy.trusted, Form::Network,
       "Addresses or networks whose PROXY headers are believed.", kReloads},
  };
}

Options limit_options(Settings::Limits& limits) {
  return {
      {"limits.connections", "--max-connections", &limits.connections, Form::OptionalCount,
       "The most connections in all; 0 is no limit.", kReloads},
      {"limits.connections_per_address", "--max-connections-per-address",
       &limits.connections_per_address, Form::OptionalCount,
       "The most connections from one address; 0 is no limit.", kReloads},
      {"limits.login_seconds", "--login-seconds", &limits.login_seconds, Form::OptionalCount,
       "Idle seconds before login, unless $server_options.connect_timeout is set; 0 is no limit.",
       kReloads},
      {"limits.line_bytes", "--max-line-bytes", &limits.line_bytes, Form::Count,
       "The longest line that a client may send.", kReloads},
      {"limits.queued_input_bytes", "--max-queued-input", &limits.queued_input_bytes, Form::Count,
       "Input that may wait for one connection before the server stops reading it.", kReloads},
      {"limits.memory_mib", "--max-memory", &limits.memory_mib, Form::OptionalCount,
       "MiB past which tasks that take more are aborted; 0 is three quarters of what there is.",
       kReloads},
      {"limits.world_mib", "--max-world", &limits.world_mib, Form::OptionalCount,
       "MiB of world file past which only wizards may add to it; 0 is no limit.", kReloads},
  };
}

Options policy_options(Settings::Policy& policy) {
  return {
      {"policy.threads", "--threads", &policy.threads, Form::Threads,
       "Threads for builtins that block, such as argon2() and curl()."},
      {"policy.exec", "--exec", &policy.exec, Form::Switch, "Let wizards run programs with exec().",
       kReloads},
      {"policy.exec_directory", "--exec-dir", &policy.exec_directory, Form::Path,
       "The only folder whose programs exec() runs."},
      {"policy.files", "--files", &policy.files, Form::Switch,
       "Let wizards use the file_* and sqlite_* builtins.", kReloads},
      {"policy.file_directory", "--file-dir", &policy.file_directory, Form::Path,
       "The only folder that those builtins reach."},
      {"policy.outbound", "--outbound", &policy.outbound, Form::Switch,
       "Let wizards use open_network_connection() and curl().", kReloads},
  };
}

Options operator_options(Settings& settings) {
  return {
      {"control.enabled", "--control", &settings.control.enabled, Form::Switch,
       "Open the control socket, which only the server's own user can reach."},
      {"control.socket", "--control-socket", &settings.control.socket, Form::OptionalPath,
       "The socket's path; \"\" is the world's path plus \".sock\"."},
      {"control.bind", "--control-bind", &settings.control.bind, Form::Address,
       "The address for control over TCP."},
      {"control.port", "--control-port", &settings.control.port, Form::OptionalPort,
       "A port for control over TCP, which needs a certificate and a token; 0 opens none."},
      {"control.token_file", "--control-token-file", &settings.control.token_file,
       Form::OptionalPath, "A file that holds the token for control over TCP.", kReloads},
      {"metrics.bind", "--metrics-bind", &settings.metrics.bind, Form::Address,
       "The address of the Prometheus endpoint."},
      {"metrics.port", "--metrics-port", &settings.metrics.port, Form::OptionalPort,
       "The port of the Prometheus endpoint; 0 opens none."},
      {"log.file", "--log", &settings.log.file, Form::Output,
       "The file to append to; \"\" is standard error, and \"-\" standard output.", kReloads},
      {"log.format", "--log-format", choice(settings.log.format, kLogFormats), Form::Choice,
       "\"classic\", \"journal\" or \"json\"; \"auto\" is journal under systemd, otherwise "
       "classic.",
       kReloads},
      {"log.level", "--log-level", choice(settings.log.level, kLogLevels), Form::Choice,
       "The least severity that is logged: \"info\", \"warning\" or \"error\".", kReloads},
  };
}

}  // namespace

std::vector<Option> options_of(Settings& settings) {
  Options all;
  for (const Options& group :
       {storage_options(settings), network_options(settings), limit_options(settings.limits),
        policy_options(settings.policy), operator_options(settings)}) {
    all.insert(all.end(), group.begin(), group.end());
  }
  return all;
}

}  // namespace mood
