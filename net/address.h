// Socket addresses, in the system's form and in text, and ranges of them.
#pragma once

#include <sys/socket.h>

#include <array>
#include <optional>
#include <string>

#include "net/connection.h"

namespace mood::net {

struct SocketAddress {
  // Returns nothing unless `address` is a numeric IPv4 or IPv6 address. Names are not looked up.
  static std::optional<SocketAddress> parse(const std::string& address, std::uint16_t port = 0);
  // The address of a Unix socket, or nothing if the path is too long.
  static std::optional<SocketAddress> of_path(const std::string& path);
  static SocketAddress local_of(int socket);

  sockaddr* get() { return reinterpret_cast<sockaddr*>(&storage); }
  const sockaddr* get() const { return reinterpret_cast<const sockaddr*>(&storage); }
  int family() const { return storage.ss_family; }
  // An IPv4 client of a dual-stack socket is shown as IPv4.
  Endpoint endpoint() const;

  sockaddr_storage storage{};
  socklen_t size = sizeof(sockaddr_storage);
};

// A range of addresses, written as "10.0.0.0/8", "fd00::/8", or a single address.
class AddressRange {
 public:
  static constexpr std::size_t kBytes = 16;

  static std::optional<AddressRange> parse(const std::string& text);
  bool contains(const std::string& address) const;

 private:
  std::array<unsigned char, kBytes> bytes_{};  // IPv4 is mapped into IPv6.
  std::size_t prefix_bits_ = 0;
};

// The key under which a client's connections are counted: an IPv4 address itself, or an IPv6
// address's /64, since one client can be expected to have every address in that.
std::string client_key(const std::string& address);

// Formats an endpoint as "127.0.0.1:7777" or "[::1]:7777".
std::string describe(const Endpoint& endpoint);

}  // namespace mood::net
