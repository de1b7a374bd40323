// One pass over all the holders of a world, made in steps.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "db/loading/world_reader.h"
#include "vm/holdings/queued_output.h"
#include "vm/holdings/tally.h"

namespace mood {
struct SchedulerInternals;
}  // namespace mood

namespace mood::holdings {

// It takes the kinds of holder in turn. For each it lists the ids of a few holders, counts those
// that still exist when their turn comes, and lists the next few.
class Survey {
 public:
  // `find_output` may be empty. Both arguments must outlive the survey.
  Survey(const SchedulerInternals& scheduler, const OutputFinder& find_output);

  // Whether the objects and tasks alone are too many for a step of this effort.
  bool needs_more_than(std::size_t effort) const;
  // Takes one step, and returns whether the survey is finished.
  bool advance(std::size_t effort);
  // Call it once, when the survey is finished.
  Holdings result() { return ledger_.close(); }

 private:
  enum class Kind : std::uint8_t { Objects, Anonymous, Waifs, Tasks, Channels, Connections, None };

  // Each adds to `ids_`, and returns whether there may be more holders of its kind.
  bool list_holders();
  bool list_objects();
  bool list_tasks();
  bool list_channels();
  // A connection is counted on the spot, so this adds no id.
  bool count_connection();
  // Returns false if the effort ran out.
  bool count_holder(std::uint64_t id);

  const SchedulerInternals& scheduler_;
  World& world_;
  const OutputFinder& find_output_;
  Effort effort_;
  Ledger ledger_;
  Tally tally_{ledger_, effort_};

  Kind kind_ = Kind::Objects;
  bool has_more_of_kind_ = true;
  std::vector<std::uint64_t> ids_;
  std::size_t counted_ids_ = 0;

  // How far the listing of each kind has come.
  std::size_t next_object_ = 0;
  EntityCursor anonymous_;
  EntityCursor waifs_;
  std::size_t next_task_slot_ = 0;
  std::size_t task_slots_ = 0;
  Int channel_owner_ = number(kFailedMatch);
  Int last_channel_ = 0;
  std::uint64_t last_connection_ = std::numeric_limits<std::uint64_t>::max();
};

}  // namespace mood::holdings
