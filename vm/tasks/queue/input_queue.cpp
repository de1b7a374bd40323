#include "vm/tasks/queue/input_queue.h"

#include <utility>

#include "db/diagnostics/invariant.h"

namespace mood {

void InputQueue::add(InputSource& source, Microseconds now) {
  if (&source == serving_) {
    wants_more_ = true;
  } else if (!source.is_queued()) {
    enqueue(source, now);
  }
}

void InputQueue::enqueue(InputSource& source, Microseconds now) {
  source.ready_since_ = now;
  source.key = share_.priority(source.usage_) + (source.is_heavy_ ? 1 : 0);
  source.order = ++arrivals_;
  ready_.push(source);
}

void InputQueue::remove(InputSource& source) {
  if (&source == serving_) {
    serving_ = nullptr;
  } else if (source.is_queued()) {
    ready_.remove(source);
  }
}

void InputQueue::serve_next() {
  MOOD_ASSERT(serving_ == nullptr && !empty());
  InputSource& source = next();
  ready_.remove(source);
  share_.serve(source.key);
  serving_ = &source;
  wants_more_ = false;
  if (source.serve()) {
    wants_more_ = true;
  }
}

void InputQueue::finish_turn(Microseconds cost, Microseconds now) {
  if (InputSource* source = std::exchange(serving_, nullptr)) {
    share_.charge(source->usage_, cost);
    source->is_heavy_ = cost > kLongestLightTurn;
    if (wants_more_) {
      enqueue(*source, now);
    }
  }
  if (ready_.empty()) {
    share_.forgive();
  }
}

}  // namespace mood
