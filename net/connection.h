// A stream of bytes to and from one peer, whatever carries it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace mood::net {

// For a Unix socket, the address is empty.
struct Endpoint {
  bool is_ipv6() const { return address.find(':') != std::string::npos; }

  std::string address;  // Numeric, never a host name.
  std::uint16_t port = 0;
};

// The two ends of a connection, and how it is encrypted.
struct ConnectionFacts {
  Endpoint local;
  Endpoint peer;  // Behind a trusted proxy, this is the client that the PROXY header named.
  // Both are empty without TLS.
  std::string tls_version;
  std::string tls_cipher;
};

// TCP keep-alive: after `idle_seconds` of silence the kernel probes the peer every
// `interval_seconds`, and drops the connection when `count` probes go unanswered.
struct KeepAlive {
  static constexpr int kDefaultIdleSeconds = 300;
  static constexpr int kDefaultIntervalSeconds = 120;
  static constexpr int kDefaultCount = 5;

  bool enabled = false;
  int idle_seconds = kDefaultIdleSeconds;
  int interval_seconds = kDefaultIntervalSeconds;
  int count = kDefaultCount;
};

// Is told what happens on a connection. Its functions are called from the event loop, never from
// inside one of Connection's functions, and any of them may destroy the connection.
class Receiver {
 public:
  virtual ~Receiver() = default;
  // `bytes` is valid only during the call.
  virtual void received(std::string_view bytes) = 0;
  // Connection::unsent() has come back down to zero.
  virtual void drained() {}
  // The peer has stopped sending, or the connection broke. Only drained() can be called after this.
  virtual void closed() = 0;
};

// Destroying a Connection closes it, after its unsent output has had a few seconds to leave.
class Connection {
 public:
  virtual ~Connection() = default;

  // Begins passing input to `receiver`. Nothing is read before this call.
  virtual void start(Receiver& receiver) = 0;
  // While reading is off, the peer's bytes wait in the kernel, and once the kernel's buffers are
  // full the peer cannot send any more.
  virtual void set_reading(bool enabled) = 0;

  // Writes at once, and buffers whatever the kernel does not take. That buffer has no limit, so the
  // caller must watch its size, which unsent() gives.
  virtual void send(std::string_view bytes) = 0;
  virtual std::size_t unsent() const = 0;

  // Whether the peer is known to have stopped sending. That can be so long before the receiver is
  // told closed(), which waits until all the peer's bytes have been read.
  virtual bool has_peer_finished() const { return false; }

  virtual const ConnectionFacts& facts() const = 0;
  virtual KeepAlive keep_alive() const = 0;
  // Returns false if the operating system refuses the settings.
  virtual bool set_keep_alive(const KeepAlive& settings) = 0;
};

}  // namespace mood::net
