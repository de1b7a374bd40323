#include "server/commands/start_check.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <functional>

#include "db/files/standard_stream.h"
#include "db/store/file_lock.h"
#include "db/store/schema.h"
#include "db/store/side_files.h"
#include "db/store/world_file.h"
#include "net/address.h"
#include "net/sockets.h"
#include "net/tls.h"
#include "server/commands/world_names.h"
#include "server/control/socket_path.h"
#include "server/control/token.h"
#include "server/process/failure.h"

namespace mood {
namespace {

namespace fs = std::filesystem;

// The functions whose names end in _error return an errno, or 0 if all is well.

int access_error(const fs::path& path, int mode) {
  return faccessat(AT_FDCWD, path.c_str(), mode, AT_EACCESS) == 0 ? 0 : errno;
}

// Of making a file in the folder that holds `path`.
int folder_error(const fs::path& path) {
  return access_error(path.parent_path() / ".", W_OK | X_OK);
}

// Of opening a file to write, and making it if it is missing.
int writing_error(const fs::path& path) {
  if (std::error_code unknown; fs::is_directory(path, unknown)) {
    return EISDIR;
  }
  const int error = access_error(path, W_OK);
  return error == ENOENT ? folder_error(path) : error;
}

void refuse_error(int error, const std::string& attempt) {
  if (error != 0) {
    throw Failure(attempt, error);
  }
}

bool is_same_place(const std::string& left, const std::string& right) {
  return side_file(fs::absolute(left), "") == side_file(fs::absolute(right), "");
}

void check_world(const std::string& world, bool is_served) {
  if (is_name_taken(world)) {
    require_world_file(world);
  } else if (!is_served) {
    refuse_reserved_name(world);
  }
  refuse_error(folder_error(side_file(world, "")), "cannot write beside " + world);
  refuse_error(writing_error(world), "cannot write " + world);
  for (const std::string_view suffix : {FileLock::kSuffix, std::string_view("-wal")}) {
    const fs::path file = side_file(world, suffix);
    refuse_error(writing_error(file), "cannot write " + file.string());
  }
}

void check_log(const Settings& settings) {
  const std::string& file = settings.log.file;
  if (file.empty() || file == kStandardStream) {
    return;
  }
  if (is_same_place(file, settings.world) || is_world_file(file)) {
    throw Failure("the log " + file + " would be written into a world; choose another name");
  }
  refuse_reserved_name(file);
  refuse_error(writing_error(file), "cannot open the log " + file);
}

// One TCP port that the server would open, with the key of the setting that asks for it.
struct PlannedPort {
  std::string_view key;
  net::ListenRequest request;

  std::string describe() const {
    return '`' + std::string(key) + "` (" + net::describe({request.address, request.port}) + ')';
  }
};

bool has_control_port(const Settings& settings) {
  return settings.control.enabled && settings.control.port != 0;
}

std::vector<PlannedPort> planned_ports(const Settings& settings, const ListenPlan& plan) {
  std::vector<PlannedPort> ports;
  for (const net::ListenRequest& request : plan) {
    if (request.descriptor < 0) {
      ports.push_back({request.tls ? "listen.tls_ports" : "listen.ports", request});
    }
  }
  if (has_control_port(settings)) {
    ports.push_back({"control.port", request_for(settings.control.bind, settings.control.port)});
  }
  if (settings.metrics.port != 0) {
    ports.push_back({"metrics.port", request_for(settings.metrics.bind, settings.metrics.port)});
  }
  return ports;
}

// An IPv6 listener takes no IPv4 clients, so the two families never collide.
bool collide(const net::ListenRequest& left, const net::ListenRequest& right) {
  if (left.port != right.port || left.ipv6 != right.ipv6) {
    return false;
  }
  const auto usual_spelling = [](const std::string& address) {
    const std::optional<net::SocketAddress> parsed = net::SocketAddress::parse(address);
    return parsed ? parsed->endpoint().address : address;
  };
  const std::string one = usual_spelling(left.address);
  const std::string other = usual_spelling(right.address);
  const std::string_view every_address = left.ipv6 ? "::" : "0.0.0.0";
  return one == other || one == every_address || other == every_address;
}

// Reports a fault that need not stop a server as a warning that ends with `excuse`.
void warn_of_fault(const std::function<void()>& check, std::string_view excuse, Doubts& doubts) {
  try {
    check();
  } catch (const std::runtime_error& fault) {
    doubts.push_back(fault.what() + std::string(excuse));
  }
}

void check_ports(const Settings& settings, const ListenPlan& plan, bool is_served, Doubts& doubts) {
  constexpr std::string_view kExcuse = " (the running server may have its sockets from systemd)";
  if (is_served) {
    warn_of_fault([&] { require_listener(plan); }, kExcuse, doubts);
  } else {
    require_listener(plan);
  }
  const std::vector<PlannedPort> ports = planned_ports(settings, plan);
  for (auto port = ports.begin(); port != ports.end(); ++port) {
    const auto rival = std::find_if(ports.begin(), port, [&](const PlannedPort& earlier) {
      return collide(earlier.request, port->request);
    });
    if (rival != port) {
      throw Failure("two listeners cannot share port " + std::to_string(port->request.port) + ": " +
                    rival->describe() + " and " + port->describe());
    }
  }
  for (const PlannedPort& port : ports) {
    const int error = bind_error(port.request);
    const auto refuse = [&] { refuse_error(error, listen_attempt(port.request)); };
    if (is_served && error == EACCES) {
      warn_of_fault(refuse, kExcuse, doubts);
    } else if (!is_served || error != EADDRINUSE) {
      refuse();
    }
  }
}

// What a pipe holds can be read only once, so it is left for the server itself.
bool is_pipe(const std::string& path) {
  std::error_code unknown;
  return fs::is_fifo(path, unknown);
}

void check_certificate(const Settings::Tls& tls) {
  if (is_pipe(tls.certificate) || is_pipe(tls.key)) {
    return;
  }
  try {
    net::TlsContext::for_server(tls.certificate, tls.key);
  } catch (const net::NetworkError& error) {
    // These are OpenSSL's words for another key of the same type, and for one of another type.
    if (error.cause != "key values mismatch" && error.cause != "no certificate assigned") {
      throw;
    }
    throw Failure("the private key in " + (tls.key.empty() ? tls.certificate : tls.key) +
                  " does not match the certificate in " + tls.certificate);
  }
}

void check_token(const std::string& path) {
  try {
    if (!is_pipe(path)) {
      const control::Token token(path);
    }
  } catch (const std::runtime_error& error) {
    throw Failure(std::string("cannot use the control token in ") + error.what());
  }
}

void check_secrets(const Settings& settings, const ListenPlan& plan, Doubts& doubts) {
  constexpr std::string_view kExcuse = " (no configured port needs it)";
  if (has_control_port(settings) || std::ranges::any_of(plan, &net::ListenRequest::tls)) {
    check_certificate(settings.tls);
  } else if (!settings.tls.certificate.empty()) {
    warn_of_fault([&] { check_certificate(settings.tls); }, kExcuse, doubts);
  }
  if (has_control_port(settings)) {
    check_token(settings.control.token_file);
  } else if (!settings.control.token_file.empty()) {
    warn_of_fault([&] { check_token(settings.control.token_file); }, kExcuse, doubts);
  }
}

int control_socket_error(const Settings& settings, bool is_served) {
  const std::string& path = settings.control.socket;
  if (const int error = folder_error(path); error != 0) {
    return error;
  }
  const control::SocketPath short_path(path);
  const std::optional<net::SocketAddress> address =
      net::SocketAddress::of_path(short_path.usable());
  if (!address) {
    return ENAMETOOLONG;
  }
  std::error_code unknown;
  const fs::file_status status = fs::symlink_status(path, unknown);
  if (!fs::is_socket(status)) {
    const std::string& log = settings.log.file;
    const bool is_taken = fs::exists(status) || is_same_place(path, settings.world) ||
                          (!log.empty() && is_same_place(path, log));
    return is_taken ? EADDRINUSE : 0;
  }
  return is_served || net::is_dead_socket(path, *address) ? 0 : EADDRINUSE;
}

}  // namespace

Doubts check_start(const Settings& settings, const ListenPlan& plan) {
  Doubts doubts;
  const bool is_served = is_world_in_use(settings.world);
  check_secrets(settings, plan, doubts);
  check_log(settings);
  // A server goes on without the socket if it cannot have the default path.
  if (settings.control.enabled && !settings.control.socket.empty()) {
    refuse_error(control_socket_error(settings, is_served),
                 "cannot open the control socket " + settings.control.socket);
  }
  check_world(settings.world, is_served);
  check_ports(settings, plan, is_served, doubts);
  return doubts;
}

}  // namespace mood
