#include "server/session/held_output.h"

#include <utility>

#include "db/diagnostics/invariant.h"

namespace mood {

void HeldOutput::touch(const std::shared_ptr<Outlet>& outlet) {
  if (!std::exchange(outlet->is_open_, true)) {
    open_.push_back(outlet.get());
  }
  if (!std::exchange(outlet->is_unmarked_, true)) {
    unmarked_.push_back(outlet);
  }
}

void HeldOutput::keep() {
  for (Outlet* outlet : open_) {
    outlet->keep();
    outlet->is_open_ = false;
  }
  open_.clear();
}

void HeldOutput::drop() {
  for (Outlet* outlet : open_) {
    outlet->drop();
  }
  keep();
}

void HeldOutput::flush() {
  keep();
  if (!unmarked_.empty()) {
    mark_new_output();
  }
  if (!holds_.empty()) {
    release_durable();
  }
}

// If an outlet already has a hold with this mark, that hold is extended. So an outlet has at most
// one hold for each mark, and a store that is stuck does not make the queue grow.
void HeldOutput::mark_new_output() {
  const std::uint64_t mark = gate_.mark();
  // Holds are released from the front, so their marks must never go down.
  MOOD_ASSERT(holds_.empty() || holds_.back().mark <= mark);
  for (std::shared_ptr<Outlet>& outlet : unmarked_) {
    outlet->is_unmarked_ = false;
    const Outlet::Position position = outlet->kept();
    if (outlet->last_hold_ >= first_hold_ &&
        holds_[outlet->last_hold_ - first_hold_].mark == mark) {
      holds_[outlet->last_hold_ - first_hold_].position = position;
    } else {
      outlet->last_hold_ = first_hold_ + holds_.size();
      holds_.push_back({mark, std::move(outlet), position});
    }
  }
  unmarked_.clear();
}

// Every durable hold is released before anything is sent, so that an outlet with several holds
// sends them in one write.
void HeldOutput::release_durable() {
  const std::uint64_t durable = gate_.durable();
  std::size_t count = 0;
  for (; count < holds_.size() && holds_[count].mark <= durable; ++count) {
    holds_[count].outlet->release(holds_[count].position);
  }
  for (; count > 0; --count) {
    holds_.front().outlet->send_released();
    holds_.pop_front();
    ++first_hold_;
  }
}

}  // namespace mood
