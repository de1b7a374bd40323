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
  // Small enough that one client's burst is soon over.
  static constexpr std::size_t kReadBytes = 16'384;

  explicit Switchboard(EventLoop& event_loop);
  ~Switchboard();

  // Keeps the wire of a destroyed connection until the peer has read all and hung up, or some
  // seconds have passed. Closing sooner could reset it, and lose its last lines.
  void linger(std::shared_ptr<Wire> wire);
  bool is_draining() const;

  EventLoop& loop;
  // Since there is one, an idle connection needs no buffer.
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
  const ConnectionFacts& facts() const override { return facts_; }
  KeepAlive keep_alive() const override { return keep_alive_; }
  bool set_keep_alive(const KeepAlive& settings) override;

  // For whoever did the handshakes. The next receiver gets `early_input` first.
  void hand_over(ConnectionFacts facts, std::unique_ptr<Tls> tls, std::string early_input);
  // Its destruction will free the descriptor at once.
  void forgo_lingering() { lingers_ = false; }

  std::unique_ptr<ConnectionCounts::Seat> seat;

 private:
  Switchboard& switchboard_;
  std::shared_ptr<Wire> wire_;
  ConnectionFacts facts_;
  KeepAlive keep_alive_;
  bool lingers_ = true;
};

}  // namespace mood::net
