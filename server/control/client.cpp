#include "server/control/client.h"

#include <sys/socket.h>
#include <sys/time.h>

#include <array>
#include <cerrno>

#include "db/value/map.h"
#include "net/address.h"
#include "net/descriptor.h"
#include "server/control/messages.h"
#include "server/control/socket_path.h"
#include "server/process/failure.h"

namespace mood::control {
namespace {

constexpr std::size_t kReadBytes = 65'536;

[[noreturn]] void fail(const std::string& path) {
  if (errno == EAGAIN) {
    throw Failure("the server at " + path + " did not answer in time");
  }
  throw Failure("no server answers at " + path, errno);
}

net::Descriptor connect_to(const std::string& path, std::optional<Int> timeout_seconds) {
  const SocketPath short_path(path);
  const auto address = net::SocketAddress::of_path(short_path.usable());
  if (!address) {
    errno = ENAMETOOLONG;
    fail(path);
  }
  net::Descriptor made(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const timeval limit{.tv_sec = timeout_seconds.value_or(0)};
  if (!made || setsockopt(made.get(), SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit) != 0 ||
      setsockopt(made.get(), SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit) != 0 ||
      connect(made.get(), address->get(), address->size) != 0) {
    fail(path);
  }
  return made;
}

void send_all(int socket, std::string_view bytes, const std::string& path) {
  while (!bytes.empty()) {
    const ssize_t sent = send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(sent));
    } else if (errno != EINTR) {
      fail(path);
    }
  }
}

std::string receive_line(int socket, const std::string& path) {
  std::string line;
  std::array<char, kReadBytes> buffer{};
  while (!line.ends_with('\n') && line.size() <= kMostMessageBytes) {
    const ssize_t size = recv(socket, buffer.data(), buffer.size(), 0);
    if (size > 0) {
      line.append(buffer.data(), static_cast<std::size_t>(size));
    } else if (size == 0) {
      throw Failure("the server at " + path + " went away without answering");
    } else if (errno != EINTR) {
      fail(path);
    }
  }
  return line.substr(0, line.find('\n'));
}

}  // namespace

Value ask(const std::string& socket_path, std::string_view method, const Value& params,
          std::optional<Int> timeout_seconds) {
  const net::Descriptor socket = connect_to(socket_path, timeout_seconds);
  send_all(socket.get(), request_line("1", method, params), socket_path);
  const Message answer = read_message(receive_line(socket.get(), socket_path), Text());
  if (answer.fault) {
    throw Failure(std::string("cannot read the server's answer: ") + answer.fault->what());
  }
  if (answer.kind == Message::Kind::Result) {
    return answer.body;
  }
  const auto code = static_cast<ErrorCode>(member(answer.body, "code", Type::Int).as_int());
  const std::string message(member(answer.body, "message", Type::Str).view());
  const Value* data = answer.body.as_map().find("data");
  throw RpcError(code, message, data != nullptr ? *data : Value::none());
}

const Value& member(const Value& map, std::string_view name, Type type) {
  const Value* value = map.is(Type::Map) ? map.as_map().find(name) : nullptr;
  if (value == nullptr || !value->is(type)) {
    throw Failure("the server's answer lacks `" + std::string(name) + '`');
  }
  return *value;
}

}  // namespace mood::control
