// Names for the places of columns in a row, for code that picks out a few. See layout.cpp.
#pragma once

#include <cstdint>

namespace mood {

enum HeadColumn : std::uint8_t {
  kHeadName = 1,
  kHeadFlags,
  kHeadOwner,
  kHeadInheritingOwner,
  kHeadLocation,
  kHeadParents,
  kHeadChildRank,
  kHeadNodes = 12,
};

// The second column of a table with two key columns: a name, or a position.
constexpr std::uint8_t kSubkey = 1;
constexpr std::uint8_t kDefinitionName = 2;

enum SlotColumn : std::uint8_t { kSlotOwner = 2, kSlotPerms, kSlotType, kSlotValue };

enum VerbColumn : std::uint8_t {
  kVerbNames = 2,
  kVerbOwner,
  kVerbPerms,
  kVerbDirect,
  kVerbPreposition,
  kVerbIndirect,
  kVerbSource,
  kVerbNodes,
};

enum WaifColumn : std::uint8_t { kWaifClass = 1, kWaifOwner };

// In both tables of slots, `value` and then `nodes` follow `type`.
constexpr std::uint8_t kWaifSlotType = 2;
// Those three and the checksum are the last of such a row.
constexpr std::uint8_t kValueAndChecksum = 4;

}  // namespace mood
