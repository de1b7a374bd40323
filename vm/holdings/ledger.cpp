#include "vm/holdings/ledger.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace mood::holdings {
namespace {

constexpr std::size_t kMostOwners = 16'384;
constexpr std::size_t kNamedHoldings = 5;
constexpr double kLeastNamedBytes = 1024;

// The greater rank holds more, or holds as much and has the lower number.
std::pair<double, Int> rank_of(const OwnerHoldings& holdings) {
  return {holdings.amounts.total, ~number(holdings.owner)};
}

}  // namespace

OwnerHoldings& Ledger::add(ObjId owner, Place place, double bytes) {
  if (owners_.size() == kMostOwners && !owners_.contains(owner)) {
    keep_only(kMostOwners / 2);
  }
  OwnerHoldings& holdings = owners_[owner];
  holdings.owner = owner;
  holdings.amounts.add(place, bytes);
  all_.add(place, bytes);
  return holdings;
}

bool Ledger::is_worth_naming(const OwnerHoldings& holdings, double bytes) {
  return bytes >= kLeastNamedBytes &&
         (holdings.largest.size() < kNamedHoldings || bytes > holdings.largest.back().bytes);
}

void Ledger::list_holding(OwnerHoldings& holdings, Holding holding) {
  std::vector<Holding>& largest = holdings.largest;
  if (largest.size() == kNamedHoldings) {
    largest.pop_back();
  }
  const auto place =
      std::ranges::upper_bound(largest, holding.bytes, std::greater(), &Holding::bytes);
  largest.insert(place, std::move(holding));
}

void Ledger::keep_only(std::size_t count) {
  if (owners_.size() <= count) {
    return;
  }
  std::vector<std::pair<double, Int>> ranks;
  ranks.reserve(owners_.size());
  for (const auto& [owner, holdings] : owners_) {
    ranks.push_back(rank_of(holdings));
  }
  const auto first_dropped = ranks.begin() + static_cast<std::ptrdiff_t>(count);
  std::ranges::nth_element(ranks, first_dropped, std::greater());
  std::erase_if(owners_,
                [&](const auto& entry) { return rank_of(entry.second) <= *first_dropped; });
}

Holdings Ledger::close() {
  keep_only(kMostListedOwners);
  Holdings result{.amounts = all_};
  result.owners.reserve(owners_.size());
  for (auto& [owner, holdings] : owners_) {
    result.owners.push_back(std::move(holdings));
  }
  std::ranges::sort(result.owners, std::greater(), rank_of);
  return result;
}

}  // namespace mood::holdings
