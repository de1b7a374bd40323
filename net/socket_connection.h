// A connection over a real socket, with or without TLS.
#pragma once

#include <array>
#include <memory>
#include <unordered_map>

#include "net/connection_counts.h"
#include "net/event_loop.h"
#include "net/sockets.h"

namespace mood::net {

class Wire;

// What all of a network's connections share.
class Switchboard {
 public:
  // The most that is read from a socket at once. It is small so that one client's burst of input
  // does not keep the others waiting for long.
  static constexpr std::size_t kReadBytes = 16'384;

  explicit Switchboard(EventLoop& event_loop);
  ~Switchboard();

  // Keeps the socket of a destroyed connection open until the peer has read all its output and hung
  // up, or some seconds have passed. Closing sooner could reset the connection, and the peer would
  // lose its last lines.
  void linger(std::shared_ptr<Wire> wire);
  // Whether any lingering socket still has output to send.
  bool is_draining() const;

  EventLoop& loop;
  // Every connection reads into this one buffer, so an idle connection needs none of its own.
  std::array<char, kReadBytes> buffer{};

 private:
  class Lingerer;

  std::unordered_map<const Lingerer*, std::unique_ptr<Lingerer>> lingering_;
};

class SocketConnection final : public Connection {
 public:
  SocketConnection(Switchboard& switchboard, OpenSocket socket);
  ~SocketConnection() override;

  void start(Receiver& receiver) override;
  void set_reading(bool enabled) override;
  void send(std::string_view bytes) override;
  std::size_t unsent() const override;
  bool has_peer_finished() const override;
  const ConnectionFacts& facts() const override { return facts_; }
  KeepAlive keep_alive() const override { return keep_alive_; }
  bool set_keep_alive(const KeepAlive& settings) override;

  // Called by whoever read the PROXY header and did the TLS handshake, to pass on the results. It
  // detaches the current receiver. The next one gets `early_input` before any other input.
  void hand_over(ConnectionFacts facts, std::unique_ptr<Tls> tls, std::string early_input);
  // Makes the destructor close the socket at once, which frees its descriptor.
  void forgo_lingering() { lingers_ = false; }

  // Counts this connection against the network's limits. It is null if they do not apply.
  std::unique_ptr<ConnectionCounts::Seat> seat;

 private:
  Switchboard& switchboard_;
  std::shared_ptr<Wire> wire_;
  ConnectionFacts facts_;
  KeepAlive keep_alive_;
  bool lingers_ = true;
};

}  // namespace mood::net
