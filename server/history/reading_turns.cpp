#include "server/history/reading_turns.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "vm/runtime/call.h"

namespace mood {

namespace {

constexpr int kMostReadingsOfProgrammer = 8;
constexpr std::chrono::seconds kLongestRest{2};

}  // namespace

// One reading's place in the queue, which it keeps until this is destroyed.
class ReadingTurns::Place {
 public:
  Place(std::shared_ptr<ReadingTurns> turns, Int serial)
      : turns_(std::move(turns)), serial_(serial) {}
  Place(const Place&) = delete;
  Place& operator=(const Place&) = delete;
  ~Place() {
    const std::lock_guard lock(turns_->mutex_);
    if (began_) {
      const TurnClock::time_point now = TurnClock::now();
      turns_->rested_at_ = now + std::min<TurnClock::duration>(now - *began_, kLongestRest);
    }
    turns_->queue_.erase(serial_);
    turns_->withdrawn_.erase(serial_);
    turns_->changed_.notify_all();
  }

  // It returns early if the reading is withdrawn.
  void await_turn() {
    std::unique_lock lock(turns_->mutex_);
    const auto is_withdrawn = [this] { return turns_->withdrawn_.contains(serial_); };
    turns_->changed_.wait(
        lock, [&] { return turns_->queue_.begin()->first == serial_ || is_withdrawn(); });
    const TurnClock::time_point rested_at = turns_->rested_at_;
    if (!turns_->changed_.wait_until(lock, rested_at, is_withdrawn)) {
      began_ = TurnClock::now();
    }
  }

 private:
  std::shared_ptr<ReadingTurns> turns_;
  Int serial_;
  std::optional<TurnClock::time_point> began_;
};

BlockingJob ReadingTurns::job(Store& store, const Call& call, PastReader read) {
  const ObjId programmer = call.programmer();
  std::unique_lock lock(mutex_);
  const auto is_theirs = [&](const auto& waiting) { return waiting.second == programmer; };
  if (!call.is_wizard() && std::ranges::count_if(queue_, is_theirs) >= kMostReadingsOfProgrammer) {
    const auto refuse = [] {
      return Outcome(Raised(Error::Quota, "Too many of your tasks are reading the history"));
    };
    return {.work = [refuse] { return BlockingJob::Finish(refuse); }};
  }
  const Int serial = ++last_serial_;
  queue_.emplace(serial, programmer);
  lock.unlock();

  auto place = std::make_shared<Place>(shared_from_this(), serial);
  BlockingJob job = past_job(store, std::move(read));
  job.work = [place, work = std::move(job.work)]() mutable {
    const std::shared_ptr<Place> held = std::move(place);
    held->await_turn();
    return work();
  };
  job.interrupt = [turns = shared_from_this(), serial, cancel = std::move(job.interrupt)] {
    cancel();
    const std::lock_guard guard(turns->mutex_);
    if (turns->queue_.contains(serial)) {
      turns->withdrawn_.insert(serial);
      turns->changed_.notify_all();
    }
  };
  return job;
}

}  // namespace mood
