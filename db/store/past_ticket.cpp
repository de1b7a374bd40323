#include "db/store/past_ticket.h"

#include <algorithm>
#include <chrono>

#include "db/store/snapshot.h"

namespace mood {

namespace {

constexpr std::chrono::seconds kLongestWaitForMark{60};

}  // namespace

void DurableSignal::announce(std::uint64_t mark) {
  const std::lock_guard lock(mutex_);
  mark_ = std::max(mark_, mark);
  changed_.notify_all();
}

std::unique_ptr<Snapshot> PastTicket::open() const {
  std::unique_lock lock(signal_->mutex_);
  signal_->changed_.wait_for(lock, kLongestWaitForMark,
                             [this] { return signal_->mark_ >= mark_ || *is_cancelled_; });
  if (signal_->mark_ < mark_ || *is_cancelled_) {
    throw StoreError("the history cannot be read until the latest changes have been stored");
  }
  lock.unlock();
  return std::make_unique<Snapshot>(path_);
}

void PastTicket::cancel() const {
  const std::lock_guard lock(signal_->mutex_);
  *is_cancelled_ = true;
  signal_->changed_.notify_all();
}

}  // namespace mood
