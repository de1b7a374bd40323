#include "server/control/peer.h"

#include <chrono>
#include <utility>

#include "server/session/commit_gate.h"
#include "vm/tasks/scheduler.h"

namespace mood::control {
namespace {

constexpr std::size_t kLongestStrangerLine = 4096;
constexpr std::chrono::seconds kStrangerTime{10};
constexpr std::size_t kMostOpenRequests = 1'000;
// A peer with more than this much output unsent is congested: its requests wait or, if it is a
// worker, it gets no new work. Tasks that are already under way can still add to its output.
constexpr std::size_t kCongestedBytes = std::size_t{1} << 20;
constexpr std::size_t kMostUnsentBytes = 4 * kMostMessageBytes;

}  // namespace

Peer::Peer(Needs needs, std::unique_ptr<net::Connection> connection, bool trusted)
    : use_(needs),
      connection_(std::move(connection)),
      stranger_deadline_(needs.loop),
      trusted_(trusted) {
  if (!trusted) {
    stranger_deadline_.start(kStrangerTime, [this] {
      refuse(MessageId(kUnknownId), {ErrorCode::Unauthorised, "no token came in time"});
    });
  }
  connection_->start(*this);
}

Peer::~Peer() {
  use_.scheduler.withdraw(*this);
}

void Peer::trust() {
  trusted_ = true;
  stranger_deadline_.cancel();
}

// Whether the line fits within the limit on unsent output. If it does not, the peer is dropped.
bool Peer::has_room_for(std::string_view line) {
  if (backlog() + gathered_bytes_ + line.size() > kMostUnsentBytes) {
    drop();
  }
  return !dropped_;
}

void Peer::answer_now(std::string_view line) {
  if (batch_) {
    gather(*batch_, line);
  } else if (has_room_for(line)) {
    connection_->send(line);
  }
}

void Peer::answer_after_commit(std::string line) {
  if (batch_) {
    gather(*batch_, line);
  } else {
    send_after_commit(std::move(line));
  }
}

void Peer::send_after_commit(std::string line) {
  if (!line.empty() && has_room_for(line)) {
    held_bytes_ += line.size();
    held_.push_back({std::move(line)});
  }
}

bool Peer::is_congested() const {
  return dropped_ || backlog() > kCongestedBytes;
}

void Peer::refuse(const MessageId& id, const RpcError& error) {
  if (!id.empty()) {
    answer_now(error_line(id, error));
  }
  if (!trusted_) {
    drop();
  }
}

std::uint64_t Peer::open_request(MessageId id) {
  if (open_.size() >= kMostOpenRequests) {
    throw RpcError(ErrorCode::Busy, "too many of this connection's tasks are waiting");
  }
  std::shared_ptr<Batch> batch = id.empty() ? nullptr : batch_;
  if (batch) {
    ++batch->awaited;
  }
  open_.emplace(++last_handle_, OpenRequest{std::move(id), std::move(batch)});
  return last_handle_;
}

void Peer::close_request(std::uint64_t handle, std::string answer) {
  const auto request = open_.extract(handle);
  if (!request) {
    return;
  }
  if (const std::shared_ptr<Batch>& batch = request.mapped().batch) {
    gather(*batch, answer);
    count_off(*batch);
  } else {
    send_after_commit(std::move(answer));
  }
}

void Peer::refuse_open_requests(const RpcError& error) {
  end_batch();
  for (const auto& [handle, request] : std::exchange(open_, {})) {
    if (request.batch) {
      gather(*request.batch, error_line(request.id, error));
      count_off(*request.batch);
    } else {
      refuse(request.id, error);
    }
  }
  flush();
}

void Peer::gather(Batch& batch, std::string_view line) {
  if (!line.empty() && has_room_for(line)) {
    batch.answers += batch.answers.empty() ? '[' : ',';
    batch.answers += line.substr(0, line.size() - 1);
    gathered_bytes_ += line.size();
  }
}

void Peer::count_off(Batch& batch) {
  if (--batch.awaited == 0 && !batch.answers.empty()) {
    gathered_bytes_ -= batch.answers.size();
    send_after_commit(std::move(batch.answers) + "]\n");
  }
}

void Peer::flush() {
  if (held_.empty()) {
    return;
  }
  for (auto held = held_.rbegin(); held != held_.rend() && !held->mark; ++held) {
    held->mark = use_.gate.mark();
  }
  const bool was_congested = is_congested();
  for (; !held_.empty() && held_.front().mark <= use_.gate.durable(); held_.pop_front()) {
    connection_->send(held_.front().line);
    held_bytes_ -= held_.front().line.size();
  }
  if (was_congested && !is_congested()) {
    ask_for_turn();
  }
}

bool Peer::is_done() const {
  return has_left_ && (dropped_ || (open_.empty() && backlog() == 0));
}

void Peer::received(std::string_view bytes) {
  input_ += bytes;
  connection_->set_reading(false);
  ask_for_turn();
}

void Peer::closed() {
  input_ended_ = true;
  input_ += '\n';
  ask_for_turn();
}

void Peer::ask_for_turn() {
  if (!has_left_) {
    use_.scheduler.input_ready(*this);
  }
}

void Peer::drop() {
  dropped_ = true;
  held_.clear();
  held_bytes_ = 0;
  connection_->set_reading(false);
  ask_for_turn();
}

bool Peer::serve() {
  if (!dropped_) {
    // A worker is served even when congested, because it may be blocked in writing an answer, and
    // unable to read until the server has taken that answer.
    if (is_congested() && !use_.workers.is_enrolled(*this)) {
      return false;
    }
    if (batch_) {
      serve_member();
      return true;
    }
    if (serve_line()) {
      return true;
    }
  }
  if (dropped_ || input_ended_) {
    use_.workers.dismiss(*this);
    has_left_ = true;
  } else {
    connection_->set_reading(true);
  }
  return false;
}

// Serves the next line of input. Returns false if no whole line has arrived.
bool Peer::serve_line() {
  const std::size_t end = input_.find('\n', scanned_);
  const std::string_view line = std::string_view(input_).substr(line_start_, end - line_start_);
  if (!skipping_ && line.size() >= (trusted_ ? kMostMessageBytes : kLongestStrangerLine)) {
    skipping_ = true;
    refuse(MessageId(kUnknownId), {ErrorCode::TooLarge, "the line is too long"});
  }
  if (end == std::string::npos) {
    input_.erase(0, skipping_ ? input_.size() : line_start_);
    if (input_.empty()) {
      input_.shrink_to_fit();
    }
    line_start_ = 0;
    scanned_ = input_.size();
    return false;
  }
  line_start_ = scanned_ = end + 1;
  const bool is_blank = line.find_first_not_of(" \t\r") == std::string_view::npos;
  if (std::exchange(skipping_, false) || is_blank) {
    return true;
  }
  if (trusted_) {
    const std::vector<std::string_view> members = members_of_batch(line);
    members_.assign(members.begin(), members.end());
  }
  if (members_.empty()) {
    use_.handler.handle(*this, line);
  } else {
    batch_ = std::make_shared<Batch>();
  }
  return true;
}

void Peer::serve_member() {
  use_.handler.handle(*this, members_.front());
  members_.pop_front();
  if (members_.empty()) {
    end_batch();
  }
}

void Peer::end_batch() {
  members_.clear();
  if (const std::shared_ptr<Batch> batch = std::exchange(batch_, nullptr)) {
    count_off(*batch);
  }
}

}  // namespace mood::control
