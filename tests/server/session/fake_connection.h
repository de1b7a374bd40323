// A connection and a store that a test drives by hand.
#pragma once

#include <memory>
#include <string>
#include <utility>

#include "net/connection.h"
#include "server/session/commit_gate.h"

namespace mood {

struct FakeGate : CommitGate {
  std::uint64_t mark() override { return marked; }
  std::uint64_t durable() const override { return stored; }

  std::uint64_t marked = 0;
  std::uint64_t stored = 0;
};

// The client's end. It outlives the connection that it makes.
struct FakeClient {
  class Connection final : public net::Connection {
   public:
    explicit Connection(FakeClient& client) : client_(client) {}
    ~Connection() override { client_.is_closed = true; }

    void start(net::Receiver& server) override { client_.receiver = &server; }
    void set_reading(bool enabled) override { client_.is_read = enabled; }
    void send(std::string_view bytes) override {
      (client_.is_stalled ? client_.backlog : client_.output) += bytes;
      ++client_.writes;
    }
    std::size_t unsent() const override { return client_.backlog.size(); }
    bool has_peer_finished() const override { return client_.has_finished; }
    const net::ConnectionFacts& facts() const override { return facts_; }
    net::KeepAlive keep_alive() const override { return keep_alive_; }
    bool set_keep_alive(const net::KeepAlive& settings) override {
      keep_alive_ = settings;
      return true;
    }

   private:
    FakeClient& client_;
    net::ConnectionFacts facts_{{"192.0.2.1", 7777}, {"192.0.2.2", 4000}};
    net::KeepAlive keep_alive_;
  };

  std::unique_ptr<net::Connection> connect() { return std::make_unique<Connection>(*this); }
  std::string take() { return std::exchange(output, {}); }
  void catch_up() {
    is_stalled = false;
    output += std::exchange(backlog, {});
    receiver->drained();
  }

  net::Receiver* receiver = nullptr;
  std::string output;
  std::string backlog;
  int writes = 0;
  bool is_stalled = false;
  bool is_read = true;
  bool is_closed = false;
  bool has_finished = false;  // It has stopped sending, which the server may not have read yet.
};

}  // namespace mood
