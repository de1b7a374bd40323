// Puts back which properties an object defines, and in what order.
#pragma once

#include <optional>
#include <set>

#include "server/history/restoring/past_properties.h"
#include "server/history/restoring/past_values.h"

namespace mood {

// A property that it defines again holds 0, until value_restorer.h gives it its value. Each
// function may throw RestoreRefusal.
class DefinitionRestorer {
 public:
  DefinitionRestorer(const RestoreScene& scene, PastValues& values, const PastProperties& past,
                     Object& object)
      : scene_(scene), values_(values), past_(past), object_(object) {}

  // For a whole object, call these in order. Its parents are changed between the first two, when
  // it defines the fewest names that could clash.
  void remove_later_ones();
  void add_missing_ones();

  // For one property.
  void remove(Symbol symbol);
  void add_in_place(Symbol symbol, const PastProperty& property);

  // Those that it has defined again, and those that it has noted it must leave out.
  const std::set<Symbol>& added() const { return added_; }
  const std::set<Symbol>& left_out() const { return left_out_; }

 private:
  bool was_defined(Symbol symbol) const;
  void undo_renamings();
  bool add(Symbol symbol, const PastProperty& property);
  [[noreturn]] void refuse_clash(Symbol symbol, const PastProperty& property) const;
  void put_in_order();

  const RestoreScene& scene_;
  PastValues& values_;
  const PastProperties& past_;
  Object& object_;
  std::set<Symbol> added_;
  std::set<Symbol> left_out_;
};

}  // namespace mood
