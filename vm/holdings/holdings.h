// What a survey of a world's memory found: how much each owner holds, where, and in what.
//
// A *holder* is something that keeps values alive: an object, a waif, a task, a channel or a
// connection. A *survey* (survey.h) visits every holder, and *charges* its bytes to an owner and to
// a *place*, which is the kind of storage that they are in. A *holding* is one thing that a wizard
// could remove, such as a property's value or a task. The *ledger* (ledger.h) adds the charges up,
// and keeps the names of each owner's largest holdings.
//
// The bytes are real memory (footprint.h), and not the weight that quotas count. A block with N
// references is divided into N equal *shares*, together with all that it holds (value_walk.h). So
// every block is counted once in all, and the charges add up to roughly the heap. A waif or an
// anonymous object is a holder in its own right, so a reference to one costs nothing.
//
// A survey works in *steps*, between which tasks run. A step is measured in *effort* (effort.h)
// rather than time, so it is the same on a virtual clock. Between steps a survey keeps positions
// and never a reference, so it cannot keep a value alive or make an edit copy one. tally.h keeps
// the position within one holder, for world_holders.h and task_holders.h, which know what each kind
// of holder has. The price is that a survey is no snapshot: a value that moves while the survey is
// under way may be missed or counted twice.
//
// The Surveyor (surveyor.h) decides when to survey, and holders_builtin.h offers that to wizards.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "db/value/text.h"
#include "db/value/value.h"

namespace mood::holdings {

enum class Place : std::uint8_t {
  Objects,  // Numbered objects, with their properties and verbs.
  Anonymous,
  Waifs,
  Tasks,  // Their variables and frames.
  Channels,
  Mailboxes,
  Outcomes,
  Output,
};

// In the order of Place.
constexpr std::array<std::string_view, 8> kPlaceNames{
    "objects", "anonymous", "waifs", "tasks", "channels", "mailboxes", "outcomes", "output"};

// Bytes, in total and by place. They are fractions because shares are.
struct Amounts {
  void add(Place place, double bytes) {
    total += bytes;
    by_place[static_cast<std::size_t>(place)] += bytes;
  }

  double total = 0;
  std::array<double, kPlaceNames.size()> by_place{};
};

struct Holding {
  std::string name;  // Such as "#12.log" or "task 1234". It may hold any bytes.
  double bytes = 0;
};

struct OwnerHoldings {
  ObjId owner = kNothing;
  Amounts amounts;
  std::vector<Holding> largest;  // The largest first.
};

struct Holdings {
  Amounts amounts;                    // Of all owners, listed or not.
  std::vector<OwnerHoldings> owners;  // Those who hold most, the largest first.
};

Int whole_bytes(double bytes);
// A map from each place's name to its bytes.
Value places_value(const Amounts& amounts);
// A map of `owner`, `bytes`, `places` and `largest`, whose strings are valid in `text`'s mode.
Value owner_value(const OwnerHoldings& holdings, Text text);

}  // namespace mood::holdings
