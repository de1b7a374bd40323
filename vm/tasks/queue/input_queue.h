// The input sources that have a line ready. The one that has lately used the least time goes first.
#pragma once

#include "vm/tasks/queue/fair_share.h"
#include "vm/tasks/state/connections.h"

namespace mood {

constexpr Microseconds kLongestLightTurn = 10'000;

class InputQueue {
 public:
  bool empty() const { return ready_.empty(); }
  std::size_t size() const { return ready_.size(); }

  // When the source that is next to be served became ready. Call it only when the queue is not
  // empty.
  Microseconds next_ready_since() const { return next().ready_since_; }
  // Likewise, whether its latest turn was short. Of sources that tie, those go first.
  bool is_next_light() const { return !next().is_heavy_; }

  void add(InputSource& source, Microseconds now);
  void remove(InputSource& source);

  // Gives the next source its turn. Call it only when the queue is not empty, and call
  // finish_turn() afterwards with the time that the turn took.
  void serve_next();
  void finish_turn(Microseconds cost, Microseconds now);

 private:
  InputSource& next() const { return static_cast<InputSource&>(*ready_.top().node); }
  void enqueue(InputSource& source, Microseconds now);

  Heap ready_;
  InputSource* serving_ = nullptr;  // Whose turn it is. Null again if it is withdrawn meanwhile.
  bool wants_more_ = false;         // Whether `serving_` is to be queued again after its turn.
  FairShare share_;
  std::uint64_t arrivals_ = 0;
};

}  // namespace mood
