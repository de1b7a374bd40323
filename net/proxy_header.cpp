#include "net/proxy_header.h"

#include <arpa/inet.h>

#include <array>
#include <charconv>
#include <climits>
#include <vector>

#include "net/address.h"

namespace mood::net {
namespace {

using namespace std::string_view_literals;
using Status = ProxyHeader::Status;

// Version 1 is a line of text.
constexpr auto kTextSignature = "PROXY "sv;
constexpr std::size_t kLongestText = 107;
constexpr std::size_t kTextFields = 6;

// Version 2 is binary: a fixed part, which ends with the length of the rest, and then the client's
// address, the server's address, the client's port and the server's port.
constexpr auto kBinarySignature = "\r\n\r\n\0\r\nQUIT\n"sv;
constexpr std::size_t kCommandOffset = 12;
constexpr std::size_t kFamilyOffset = 13;
constexpr std::size_t kLengthOffset = 14;
constexpr std::size_t kFixedSize = 16;
constexpr char kLocalCommand = 0x20;
constexpr char kProxyCommand = 0x21;
constexpr char kTcpOverIpv4 = 0x11;
constexpr char kTcpOverIpv6 = 0x21;
constexpr std::size_t kPortSize = 2;
// The high half of the byte at kFamilyOffset is the family, and the low half the transport.
constexpr unsigned kHalfByteValues = 16;
constexpr unsigned kLastFamily = 3;     // After unspecified, IPv4 and IPv6 comes Unix.
constexpr unsigned kLastTransport = 2;  // After unspecified and stream comes datagram.

std::vector<std::string> fields_of(std::string_view line) {
  std::vector<std::string> fields(1);
  for (const char byte : line) {
    if (byte == ' ') {
      fields.emplace_back();
    } else {
      fields.back() += byte;
    }
  }
  return fields;
}

std::optional<Endpoint> text_endpoint(const std::string& address, const std::string& port,
                                      int family) {
  std::uint16_t number = 0;
  const char* end = port.data() + port.size();
  const auto parsed = std::from_chars(port.data(), end, number);
  const auto socket_address = SocketAddress::parse(address, number);
  const bool is_padded = port.size() > 1 && port.front() == '0';
  if (parsed.ec != std::errc() || parsed.ptr != end || is_padded || !socket_address ||
      socket_address->family() != family) {
    return std::nullopt;
  }
  return socket_address->endpoint();
}

// PROXY (TCP4 | TCP6) client server client-port server-port CRLF, or PROXY UNKNOWN anything CRLF
ProxyHeader parse_text(std::string_view bytes) {
  bytes = bytes.substr(0, kLongestText);
  const std::size_t end = bytes.find_first_of("\r\n");
  if (end == std::string_view::npos || bytes.substr(end) == "\r") {
    return {bytes.size() < kLongestText ? Status::Incomplete : Status::Invalid};
  }
  if (!bytes.substr(end).starts_with("\r\n")) {
    return {};
  }
  const std::vector<std::string> fields = fields_of(bytes.substr(0, end));
  ProxyHeader header{Status::Complete, end + 2};
  if (fields[1] == "UNKNOWN") {
    return header;
  }
  if (fields.size() != kTextFields || (fields[1] != "TCP4" && fields[1] != "TCP6")) {
    return {};
  }
  const int family = fields[1] == "TCP4" ? AF_INET : AF_INET6;
  header.client = text_endpoint(fields[2], fields[4], family);
  header.server = text_endpoint(fields[3], fields.back(), family);
  return header.client && header.server ? header : ProxyHeader{};
}

std::uint16_t big_endian(std::string_view bytes) {
  return static_cast<std::uint16_t>(static_cast<unsigned char>(bytes[0]) << CHAR_BIT |
                                    static_cast<unsigned char>(bytes[1]));
}

Endpoint binary_endpoint(const char* address, std::string_view port, int family) {
  std::array<char, INET6_ADDRSTRLEN> text{};
  inet_ntop(family, address, text.data(), text.size());
  return SocketAddress::parse(text.data(), big_endian(port)).value_or(SocketAddress()).endpoint();
}

bool is_assigned(char carrier) {
  const auto code = static_cast<unsigned char>(carrier);
  return code / kHalfByteValues <= kLastFamily && code % kHalfByteValues <= kLastTransport;
}

ProxyHeader parse_binary(std::string_view bytes) {
  if (bytes.size() < kFixedSize) {
    return {Status::Incomplete};
  }
  const char command = bytes[kCommandOffset];
  const char carrier = bytes[kFamilyOffset];
  // The protocol says to ignore the family of a LOCAL header.
  if (command != kLocalCommand && (command != kProxyCommand || !is_assigned(carrier))) {
    return {};
  }
  ProxyHeader header{Status::Complete, kFixedSize + big_endian(bytes.substr(kLengthOffset))};
  if (bytes.size() < header.size) {
    return {Status::Incomplete};
  }
  if (command == kLocalCommand || (carrier != kTcpOverIpv4 && carrier != kTcpOverIpv6)) {
    return header;
  }
  const int family = carrier == kTcpOverIpv4 ? AF_INET : AF_INET6;
  const std::size_t width = family == AF_INET ? sizeof(in_addr) : sizeof(in6_addr);
  if (header.size < kFixedSize + (2 * (width + kPortSize))) {
    return {};
  }
  const std::string_view ports = bytes.substr(kFixedSize + (2 * width));
  header.client = binary_endpoint(&bytes[kFixedSize], ports, family);
  header.server = binary_endpoint(&bytes[kFixedSize + width], ports.substr(kPortSize), family);
  return header;
}

}  // namespace

ProxyHeader parse_proxy_header(std::string_view bytes) {
  if (bytes.starts_with(kTextSignature)) {
    return parse_text(bytes);
  }
  if (bytes.starts_with(kBinarySignature)) {
    return parse_binary(bytes);
  }
  const bool may_follow = kTextSignature.starts_with(bytes) || kBinarySignature.starts_with(bytes);
  return {may_follow ? Status::Incomplete : Status::Invalid};
}

}  // namespace mood::net
