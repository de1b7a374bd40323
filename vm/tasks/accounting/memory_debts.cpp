#include "vm/tasks/accounting/memory_debts.h"

#include <algorithm>

namespace mood {
namespace {

// The process may pass its cap by a quarter. These share that out, as 32nds of the cap. What the
// last leaves is for the program's own code, and for the store's commits.
constexpr std::int64_t kParts = 32;
constexpr std::int64_t kPartsForDebts = 3;
constexpr std::int64_t kPartsForRuns = 4;
constexpr std::int64_t kPartsForWizards = 5;

// Each of these is a divisor of the cap.
constexpr std::int64_t kFullAllowance = 64;
constexpr std::int64_t kWizardAllowance = 32;
constexpr std::int64_t kLeastAllowance = 256;  // But no more than kLeastAllowanceBytes.
constexpr std::int64_t kLeastWorkingRoom = 1024;
constexpr std::int64_t kComfortableMargin = 32;
// The store's cache and buffers can explain this much of an excess that nobody owes.
constexpr std::int64_t kExplainedExcess = 16;

// An allowance is at most the room that the other owners have left, divided by this.
constexpr std::int64_t kAllowancesInRoom = 4;
constexpr std::int64_t kLeastAllowanceBytes = 32'768;
// A run may seem to keep this much when it keeps nothing, since its wait is allocated while it runs
// and freed afterwards.
constexpr std::int64_t kTrifleBytes = 1024;
constexpr std::int64_t kSlightBytes = 262'144;

}  // namespace

void MemoryDebts::note_excess(std::int64_t excess) {
  excess_ = excess;
  inherited_ = std::clamp<std::int64_t>(excess, 0, inherited_);
  if (is_comfortable() && !debts_.empty()) {
    debts_.clear();
    total_ = 0;
  }
}

// Debts outlast a dip, or an owner could win a new allowance by freeing a little now and then.
bool MemoryDebts::is_comfortable() const {
  return excess_ <= -cap_ / kComfortableMargin;
}

std::int64_t MemoryDebts::debt_of(ObjId owner) const {
  const auto debt = debts_.find(owner);
  return debt != debts_.end() ? debt->second : 0;
}

std::int64_t MemoryDebts::room_left() const {
  return cap_ / kParts * kPartsForDebts - inherited_ - total_;
}

std::int64_t MemoryDebts::least_allowance() const {
  return std::min(cap_ / kLeastAllowance, kLeastAllowanceBytes);
}

std::int64_t MemoryDebts::greatest_excess_for_jobs() const {
  return inherited_ + total_ + std::max(room_left() / 2, cap_ / kWizardAllowance);
}

std::int64_t MemoryDebts::allowance_of(Debtor owner) const {
  if (owner.is_wizard) {
    return cap_ / kWizardAllowance;
  }
  if (excess_ > cap_ / kParts * kPartsForRuns) {
    return least_allowance();
  }
  return std::clamp((room_left() + debt_of(owner.id)) / kAllowancesInRoom, least_allowance(),
                    cap_ / kFullAllowance);
}

// Only an owner who has kept what was lent for cleaning up, or whose aborted runs leave memory
// behind, gets this far.
bool MemoryDebts::is_deep_in_debt(Debtor owner) const {
  return !owner.is_wizard && debt_of(owner.id) > allowance_of(owner) + 2 * (cap_ / kFullAllowance);
}

bool MemoryDebts::is_overdrawn(Debtor owner, std::int64_t bytes) const {
  return excess_ > 0 && debt_of(owner.id) + bytes > allowance_of(owner);
}

// Cleaning up takes memory at first, because the undo log holds all that the run has freed until it
// commits. So a run that looks like a cleanup is let through, and charged for what it does keep.
bool MemoryDebts::may_keep(Debtor owner, const Growth& growth) const {
  if (growth.bytes <= 0 || !is_overdrawn(owner, growth.bytes)) {
    return true;
  }
  // The process also grows by a few pages when it uses another part of what it has reserved.
  const bool is_slight = growth.bytes <= std::min(cap_ / kLeastWorkingRoom, kSlightBytes);
  if (growth.has_freed || (growth.live <= 0 && is_slight)) {
    return !is_deep_in_debt(owner);
  }
  const std::int64_t allowance = allowance_of(owner);
  const std::int64_t overdraft = debt_of(owner.id) - allowance;
  const bool is_trifle = growth.live <= kTrifleBytes && is_slight;
  if (!growth.is_typed) {
    return is_trifle && overdraft <= allowance / 4;
  }
  // A command that overwrites properties fills the undo log, but makes few values.
  const bool may_be_cleanup = growth.live_blocks <= growth.live / 2 && growth.bytes <= allowance;
  return (is_trifle || may_be_cleanup) &&
         (owner.is_wizard || overdraft <= std::max(allowance / 2, kSlightBytes));
}

std::int64_t MemoryDebts::working_room(Debtor owner, std::int64_t excess_before,
                                       bool is_typed) const {
  const std::int64_t taken = std::max<std::int64_t>(excess_before, 0);
  if (owner.is_wizard) {
    return std::max(cap_ / kParts * kPartsForWizards - taken, cap_ / kWizardAllowance);
  }
  const std::int64_t least = std::max(cap_ / kLeastWorkingRoom, least_allowance());
  if (is_deep_in_debt(owner)) {
    return is_typed ? least : 0;
  }
  const std::int64_t unused = std::max<std::int64_t>(allowance_of(owner) - debt_of(owner.id), 0);
  return std::max(std::min(unused + room_left() / 2, cap_ / kParts * kPartsForRuns - taken), least);
}

// A charge only ever brings the sum of the debts closer to the excess. So nobody owes for memory
// that has since gone, and nobody is repaid for freeing memory that the process still holds.
void MemoryDebts::charge(ObjId owner, std::int64_t bytes) {
  const std::int64_t unowned = excess_ - inherited_ - total_;
  const std::int64_t change =
      bytes > 0 ? std::min(bytes, std::max<std::int64_t>(unowned, 0))
                : std::max({bytes, std::min<std::int64_t>(unowned, 0), -debt_of(owner)});
  // Trifles would add up for any busy owner, and make them owe for the store's cache.
  const bool is_excused = bytes > 0 && bytes <= std::min(kTrifleBytes, least_allowance()) &&
                          unowned <= cap_ / kExplainedExcess && debt_of(owner) < least_allowance();
  if (change != 0 && !is_excused) {
    debts_[owner] += change;
    total_ += change;
  }
}

}  // namespace mood
