#include "net/address.h"

#include <arpa/inet.h>
#include <netinet/in.h>
#include <sys/un.h>

#include <charconv>
#include <climits>
#include <cstring>

namespace mood::net {
namespace {

using Bytes = std::array<unsigned char, AddressRange::kBytes>;

// An IPv4 address is mapped into IPv6 as ::ffff:a.b.c.d, so its own four bytes come after these.
constexpr std::size_t kMappedPrefixBytes = 12;
constexpr std::size_t kSubnetBytes = 8;  // A /64.

bool is_ipv6(const std::string& address) {
  return address.find(':') != std::string::npos;
}

std::optional<Bytes> bytes_of(const std::string& address) {
  const std::string mapped = is_ipv6(address) ? address : "::ffff:" + address;
  Bytes bytes{};
  if (mapped.find('\0') != std::string::npos ||
      inet_pton(AF_INET6, mapped.c_str(), bytes.data()) != 1) {
    return std::nullopt;
  }
  return bytes;
}

std::string text_of(int family, const void* bytes) {
  std::array<char, INET6_ADDRSTRLEN> text{};
  inet_ntop(family, bytes, text.data(), text.size());
  return text.data();
}

template <typename Specific>
SocketAddress general(const Specific& specific) {
  SocketAddress address;
  std::memcpy(&address.storage, &specific, sizeof specific);
  address.size = sizeof specific;
  return address;
}

template <typename Specific>
Specific specific_of(const SocketAddress& address) {
  Specific specific{};
  std::memcpy(&specific, &address.storage, sizeof specific);
  return specific;
}

}  // namespace

std::optional<SocketAddress> SocketAddress::parse(const std::string& address, std::uint16_t port) {
  const auto bytes = bytes_of(address);
  if (!bytes) {
    return std::nullopt;
  }
  if (is_ipv6(address)) {
    sockaddr_in6 six{.sin6_family = AF_INET6, .sin6_port = htons(port)};
    std::memcpy(&six.sin6_addr, bytes->data(), sizeof six.sin6_addr);
    return general(six);
  }
  sockaddr_in four{.sin_family = AF_INET, .sin_port = htons(port)};
  std::memcpy(&four.sin_addr, bytes->data() + kMappedPrefixBytes, sizeof four.sin_addr);
  return general(four);
}

std::optional<SocketAddress> SocketAddress::of_path(const std::string& path) {
  sockaddr_un local{.sun_family = AF_UNIX};
  if (path.size() >= sizeof local.sun_path) {
    return std::nullopt;
  }
  path.copy(local.sun_path, path.size());
  return general(local);
}

SocketAddress SocketAddress::local_of(int socket) {
  SocketAddress address;
  getsockname(socket, address.get(), &address.size);
  return address;
}

Endpoint SocketAddress::endpoint() const {
  if (family() == AF_INET) {
    const auto four = specific_of<sockaddr_in>(*this);
    return {text_of(AF_INET, &four.sin_addr), ntohs(four.sin_port)};
  }
  if (family() != AF_INET6) {
    return {};
  }
  const auto six = specific_of<sockaddr_in6>(*this);
  if (IN6_IS_ADDR_V4MAPPED(&six.sin6_addr)) {
    return {text_of(AF_INET, &six.sin6_addr.s6_addr[kMappedPrefixBytes]), ntohs(six.sin6_port)};
  }
  return {text_of(AF_INET6, &six.sin6_addr), ntohs(six.sin6_port)};
}

std::optional<AddressRange> AddressRange::parse(const std::string& text) {
  const std::size_t slash = text.find('/');
  const auto bytes = bytes_of(text.substr(0, slash));
  if (!bytes) {
    return std::nullopt;
  }
  const std::size_t implied_bits = is_ipv6(text) ? 0 : kMappedPrefixBytes * CHAR_BIT;
  const std::size_t most_bits = (kBytes * CHAR_BIT) - implied_bits;
  std::size_t bits = most_bits;
  if (slash != std::string::npos) {
    const char* end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data() + slash + 1, end, bits);
    if (parsed.ec != std::errc() || parsed.ptr != end || bits > most_bits) {
      return std::nullopt;
    }
  }
  AddressRange range;
  range.bytes_ = *bytes;
  range.prefix_bits_ = implied_bits + bits;
  return range;
}

bool AddressRange::contains(const std::string& address) const {
  const auto bytes = bytes_of(address);
  const std::size_t whole = prefix_bits_ / CHAR_BIT;
  const std::size_t spare = prefix_bits_ % CHAR_BIT;
  return bytes && std::memcmp(bytes->data(), bytes_.data(), whole) == 0 &&
         (spare == 0 || (((*bytes)[whole] ^ bytes_[whole]) >> (CHAR_BIT - spare)) == 0);
}

std::string client_key(const std::string& address) {
  auto bytes = is_ipv6(address) ? bytes_of(address) : std::nullopt;
  if (!bytes) {
    return address;
  }
  std::memset(bytes->data() + kSubnetBytes, 0, bytes->size() - kSubnetBytes);
  return text_of(AF_INET6, bytes->data());
}

std::string describe(const Endpoint& endpoint) {
  const std::string host = endpoint.is_ipv6() ? "[" + endpoint.address + "]" : endpoint.address;
  return host + ":" + std::to_string(endpoint.port);
}

}  // namespace mood::net
