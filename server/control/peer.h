// One control connection: splits its input into lines, which the scheduler serves in turn with
// players' input, and holds its output until the changes before it are durable.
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

// What a peer hands each message to. Methods implements it.
class LineHandler {
 public:
  virtual ~LineHandler() = default;
  // It is called only between tasks.
  virtual void handle(Peer& peer, std::string_view line) = 0;
};

// Its Entrance destroys it, between tasks, once it is_done() or to make room. The tasks that it
// started hold only weak pointers to it.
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

  // These two answer the message that is being handled, either at once or when the changes so far
  // are durable. Within a batch, both add to the batch's answer. An empty line sends nothing.
  void answer_now(std::string_view line);
  void answer_after_commit(std::string line);
  void send_after_commit(std::string line) override;
  bool is_congested() const override;
  // Answers a request with an error, unless it is a notification. A stranger is then dropped.
  void refuse(const MessageId& id, const RpcError& error);

  // A request is open until the task or the kill that it began ends. open_request() returns the
  // handle to give close_request() with the answer. It throws RpcError if too many requests are
  // open.
  std::uint64_t open_request(MessageId id);
  void close_request(std::uint64_t handle, std::string answer);
  void refuse_open_requests(const RpcError& error);

  // Gives new output its mark, and sends the output that is durable. Call it only between tasks.
  void flush();
  // Whether the peer's last line has been served, or the peer has been dropped. The client may
  // still be waiting for answers, or may be long gone.
  bool has_left() const { return has_left_; }
  // Whether it has left and nothing remains to be sent to it, so that it can be destroyed.
  bool is_done() const;

 private:
  // A line of output that waits until its mark is durable. It has no mark until the next flush().
  struct Held {
    std::string line;
    std::optional<std::uint64_t> mark;
  };

  // The answers to a batch so far. They are sent as one line when `awaited` reaches 0.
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
  // Adds one answer to the batch's array.
  void gather(Batch& batch, std::string_view line);
  // Notes that one thing that the batch awaited is done, and sends its answers after the last.
  void count_off(Batch& batch);
  bool has_room_for(std::string_view line);
  void ask_for_turn();
  // Gives up on the peer: discards its held output, and serves no more of its input.
  void drop();
  std::size_t backlog() const { return held_bytes_ + connection_->unsent(); }

  Needs use_;
  std::unique_ptr<net::Connection> connection_;
  net::Timer stranger_deadline_;
  std::string input_;
  std::size_t line_start_ = 0;
  // `input_` has no newline from `line_start_` up to here, so the search for one resumes here.
  std::size_t scanned_ = 0;
  std::deque<Held> held_;
  std::size_t held_bytes_ = 0;
  // The batch that is being served, one member in each turn, and its members that are still to
  // come.
  std::shared_ptr<Batch> batch_;
  std::deque<std::string> members_;
  std::size_t gathered_bytes_ = 0;  // The size of the answers in unfinished batches.
  std::map<std::uint64_t, OpenRequest> open_;
  std::uint64_t last_handle_ = 0;
  bool trusted_;
  bool skipping_ = false;  // Whether the rest of an overlong line is being discarded.
  bool input_ended_ = false;
  bool dropped_ = false;
  bool has_left_ = false;
};

}  // namespace mood::control
