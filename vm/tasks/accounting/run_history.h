// What tasks have cost: the latest runs one by one, and all of them by verb.
#pragma once

#include <map>
#include <vector>

#include "vm/runtime/fiber.h"
#include "vm/tasks/state/reports.h"

namespace mood {

// One run of a task. The record holds no waif or anonymous object, since a reference here would put
// off its recycling.
struct RunRecord {
  Value verb;
  Value verb_names;
  ObjId self = kNothing;
  ObjId definer = kNothing;
  ObjId receiver = kNothing;
  ObjId player = kNothing;
  ObjId programmer = kNothing;
  bool foreground = false;
  bool suspended = false;
  Microseconds time = 0;
};

class RunHistory {
 public:
  // Runs do not nest, so each begin() is followed by its finish().
  void begin(const Fiber& fiber, bool foreground);
  const RunRecord& finish(Int ticks, Microseconds time, bool suspended);

  // Sets how many of the latest runs are kept.
  void set_limit(Int runs);
  // The latest runs as finished_tasks() gives them, oldest first.
  Value latest_runs() const;
  std::vector<VerbCost> costliest_verbs(std::size_t count) const;

 private:
  struct Cost {
    Value verb_names;  // Held so that its block's address, which is in the key, is not reused.
    Int runs = 0;
    Int ticks = 0;
    Microseconds time = 0;
  };
  // A verb: its definer, and the block that holds its names.
  using CostKey = std::pair<ObjId, const Counted*>;

  Cost& cost_of(const Activation& root);
  // Drops the half of the verbs that have used the least time, which keeps `costs_` bounded.
  void forget_cheap_verbs();
  std::vector<RunRecord> in_order() const;

  std::vector<RunRecord> ring_;  // A ring buffer of the latest runs.
  std::size_t limit_ = 1;
  std::size_t newest_ = 0;
  RunRecord present_;  // The run in progress.
  std::map<CostKey, Cost> costs_;
  CostKey present_key_;
  Cost* present_cost_ = nullptr;
};

}  // namespace mood
