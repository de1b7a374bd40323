// Stops all but wizards from adding to a world whose file has no more room.
//
// At each commit point, the run's growth is estimated from the values that it has made and the rows
// that it has added. While the store has room, that is only subtracted. Once it has none, growth is
// charged to the run's owner as a *debt*, and refused when that passes a small *allowance*. So
// whoever fills the file is stopped, and play goes on. A run that shrinks the world is never
// refused.
#pragma once

#include <unordered_map>

#include "db/store/rows/disk_room.h"
#include "db/value/content.h"
#include "vm/platform/clock.h"

namespace mood {

class Log;
class World;
struct Task;

class DiskWatch {
 public:
  DiskWatch(World& world, Log& log) : world_(world), log_(log) {}

  void set_gauge(DiskGauge gauge);
  // Measures afresh how many bytes may still be added freely.
  Int room();

  void begin_run(const Task& task, Microseconds now);
  // Call it now and then in a long run, to see whose code it is that takes the room.
  void look_at_frames();
  // Whether the run may commit what it has done since its last commit point, and `new_tasks` more
  // rows of tasks. If it may, that growth is counted.
  bool admits(Int new_tasks);
  // Call it once all that the run left behind has been freed.
  void end_run();

 private:
  Int content_added() const { return live_content - content_before_; }
  void tell_gauge();
  void measure();
  bool allows(Int bytes, bool adds_rows);
  bool admits_without_room(Int new_tasks);
  ObjId owner() const;
  void charge(Int bytes);
  void count(Int bytes);
  void report();

  World& world_;
  Log& log_;
  DiskGauge gauge_;
  DiskRoom room_;  // As last measured, less what has been counted since.
  Int added_ = 0;  // What has been counted and not yet told to the gauge.
  Microseconds now_ = 0;
  Microseconds next_measure_ = 0;
  Microseconds next_report_ = 0;
  std::unordered_map<ObjId, Int> debts_;
  Int total_debt_ = 0;
  bool has_run_ = false;  // What was made before the first run is the world as it was loaded.

  // The run in progress. Its frames may be gone by its last commit point.
  const Task* task_ = nullptr;
  ObjId programmer_ = kNothing;  // The outermost that is known not to be a wizard, or the root's.
  ObjId player_ = kNothing;
  Int content_before_ = 0;
};

}  // namespace mood
