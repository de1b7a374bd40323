// Counts one holder's bytes, and keeps the position in it when a step ends halfway.
#pragma once

#include <cstddef>
#include <iterator>
#include <optional>
#include <utility>

#include "vm/holdings/effort.h"
#include "vm/holdings/ledger.h"
#include "vm/holdings/value_walk.h"

namespace mood::holdings {

// A holder is counted in *sections*, each a call of section(), each() or each_by_key():
//
//   return tally.each(channel.values, [&](const Value& value) { return tally.add(value); }) &&
//          tally.once([&] { tally.charge(channel.owner, Place::Channels, name_of_channel); });
//
// Any function that returns false has run out of effort, and its caller must return false too. In
// the next step the holder is found again and the same code is run from the top. The sections and
// items that were finished are then skipped, so the code must always have the same sections.
class Tally {
 public:
  Tally(Ledger& ledger, Effort& effort) : ledger_(ledger), effort_(effort) {}

  // Call it before each run of the code that counts a holder.
  void rewind() { next_section_ = 0; }
  // Call it when a holder has been counted, or has gone.
  void end_holder() {
    end_section();
    finished_sections_ = 0;
    uncharged_ = 0;
  }

  // `count` returns whether it finished. If it did not, it must have added nothing.
  template <typename Count>
  bool section(const Count& count) {
    if (next_section_++ < finished_sections_) {
      return true;
    }
    if (!count()) {
      return false;
    }
    end_section();
    return true;
  }

  // A section that always finishes.
  template <typename Count>
  bool once(const Count& count) {
    return section([&] {
      count();
      return true;
    });
  }

  // A section that calls `count` with each item, on the same terms as section().
  template <typename Items, typename Count>
  bool each(const Items& items, const Count& count) {
    return section([&] {
      if (position_ >= std::ssize(items)) {
        return true;
      }
      for (auto item = std::next(items.begin(), position_); item != items.end(); ++item) {
        if (!count_item(*item, count)) {
          return false;
        }
        ++position_;
      }
      return true;
    });
  }

  // Like each(), for the values of a std::map whose keys are not negative.
  template <typename Items, typename Count>
  bool each_by_key(const Items& items, const Count& count) {
    return section([&] {
      for (auto item = items.lower_bound(position_); item != items.end(); ++item) {
        position_ = item->first;
        if (!count_item(item->second, count)) {
          return false;
        }
      }
      return true;
    });
  }

  // Adds one reference's share of the value, and if it finishes, `more` bytes as well.
  bool add(const Value& value, double more = 0) {
    const std::optional<double> share = walk_.share_of(value, effort_);
    if (share) {
      uncharged_ += *share + more;
    }
    return share.has_value();
  }
  void add_bytes(double bytes) { uncharged_ += bytes; }

  // Charges all that has been added since the last charge, as one holding. See Ledger::charge().
  template <typename Namer>
  void charge(ObjId owner, Place place, const Namer& name_of) {
    if (uncharged_ > 0) {
      effort_.spend(kChargeEffort);
      ledger_.charge(owner, place, std::exchange(uncharged_, 0), name_of);
    }
  }

 private:
  static constexpr std::size_t kChargeEffort = 2;

  template <typename Item, typename Count>
  bool count_item(const Item& item, const Count& count) {
    if (effort_.is_used_up() || !count(item)) {
      return false;
    }
    effort_.spend(1);
    return true;
  }

  void end_section() {
    ++finished_sections_;
    position_ = 0;
    walk_.forget_position();
  }

  Ledger& ledger_;
  Effort& effort_;
  ValueWalk walk_;
  std::size_t next_section_ = 0;
  std::size_t finished_sections_ = 0;
  Int position_ = 0;  // Within the first section that is not finished.
  double uncharged_ = 0;
};

}  // namespace mood::holdings
