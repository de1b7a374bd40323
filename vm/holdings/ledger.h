// Adds up a survey's charges by owner, in a bounded amount of memory.
#pragma once

#include <cstddef>
#include <string>
#include <unordered_map>
#include <vector>

#include "vm/holdings/holdings.h"

namespace mood::holdings {

// When it has too many owners, it forgets the half who hold least so far. Their bytes stay in the
// totals of all owners.
class Ledger {
 public:
  static constexpr std::size_t kMostListedOwners = 1000;

  // `name_of` gives the holding's name. It is called only if the holding is among its owner's
  // largest so far.
  template <typename Namer>
  void charge(ObjId owner, Place place, double bytes, const Namer& name_of) {
    OwnerHoldings& holdings = add(owner, place, bytes);
    if (is_worth_naming(holdings, bytes)) {
      list_holding(holdings, {name_of(), bytes});
    }
  }

  // The result, with up to kMostListedOwners owners. The ledger cannot be used afterwards.
  Holdings close();

 private:
  OwnerHoldings& add(ObjId owner, Place place, double bytes);
  static bool is_worth_naming(const OwnerHoldings& holdings, double bytes);
  static void list_holding(OwnerHoldings& holdings, Holding holding);
  // Forgets all but the `count` owners who hold most.
  void keep_only(std::size_t count);

  Amounts all_;
  std::unordered_map<ObjId, OwnerHoldings> owners_;
};

}  // namespace mood::holdings
