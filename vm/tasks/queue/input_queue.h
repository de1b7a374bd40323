// The input sources that have a line ready, the least served first.
#pragma once

#include "vm/tasks/queue/fair_share.h"
#include "vm/tasks/state/connections.h"

namespace mood {

class InputQueue {
 public:
  bool empty() const { return ready_.empty(); }
  std::size_t size() const { return ready_.size(); }

  // When the next to be served became ready. The queue is not empty.
  Microseconds next_ready_since() const { return next().ready_since_; }

  void add(InputSource& source, Microseconds now);
  void remove(InputSource& source);

  // The queue is not empty. finish_turn() must follow.
  void serve_next();
  void finish_turn(Microseconds cost, Microseconds now);

 private:
  InputSource& next() const { return static_cast<InputSource&>(*ready_.top().node); }
  void enqueue(InputSource& source, Microseconds now);

  Heap ready_;
  InputSource* serving_ = nullptr;  // Null again if it has been withdrawn.
  bool wants_more_ = false;
  FairShare share_;
  std::uint64_t arrivals_ = 0;
};

}  // namespace mood
