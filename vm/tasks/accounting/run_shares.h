// Works out which owner a run's growth belongs to, when the run passes through several owners'
// code.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <tuple>

#include "db/value/allocation.h"
#include "vm/tasks/accounting/memory_debts.h"

namespace mood {

// It is used from inside the allocator, so it allocates nothing.
class RunShares {
 public:
  void begin(Debtor owner) {
    shares_[0] = {owner};
    count_ = 1;
    current_ = 0;
    live_ = allocation_meter.live;
  }

  // Notes that the owner's code is about to allocate. What has been kept since the last call goes
  // to that call's owner.
  void note(Debtor owner, std::int64_t bytes) {
    settle();
    current_ = 0;
    while (current_ < count_ && shares_[current_].owner.id != owner.id) {
      ++current_;
    }
    if (current_ == count_) {
      // When there is no place left, the least share makes way.
      current_ = count_ < shares_.size()
                     ? count_++
                     : place_of(std::min_element(shares_.begin(), shares_.end()));
      shares_[current_] = {owner};
    }
    shares_[current_].allocated += bytes;
  }

  // The owner whose code has kept the most, with `pending` bytes more for the latest owner.
  Debtor payer(std::int64_t pending = 0) {
    settle();
    shares_[current_].kept += pending;
    const Debtor owner = std::max_element(shares_.begin(), shares_.begin() + count_)->owner;
    shares_[current_].kept -= pending;
    return owner;
  }

 private:
  static constexpr std::size_t kMostOwners = 8;

  struct Share {
    // `allocated` decides where the allocator keeps no tally, and every `kept` is therefore 0.
    bool operator<(const Share& other) const {
      return std::tie(kept, allocated) < std::tie(other.kept, other.allocated);
    }

    Debtor owner;
    std::int64_t kept = 0;
    std::int64_t allocated = 0;
  };

  std::size_t place_of(const Share* share) const {
    return static_cast<std::size_t>(share - shares_.data());
  }
  void settle() {
    shares_[current_].kept += allocation_meter.live - live_;
    live_ = allocation_meter.live;
  }

  std::array<Share, kMostOwners> shares_;
  std::size_t count_ = 1;
  std::size_t current_ = 0;
  std::int64_t live_ = 0;
};

}  // namespace mood
