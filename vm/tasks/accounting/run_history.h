// What tasks have cost: the latest runs one by one, and all of them by verb.
#pragma once

#include <map>
#include <vector>

#include "vm/runtime/fiber.h"
#include "vm/tasks/state/reports.h"

namespace mood {

// One stretch of running. It holds no waif or anonymous object, which would put off their ends.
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

  void set_limit(Int runs);
  // As finished_tasks() gives them, oldest first.
  Value latest_runs() const;
  std::vector<VerbCost> costliest_verbs(std::size_t count) const;

 private:
  struct Cost {
    Value verb_names;  // Keeps its block, whose address is in the key, from being reused.
    Int runs = 0;
    Int ticks = 0;
    Microseconds time = 0;
  };
  using CostKey = std::pair<ObjId, const Counted*>;

  Cost& cost_of(const Activation& root);
  void forget_cheap_verbs();
  std::vector<RunRecord> in_order() const;

  std::vector<RunRecord> ring_;
  std::size_t limit_ = 1;
  std::size_t newest_ = 0;
  RunRecord present_;
  std::map<CostKey, Cost> costs_;
  CostKey present_key_;
  Cost* present_cost_ = nullptr;
};

}  // namespace mood
