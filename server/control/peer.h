// One control connection: its lines in, served in turn with players' input, and its lines out.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "net/connection.h"
#include "net/event_loop.h"
#include "server/control/messages.h"
#include "server/control/workers.h"
#include "vm/tasks/state/connections.h"

namespace mood {
class CommitGate;
}

namespace mood::control {

class Peer;

class LineHandler {
 public:
  virtual ~LineHandler() = default;
  // Between tasks.
  virtual void handle(Peer& peer, std::string_view line) = 0;
};

// Its owner destroys it, between tasks, once it is_done(). Tasks hold it weakly.
class Peer final : public WorkerLink,
                   public std::enable_shared_from_this<Peer>,
                   private InputSource,
                   private net::Receiver {
 public:
  struct Needs {
    net::EventLoop& loop;
    Scheduler& scheduler;
    CommitGate& gate;
    Workers& workers;
    LineHandler& handler;
  };

  Peer(Needs needs, std::unique_ptr<net::Connection> connection, bool trusted);
  ~Peer() override;

  bool is_trusted() const { return trusted_; }
  void trust();
  const net::Endpoint& address() const { return connection_->facts().peer; }

  // These answer the message that is being handled. An empty line is no answer.
  void answer_now(std::string_view line);
  void answer_after_commit(std::string line);
  void send_after_commit(std::string line) override;
  bool is_congested() const override;
  // Answers a request with an error, unless it is a notification. A stranger is then dropped.
  void refuse(const MessageId& id, const RpcError& error);

  // A request whose task goes on is open until it is answered. Throws RpcError if too many are.
  std::uint64_t open_request(MessageId id);
  void close_request(std::uint64_t handle, std::string answer);
  void refuse_open_requests(const RpcError& error);

  // Between tasks: sends what is durable.
  void flush();
  // Whether it has sent its last line. It may still be waiting for answers, or be long gone.
  bool has_left() const { return has_left_; }
  bool is_done() const;

 private:
  struct Held {
    std::string line;
    std::optional<std::uint64_t> mark;
  };

  // The answers of a batch, which leave as one line when nothing is awaited.
  struct Batch {
    std::string answers;
    std::size_t awaited = 1;  // Its open requests, and one more until its last member is served.
  };

  struct OpenRequest {
    MessageId id;
    std::shared_ptr<Batch> batch;
  };

  void received(std::string_view bytes) override;
  void drained() override { ask_for_turn(); }
  void closed() override;
  bool serve() override;

  bool serve_line();
  void serve_member();
  void end_batch();
  void gather(Batch& batch, std::string_view line);
  void count_off(Batch& batch);
  bool has_room_for(std::string_view line);
  void ask_for_turn();
  void drop();
  std::size_t backlog() const { return held_bytes_ + connection_->unsent(); }

  Needs use_;
  std::unique_ptr<net::Connection> connection_;
  net::Timer stranger_deadline_;
  std::string input_;
  std::size_t line_start_ = 0;
  std::size_t scanned_ = 0;  // No newline lies from line_start_ up to here.
  std::deque<Held> held_;
  std::size_t held_bytes_ = 0;
  std::shared_ptr<Batch> batch_;  // The one that is being served, a member in each turn.
  std::deque<std::string> members_;
  std::size_t gathered_bytes_ = 0;
  std::map<std::uint64_t, OpenRequest> open_;
  std::uint64_t last_handle_ = 0;
  bool trusted_;
  bool skipping_ = false;  // The rest of a line that is too long.
  bool input_ended_ = false;
  bool dropped_ = false;
  bool has_left_ = false;
};

}  // namespace mood::control
