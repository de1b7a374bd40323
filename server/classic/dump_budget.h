// Decides how much memory the writing of a dump may take.
#pragma once

#include <cstdint>

namespace mood {

class Scheduler;
class Store;

// All of this process's resident memory. Any thread may call it.
std::int64_t resident_bytes();

// Whether a second copy of the world, loaded from the store, is sure to fit well within the cap.
bool second_copy_fits(const Store& store, const Scheduler& scheduler, std::int64_t cap);
// The most that the server and a DumpChild may hold together.
std::int64_t most_bytes_with_child(std::int64_t cap);

}  // namespace mood
