// Counts the server's deaths against the tasks and hooks that may have caused them.
//
// A *suspect* (vm/tasks/state/activity.h) is *barred* from running once it was running at two
// deaths. A death while its work was being stored is weaker evidence, since a busy server is nearly
// always storing something, so with any of those it takes three.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "vm/tasks/state/activity.h"

namespace mood {

class Suspects {
 public:
  explicit Suspects(Microseconds now) : started_(now) {}

  // Reads what take_change() gave before a restart. Anything else in `stored` is ignored.
  void restore(const Value& stored);
  // All the counts, as a value to be stored, if they have changed since the last call.
  std::optional<Value> take_change();

  void count_death(Suspect suspect, bool was_running);
  bool is_barred(Suspect suspect) const;
  std::vector<Suspect> all() const;
  void forget(Suspect suspect);
  // Lets a barred suspect run again. One more death bars it.
  void give_last_chance(Suspect suspect);

  // Call it when a run has ended. Once the server has lived for ten minutes, that clears the task's
  // count, and those of the hooks that are not barred. So deaths long apart do not add up.
  void note_run(TaskId id, Microseconds now) {
    if (!counts_.empty()) {
      forgive(id, now);
    }
  }

 private:
  struct Count {
    Int running = 0;  // The deaths at which it was running.
    Int all = 0;
  };

  void forgive(TaskId id, Microseconds now);

  Microseconds started_;
  std::map<Suspect, Count> counts_;
  bool has_changed_ = false;
  bool has_forgiven_hooks_ = false;
};

}  // namespace mood
