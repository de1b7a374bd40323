// Starts surveys when somebody asks, gives them turns between tasks, and keeps the latest result.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "vm/holdings/holdings.h"
#include "vm/holdings/queued_output.h"
#include "vm/tasks/accounting/memory_watch.h"
#include "vm/tasks/state/connections.h"

namespace mood {
class Scheduler;
}  // namespace mood

namespace mood::holdings {

class Survey;

struct FinishedSurvey {
  Holdings holdings;
  Microseconds finished_at = 0;  // By the monotonic clock.
  Microseconds cost = 0;         // The time that its steps took.
  bool was_immediate = false;    // It was done in its first step.
};

// A survey's first step is taken on the spot, and is long enough for a small world. For the others
// the Surveyor queues as if it were a connection with lines to serve, so the scheduler's fair share
// rules keep it from delaying players, tasks or chores. With no survey under way it costs nothing.
class Surveyor final : private InputSource {
 public:
  using Listener = std::function<void(const Holdings&)>;

  Surveyor(Scheduler& scheduler, const Clock& clock);
  ~Surveyor() override;

  void set_output_finder(OutputFinder finder) { find_output_ = std::move(finder); }
  // The cap is kept only so that it can be shown beside the holdings.
  void set_memory_cap(MemoryCap cap) { cap_ = std::move(cap); }
  const MemoryCap& memory_cap() const { return cap_; }

  bool is_surveying() const { return survey_ != nullptr; }
  // For those who poll and cannot wait. Starts a survey unless the last was costly and is recent.
  // Returns the latest that has finished, which is null if none has.
  std::shared_ptr<const FinishedSurvey> poll();

  // Returns the holdings as of now, if one step can find them. If it returns null instead, call
  // await() at once. The result lasts until the next survey finishes.
  const Holdings* try_at_once();
  // Calls `listener`, between tasks, with the result of a survey that began no earlier than the
  // last try_at_once().
  void await(Listener listener);

 private:
  void begin();
  // Takes one step, and returns whether that finished the survey.
  bool step(std::size_t effort);
  bool serve() override;

  Scheduler& scheduler_;
  const Clock& clock_;
  OutputFinder find_output_;
  MemoryCap cap_;
  std::unique_ptr<Survey> survey_;
  Microseconds cost_ = 0;  // Of the survey that is under way.
  // Whether the survey that is under way was begun by the last try_at_once().
  bool is_fresh_ = false;
  std::vector<Listener> listeners_;
  std::vector<Listener> listeners_for_next_;
  std::shared_ptr<FinishedSurvey> latest_;
};

}  // namespace mood::holdings
