// How much memory this process holds, and how much it may.
#pragma once

#include <cstdint>
#include <optional>

#include "vm/tasks/accounting/memory_watch.h"

namespace mood {

// The process's memory in pages, as /proc/self/statm counts it.
struct MemoryPages {
  std::int64_t mapped = 0;
  std::int64_t resident = 0;
  std::int64_t from_files = 0;
  std::int64_t code = 0;
  std::int64_t libraries = 0;
  std::int64_t data = 0;
};

// Gives nothing if /proc cannot be read.
std::optional<MemoryPages> memory_pages();

// With 0, the cap is a share of what the machine and the process's control group allow.
MemoryCap process_memory_cap(std::int64_t mebibytes);

// Gives the memory that has been freed back to the system.
void release_free_memory();

}  // namespace mood
