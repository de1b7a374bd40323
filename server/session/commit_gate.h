// What held output needs to know of the store.
#pragma once

#include <cstdint>

namespace mood {

// This base class is itself the gate for a world with no store: every mark is durable at once.
class CommitGate {
 public:
  virtual ~CommitGate() = default;
  // Returns the mark that covers everything done so far. Marks never go down. It is called only
  // between tasks, and only when output is about to wait for the mark.
  virtual std::uint64_t mark() { return 0; }
  // The highest mark that is safely on disk.
  virtual std::uint64_t durable() const { return 0; }
};

}  // namespace mood
