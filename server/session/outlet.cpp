#include "server/session/outlet.h"

#include <algorithm>
#include <utility>

#include "db/value/allocation.h"

namespace mood {
namespace {

// The connection is given about this much at a time, because lines that it has been given can no
// longer be discarded to make room for newer ones.
constexpr std::size_t kBatchBytes = 65'536;
constexpr std::size_t kLongBatchBytes = 1'048'576;
// How many bytes of empty buffer an idle outlet may keep for its next lines.
constexpr std::size_t kIdleCapacity = 1024;

std::string overflow_notice(std::size_t lines) {
  return "\r\n>> Network buffer overflow: " + std::to_string(lines) +
         (lines == 1 ? " line of output to you has" : " lines of output to you have") +
         " been lost <<\r\n";
}

}  // namespace

Outlet::Outlet(std::unique_ptr<net::Connection> connection) : connection_(std::move(connection)) {
  connection_->start(*this);
}

Outlet::~Outlet() {
  while (sent_ < released_ || !long_batch_left_.empty()) {
    send_batch();
  }
}

bool Outlet::add(std::string_view text, std::string_view ending, std::size_t limit,
                 bool may_discard) {
  const std::size_t size = text.size() + ending.size();
  if (size == 0) {
    return true;
  }
  const auto would_pass = [&](std::size_t room) {
    return sent_ != end() && end() - sent_ + size > room;
  };
  if (would_pass(limit)) {
    const bool is_behind = unsent() != 0;
    if (!may_discard && (is_behind || would_pass(limit + kHeldAllowance))) {
      return false;
    }
    // Released lines that the client has not taken get only the limit. Once there are none, what is
    // left is waiting for its commit, and gets the allowance too.
    while (would_pass(sent_ < released_ ? limit : limit + kHeldAllowance)) {
      discard_oldest();
    }
    reclaim();
  }
  // Appending the ending must not be what makes a long line's buffer grow, and so be copied.
  if (size > kBatchBytes && bytes_.size() + size > bytes_.capacity()) {
    bytes_.reserve(bytes_.size() + size);
  }
  // A little output is freed as soon as it has been sent, so its task does not count as keeping it.
  const bool is_little = bytes_.size() + size <= kBatchBytes;
  const std::int64_t live = allocation_meter.live;
  bytes_.append(text).append(ending);
  line_ends_.push_back(end());
  if (is_little) {
    allocation_meter.live = live;
  }
  burst_ = burst_ + size > limit ? size : burst_ + size;
  return true;
}

std::size_t Outlet::bytes_to_add(std::size_t size) const {
  return size + (bytes_.size() + size > bytes_.capacity() ? bytes_.size() : 0);
}

std::size_t Outlet::buffered() const {
  return unsent() + (released_ - sent_) + burst_;
}

void Outlet::keep() {
  kept_ = end();
  burst_ = 0;
}

void Outlet::drop() {
  const bool drops_most = end() - kept_ > std::max<std::size_t>(kBatchBytes, kept_ - base_);
  bytes_.resize(kept_ - base_);
  if (drops_most) {
    bytes_.shrink_to_fit();
  }
  while (line_ends_.size() > first_line_ && line_ends_.back() > kept_) {
    line_ends_.pop_back();
  }
  burst_ = 0;
}

void Outlet::release(Position position) {
  released_ = std::max(released_, position);
}

void Outlet::send_released() {
  while ((sent_ < released_ || !long_batch_left_.empty()) && connection_->unsent() == 0) {
    send_batch();
  }
  reclaim();
}

void Outlet::received(std::string_view bytes) {
  if (receiver_ != nullptr) {
    receiver_->received(bytes);
  }
}

void Outlet::closed() {
  if (receiver_ != nullptr) {
    receiver_->closed();
  }
}

void Outlet::discard_oldest() {
  sent_ = line_ends_[first_line_++];
  released_ = std::max(released_, sent_);
  kept_ = std::max(kept_, sent_);
  ++lost_lines_;
}

void Outlet::send_batch() {
  if (!long_batch_left_.empty()) {
    send_part_of_long_batch();
    return;
  }
  if (lost_lines_ != 0) {
    connection_->send(overflow_notice(std::exchange(lost_lines_, 0)));
  }
  const Position start = sent_;
  do {
    sent_ = line_ends_[first_line_++];
  } while (sent_ < released_ && sent_ - start < kBatchBytes);
  const std::string_view batch = std::string_view(bytes_).substr(start - base_, sent_ - start);
  if (batch.size() <= std::max<std::size_t>(kLongBatchBytes, end() - sent_)) {
    connection_->send(batch);
    return;
  }
  long_batch_ = std::exchange(bytes_, bytes_.substr(sent_ - base_));
  long_batch_left_ = std::string_view(long_batch_).substr(start - base_, sent_ - start);
  base_ = sent_;
}

void Outlet::send_part_of_long_batch() {
  const std::string_view part = long_batch_left_.substr(0, kLongBatchBytes);
  long_batch_left_.remove_prefix(part.size());
  connection_->send(part);
  if (long_batch_left_.empty()) {
    std::string().swap(long_batch_);
  }
}

// Removes the sent bytes from the buffer. It does so only when they outnumber the bytes that
// remain, so each byte is moved O(1) times on average.
void Outlet::reclaim() {
  if (sent_ - base_ <= end() - sent_) {
    return;
  }
  bytes_.erase(0, sent_ - base_);
  base_ = sent_;
  line_ends_.erase(line_ends_.begin(),
                   line_ends_.begin() + static_cast<std::ptrdiff_t>(std::exchange(first_line_, 0)));
  if (bytes_.empty() &&
      bytes_.capacity() + (line_ends_.capacity() * sizeof(Position)) > kIdleCapacity) {
    bytes_.shrink_to_fit();
    line_ends_.shrink_to_fit();
  }
}

}  // namespace mood
