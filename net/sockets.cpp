#include "net/sockets.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <system_error>

#include "net/address.h"
#include "net/resolver.h"

namespace mood::net {
namespace {

using Deadline = std::chrono::steady_clock::time_point;
using Kind = NetworkError::Kind;

constexpr std::chrono::seconds kInterfaceLookupTimeout{3};
constexpr std::size_t kHandshakeReadBytes = 4096;

[[noreturn]] void fail(const std::string& attempt, int error) {
  Kind kind = Kind::Other;
  if (error == EACCES || error == EPERM) {
    kind = Kind::Forbidden;
  } else if (error == ECONNREFUSED || error == ENETUNREACH || error == ETIMEDOUT ||
             error == EADDRNOTAVAIL || error == ENOENT) {
    kind = Kind::Unreachable;
  }
  throw NetworkError(kind, attempt, std::generic_category().message(error));
}

void require(bool succeeded, const std::string& attempt) {
  if (!succeeded) {
    fail(attempt, errno);
  }
}

bool set_option(int socket, int level, int name, int value) {
  return setsockopt(socket, level, name, &value, sizeof value) == 0;
}

Descriptor make_socket(int family, const std::string& attempt) {
  Descriptor made(socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  require(static_cast<bool>(made), attempt);
  return made;
}

SocketAddress address_of_path(const std::string& path, const std::string& attempt) {
  const auto address = SocketAddress::of_path(path);
  if (!address) {
    fail(attempt, ENAMETOOLONG);
  }
  return *address;
}

// Takes over a listening socket that the process was given, as by systemd.
Descriptor inherit(int number) {
  const std::string attempt = "cannot listen on descriptor " + std::to_string(number);
  int listening = 0;
  socklen_t size = sizeof listening;
  require(getsockopt(number, SOL_SOCKET, SO_ACCEPTCONN, &listening, &size) == 0, attempt);
  if (listening == 0) {
    throw NetworkError(Kind::Other, attempt, "it is not a listening socket");
  }
  require(fcntl(number, F_SETFL, O_NONBLOCK) == 0 && fcntl(number, F_SETFD, FD_CLOEXEC) == 0,
          attempt);
  return Descriptor(number);
}

Descriptor listen_on_path(const std::string& path) {
  const std::string attempt = "cannot listen on " + path;
  const SocketAddress address = address_of_path(path, attempt);
  if (is_dead_socket(path, address)) {
    unlink(path.c_str());
  }
  Descriptor made = make_socket(AF_UNIX, attempt);
  // Linux creates the file with the socket's own mode. So setting the mode before bind() leaves no
  // moment at which anyone else could open the file.
  require(fchmod(made.get(), S_IRUSR | S_IWUSR) == 0 &&
              bind(made.get(), address.get(), address.size) == 0 &&
              listen(made.get(), SOMAXCONN) == 0,
          attempt);
  return made;
}

Descriptor listen_on(const SocketAddress& address) {
  const std::string attempt = "cannot listen on " + describe(address.endpoint());
  Descriptor made = make_socket(address.family(), attempt);
  require(
      set_option(made.get(), SOL_SOCKET, SO_REUSEADDR, 1) &&
          (address.family() != AF_INET6 || set_option(made.get(), IPPROTO_IPV6, IPV6_V6ONLY, 1)) &&
          bind(made.get(), address.get(), address.size) == 0 && listen(made.get(), SOMAXCONN) == 0,
      attempt);
  return made;
}

// Tries each address in turn, and there must be at least one. If all fail, it throws the last one's
// error.
template <typename Open>
Descriptor open_first(const std::vector<SocketAddress>& addresses, const Open& open) {
  for (std::size_t index = 0;; ++index) {
    try {
      return open(addresses[index]);
    } catch (const NetworkError&) {
      if (index + 1 == addresses.size()) {
        throw;
      }
    }
  }
}

void await(int socket, short events, Deadline deadline, const std::string& attempt) {
  pollfd wanted{.fd = socket, .events = events};
  for (;;) {
    const auto left =
        std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
    if (left.count() <= 0) {
      fail(attempt, ETIMEDOUT);
    }
    if (poll(&wanted, 1, static_cast<int>(std::min<std::int64_t>(left.count(), INT_MAX))) > 0) {
      return;
    }
  }
}

Descriptor connect_to(const SocketAddress& address, Deadline deadline, const std::string& attempt) {
  Descriptor made = make_socket(address.family(), attempt);
  if (connect(made.get(), address.get(), address.size) == 0) {
    return made;
  }
  require(errno == EINPROGRESS, attempt);
  await(made.get(), POLLOUT, deadline, attempt);
  int error = 0;
  socklen_t size = sizeof error;
  require(getsockopt(made.get(), SOL_SOCKET, SO_ERROR, &error, &size) == 0, attempt);
  if (error != 0) {
    fail(attempt, error);
  }
  return made;
}

void send_all(int socket, std::string_view bytes, Deadline deadline, const std::string& attempt) {
  while (!bytes.empty()) {
    await(socket, POLLOUT, deadline, attempt);
    const ssize_t sent = send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    require(sent >= 0 || errno == EAGAIN, attempt);
    bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(sent, 0)));
  }
}

void shake_hands(OpenSocket& open, Tls& tls, Deadline deadline, const std::string& attempt) {
  const int socket = open.descriptor.get();
  std::array<char, kHandshakeReadBytes> buffer{};
  for (ssize_t size = 0;;) {
    const std::string_view cipher(buffer.data(),
                                  static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
    if (tls.decrypt(cipher, open.early_input) == Tls::Status::Failed) {
      throw NetworkError(Kind::Tls, attempt, tls.failure());
    }
    send_all(socket, tls.take_output(), deadline, attempt);
    if (tls.is_established()) {
      return;
    }
    await(socket, POLLIN, deadline, attempt);
    size = recv(socket, buffer.data(), buffer.size(), 0);
    if (size == 0 || (size < 0 && errno != EAGAIN)) {
      throw NetworkError(Kind::Tls, attempt, "the peer hung up during the TLS handshake");
    }
  }
}

}  // namespace

bool is_dead_socket(const std::string& path, const SocketAddress& address) {
  struct stat status{};
  if (lstat(path.c_str(), &status) != 0 || !S_ISSOCK(status.st_mode)) {
    return false;
  }
  const Descriptor probe(socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  return connect(probe.get(), address.get(), address.size) != 0 && errno == ECONNREFUSED;
}

Descriptor open_listening_socket(const ListenRequest& request, Resolver& resolver) {
  if (request.descriptor >= 0) {
    return inherit(request.descriptor);
  }
  if (!request.unix_path.empty()) {
    return listen_on_path(request.unix_path);
  }
  const char* anywhere = request.ipv6 ? "::" : "0.0.0.0";
  return open_first(resolver.addresses_of(request.address.empty() ? anywhere : request.address,
                                          request.port, request.ipv6, kInterfaceLookupTimeout),
                    listen_on);
}

OpenSocket open_outbound_socket(const DialRequest& request, Resolver& resolver) {
  const Deadline deadline = std::chrono::steady_clock::now() + request.timeout;
  OpenSocket open;
  if (!request.unix_path.empty()) {
    const std::string attempt = "cannot connect to " + request.unix_path;
    open.descriptor = connect_to(address_of_path(request.unix_path, attempt), deadline, attempt);
    return open;
  }
  const std::string attempt = "cannot connect to " + describe({request.host, request.port});
  open.descriptor =
      open_first(resolver.addresses_of(request.host, request.port, request.ipv6, request.timeout),
                 [&](const SocketAddress& address) {
                   open.facts.peer = address.endpoint();
                   return connect_to(address, deadline, attempt);
                 });
  open.facts.local = SocketAddress::local_of(open.descriptor.get()).endpoint();
  tune_for_telnet(open.descriptor.get());
  if (request.tls) {
    open.tls = std::make_unique<Tls>(TlsContext::for_client(request.verify), request.host);
    shake_hands(open, *open.tls, deadline, attempt);
    open.tls->describe(open.facts);
  }
  return open;
}

bool apply_keep_alive(int socket, const KeepAlive& settings) {
  return set_option(socket, IPPROTO_TCP, TCP_KEEPIDLE, settings.idle_seconds) &&
         set_option(socket, IPPROTO_TCP, TCP_KEEPINTVL, settings.interval_seconds) &&
         set_option(socket, IPPROTO_TCP, TCP_KEEPCNT, settings.count) &&
         set_option(socket, SOL_SOCKET, SO_KEEPALIVE, settings.enabled ? 1 : 0);
}

void tune_for_telnet(int socket) {
  set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1);
  // Telnet's Synch marks one byte of a command as urgent, and by default the kernel would remove
  // that byte from the stream.
  set_option(socket, SOL_SOCKET, SO_OOBINLINE, 1);
}

}  // namespace mood::net
