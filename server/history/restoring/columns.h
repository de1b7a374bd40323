// Names the columns of the rows that a restore reads, which db/store/rows/layout.cpp lists.
#pragma once

#include <cstddef>

namespace mood::past_column {

// In `objects`.
constexpr std::size_t kName = 1;
constexpr std::size_t kOwner = 3;
constexpr std::size_t kInheritingOwner = 4;
constexpr std::size_t kLocation = 5;
constexpr std::size_t kParents = 6;
constexpr std::size_t kChildRank = 7;

// In `properties` and `verbs`.
constexpr std::size_t kPosition = 1;
constexpr std::size_t kDefinedName = 2;
constexpr std::size_t kVerbOwner = 3;

// In `slots`. The first is in `waif_slots` too.
constexpr std::size_t kSlotName = 1;
constexpr std::size_t kSlotOwner = 2;
constexpr std::size_t kSlotPerms = 3;
constexpr std::size_t kSlotType = 4;
// Both those tables end with the type, the value, the nodes and the checksum.
constexpr std::size_t kValueAndChecksum = 4;

// In `waifs`.
constexpr std::size_t kWaifClass = 1;
constexpr std::size_t kWaifOwner = 2;

}  // namespace mood::past_column
