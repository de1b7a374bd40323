// Counts the bytes that this thread allocates, and lets a watcher refuse them.
//
// Value blocks always feed the meter. In the server, operator new does too
// (server/process/counting_allocator.cpp).
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

namespace mood {

// Which allocations the running code can survive having refused with std::bad_alloc.
enum class Refusable : std::uint8_t {
  Nothing,
  LargeBlocks,  // What is given to note_block() or expect_block(), from kLargeBlockBytes up.
  Anything,     // For code that changes no state, and runs no destructor that allocates.
};

constexpr std::size_t kLargeBlockBytes = 65'536;

class AllocationWatcher {
 public:
  virtual ~AllocationWatcher() = default;

  // Called before the allocation that takes the meter to `next_check`, which it must set again. It
  // may be called from the middle of any code, so it must not allocate. Returns false to refuse the
  // allocation, which goes ahead even so unless it is refusable.
  virtual bool admits_allocation(std::size_t bytes) = 0;
};

// Like the allocator's own state, this belongs to a thread and not to a world.
struct AllocationMeter {
  static constexpr std::int64_t kNoCheck = std::numeric_limits<std::int64_t>::max();

  std::int64_t allocated = 0;  // It never goes down: freeing is not counted.
  std::int64_t next_check = kNoCheck;
  Refusable refusable = Refusable::Nothing;

  // While this is set, the server's allocator keeps the two figures below, which takes some time.
  // Without that allocator they stay at 0.
  bool tallies = false;
  std::int64_t live = 0;         // The bytes allocated, less the bytes freed.
  std::int64_t live_blocks = 0;  // The part of that from malloc(), as value blocks are.

  AllocationWatcher* watcher = nullptr;
};

inline constinit thread_local AllocationMeter allocation_meter;

// Asks the watcher, and throws std::bad_alloc if it refuses an allocation that is refusable.
[[gnu::cold]] void check_allocation(std::size_t bytes, bool is_large_block);

// Call one of these three before taking the memory.
inline void note_allocation(std::size_t bytes, bool is_block = false) {
  allocation_meter.allocated += static_cast<std::int64_t>(bytes);
  if (allocation_meter.allocated >= allocation_meter.next_check) [[unlikely]] {
    check_allocation(bytes, is_block && bytes >= kLargeBlockBytes);
  }
}

inline void note_block(std::size_t bytes) {
  note_allocation(bytes, true);
}

// For memory that the meter would not see, or could not refuse, when it is taken: a container that
// is about to grow, or spare room that is about to be filled.
inline void expect_block(std::size_t bytes) {
  constexpr std::size_t kLeastNotable = 1024;
  if (bytes >= kLeastNotable) [[unlikely]] {
    note_block(bytes);
  }
}

// Throws std::bad_alloc if a large block would be refused now. A long change whose own allocations
// are not refusable calls this at the points from which it could be rolled back.
inline void stop_if_out_of_memory() {
  if (allocation_meter.allocated >= allocation_meter.next_check) [[unlikely]] {
    check_allocation(0, true);
  }
}

// Says what is refusable for as long as it lives.
class RefusalScope {
 public:
  explicit RefusalScope(Refusable refusable)
      : outer_(std::exchange(allocation_meter.refusable, refusable)) {}
  RefusalScope(const RefusalScope&) = delete;
  RefusalScope& operator=(const RefusalScope&) = delete;
  ~RefusalScope() { allocation_meter.refusable = outer_; }

 private:
  Refusable outer_;
};

}  // namespace mood
