#include "vm/runtime/waif_weight.h"

#include <unordered_set>
#include <vector>

#include "db/value/entity.h"
#include "db/value/map.h"

namespace mood {
namespace {

// What a waif that holds nothing counts for, beyond the value itself.
constexpr std::size_t kWaifBytes = 56;

class WaifScale {
 public:
  std::optional<std::size_t> weigh(const Call& call, const Value& value) {
    constexpr std::size_t kVisitsPerClockCheck = 256;
    note(value);
    for (std::size_t visits = 1; !pending_.empty(); ++visits) {
      if (visits % kVisitsPerClockCheck == 0 && call.out_of_time()) {
        return std::nullopt;
      }
      const Value& next = *pending_.back();
      pending_.pop_back();
      visit(next);
    }
    return bytes_;
  }

 private:
  void note(const Value& value) {
    if (value.is(Type::List) || value.is(Type::Map) || value.is(Type::Waif)) {
      pending_.push_back(&value);
    }
  }

  void visit(const Value& value) {
    if (value.is(Type::List)) {
      for (const Value& item : value.as_list()) {
        note(item);
      }
    } else if (value.is(Type::Map)) {
      for (const MapEntry& entry : value.as_map().unordered_entries()) {
        note(entry.key);
        note(entry.value);
      }
    } else {
      visit_waif(value.as_waif());
    }
  }

  // Waifs can refer to one another in cycles, so each waif's properties are counted only once.
  void visit_waif(const Waif& waif) {
    bytes_ += kWaifBytes;
    if (seen_.insert(&waif).second) {
      for (const WaifProperty& property : waif.properties) {
        bytes_ += property.value.weight();
        note(property.value);
      }
    }
  }

  std::size_t bytes_ = 0;
  std::vector<const Value*> pending_;
  std::unordered_set<const Waif*> seen_;
};

}  // namespace

std::optional<std::size_t> weigh_waifs(const Call& call, const Value& value) {
  return WaifScale().weigh(call, value);
}

}  // namespace mood
