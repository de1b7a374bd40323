// Names for the columns of the rows that are listed, in the order of db/store/rows/layout.cpp.
#pragma once

#include <cstdint>

namespace mood::listing {

enum HeadColumn : std::uint8_t {
  kHeadName = 1,
  kHeadFlags,
  kHeadOwner,
  kHeadLocation = 5,
  kHeadParents,
  kHeadNodes = 12,
};

// The second column of a table with two key columns: a name, or a position.
constexpr std::uint8_t kSubkey = 1;
constexpr std::uint8_t kDefinitionName = 2;

enum SlotColumn : std::uint8_t { kSlotOwner = 2, kSlotPerms, kSlotType };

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

}  // namespace mood::listing
