#include "server/classic/dump_budget.h"

#include <unistd.h>

#include <algorithm>
#include <limits>

#include "db/store/store.h"
#include "server/process/process_memory.h"
#include "vm/tasks/scheduler.h"

namespace mood {
namespace {

// A copy can be far larger than the world in memory, because small values that the world shares are
// stored once for each holder. A value takes 16 bytes in memory, and as few as one in the file.
constexpr std::int64_t kLoadedBytesPerStoredByte = 16;
// A copy holds each task in two forms that name all its variables.
constexpr std::int64_t kLoadedBytesPerTask = 4096;
// Tasks go on meanwhile, and would be blamed if the copy took the process over the cap. So the
// server and its copy may have only one part in this many.
constexpr std::int64_t kCapPerCopyBudget = 2;
// Memory must stay within a quarter over the cap, and grows a little between two measurements. So a
// child is ended when the total is over the cap by one part in this many.
constexpr std::int64_t kCapPerChildExcess = 7;

}  // namespace

std::int64_t resident_bytes() {
  return memory_pages().value_or(MemoryPages()).resident * sysconf(_SC_PAGESIZE);
}

bool second_copy_fits(const Store& store, const Scheduler& scheduler, std::int64_t cap) {
  const StoreStatistics files = store.statistics();
  const SchedulerStatus tasks = scheduler.status();
  const std::int64_t resident = resident_bytes();
  const std::int64_t copy =
      resident +
      (static_cast<std::int64_t>(files.file_bytes + files.wal_bytes) * kLoadedBytesPerStoredByte) +
      ((tasks.created + tasks.suspended + tasks.waiting + tasks.unreadable) * kLoadedBytesPerTask);
  return resident + copy <= cap / kCapPerCopyBudget;
}

std::int64_t most_bytes_with_child(std::int64_t cap) {
  return cap + std::min(cap / kCapPerChildExcess, std::numeric_limits<std::int64_t>::max() - cap);
}

}  // namespace mood
