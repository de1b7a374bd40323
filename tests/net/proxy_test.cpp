#include <string>

#include "net/address.h"
#include "net/proxy_header.h"
#include "tests/support/catch.h"

namespace mood::net {
namespace {

using namespace std::string_literals;
using Status = ProxyHeader::Status;

std::string binary(const std::string& rest) {
  return "\r\n\r\n\0\r\nQUIT\n"s + rest;
}

// Checks too that no part of the header is mistaken for all of it.
std::string client_in(const std::string& header) {
  for (std::size_t size = 0; size < header.size(); ++size) {
    REQUIRE(parse_proxy_header(header.substr(0, size)).status == Status::Incomplete);
  }
  const ProxyHeader parsed = parse_proxy_header(header + "look\r\n");
  REQUIRE(parsed.status == Status::Complete);
  REQUIRE(parsed.size == header.size());
  return parsed.client ? describe(*parsed.client) : "none";
}

bool in_range(const std::string& range, const std::string& address) {
  const auto parsed = AddressRange::parse(range);
  return parsed && parsed->contains(address);
}

TEST_CASE("a text header names the client") {
  CHECK(client_in("PROXY TCP4 192.0.2.1 192.0.2.2 4000 7777\r\n") == "192.0.2.1:4000");
  CHECK(client_in("PROXY TCP6 2001:DB8:0::1 ::1 4000 7777\r\n") == "[2001:db8::1]:4000");
  CHECK(client_in("PROXY UNKNOWN whatever\r\n") == "none");
}

TEST_CASE("a binary header names the client, and its extensions are skipped") {
  CHECK(client_in(binary("\x21\x11\0\x0F\xC0\0\x02\x01\xC0\0\x02\x02\x0F\xA0\x1E\x61\x04\0\0"s)) ==
        "192.0.2.1:4000");
  const std::string loopback = std::string(15, '\0') + "\x01";
  CHECK(client_in(binary("\x21\x21\0\x24"s + loopback + loopback + "\x0F\xA0\x1E\x61")) ==
        "[::1]:4000");
  CHECK(client_in(binary("\x20\0\0\0"s)) == "none");
}

TEST_CASE("a malformed header is invalid") {
  for (const std::string& bytes :
       {"connect Wizard\r\n"s, "PROXY \r\n"s, "PROXY TCP4 example.org 192.0.2.2 1 2\r\n"s,
        "PROXY TCP4 ::1 ::1 1 2\r\n"s, "PROXY TCP4 192.0.2.1 192.0.2.2 65536 2\r\n"s,
        "PROXY TCP4 192.0.2.1 192.0.2.2 1\r\n"s, "PROXY " + std::string(101, 'x'),
        binary("\x31\x11\0\0"s), binary("\x21\x11\0\x02xy"s)}) {
    CHECK(parse_proxy_header(bytes).status == Status::Invalid);
  }
}

TEST_CASE("a text header has one form of line ending, and of port") {
  for (const char* bytes :
       {"PROXY UNKNOWN\nlook\r\n", "PROXY UNKNOWN\rlook\r\n",
        "PROXY TCP4 192.0.2.1 192.0.2.2 1 2\n", "PROXY TCP4 192.0.2.1 192.0.2.2 01 2\r\n",
        "PROXY TCP4 192.0.2.1 192.0.2.2 1 +2\r\n", "PROXY TCP4 192.0.2.01 192.0.2.2 1 2\r\n",
        "PROXY TCP4  192.0.2.1 192.0.2.2 1 2\r\n", "PROXY UDP4 192.0.2.1 192.0.2.2 1 2\r\n",
        "PROXY UNKNOWNS\r\n"}) {
    CHECK(parse_proxy_header(bytes).status == Status::Invalid);
  }
  CHECK(client_in("PROXY TCP4 192.0.2.1 192.0.2.2 0 0\r\n") == "192.0.2.1:0");
  CHECK(client_in("PROXY UNKNOWN " + std::string(91, 'x') + "\r\n") == "none");
}

TEST_CASE("a binary header takes only assigned versions, commands, families and transports") {
  const std::string assigned = "\x00\x01\x02\x10\x11\x12\x20\x21\x22\x30\x31\x32"s;
  const std::string addresses = "\0\xD8"s + std::string(216, '\x01');
  const auto is_taken = [&](char command, char carrier) {
    return parse_proxy_header(binary(std::string{command, carrier} + addresses)).status ==
           Status::Complete;
  };
  for (int code = 0; code < 256; ++code) {
    const auto byte = static_cast<char>(code);
    CAPTURE(code);
    CHECK(is_taken('\x21', byte) == (assigned.find(byte) != std::string::npos));
    CHECK(is_taken(byte, '\x11') == (code == 0x20 || code == 0x21));
    CHECK(is_taken('\x20', byte));
  }
}

TEST_CASE("a range holds the addresses under its prefix") {
  CHECK(in_range("10.0.0.0/9", "10.127.0.1"));
  CHECK_FALSE(in_range("10.0.0.0/9", "10.128.0.1"));
  CHECK(in_range("127.0.0.1", "127.0.0.1"));
  CHECK_FALSE(in_range("127.0.0.1", "127.0.0.2"));
  CHECK(in_range("fd00::/8", "fd12::1"));
  CHECK_FALSE(in_range("0.0.0.0/0", "::1"));
  for (const char* bad : {"localhost", "10.0.0.0/33", "10.0.0.0/", "::/129", ""}) {
    CHECK_FALSE(AddressRange::parse(bad).has_value());
  }
}

TEST_CASE("an IPv6 client is known by its subnet") {
  CHECK(client_key("2001:db8::1") == client_key("2001:db8::ffff:2"));
  CHECK(client_key("2001:db8::1") != client_key("2001:db8:0:1::1"));
  CHECK(client_key("192.0.2.1") != client_key("192.0.2.2"));
}

}  // namespace
}  // namespace mood::net
