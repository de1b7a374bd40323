// Puts back the parts of an object's head.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "server/history/restoring/past_values.h"

namespace mood {

struct NamedFlag {
  std::string_view name;
  ObjectFlag flag;
  std::optional<Symbol> symbol;  // Its built-in property, if it is one.
  bool is_for_wizards = false;
};

constexpr std::array kNamedFlags = {
    NamedFlag{"player", kPlayerFlag, std::nullopt, true},
    NamedFlag{"programmer", kProgrammerFlag, Symbol::Programmer, true},
    NamedFlag{"wizard", kWizardFlag, Symbol::Wizard, true},
    NamedFlag{"r", kReadableFlag, Symbol::Readable},
    NamedFlag{"w", kWritableFlag, Symbol::Writable},
    NamedFlag{"f", kFertileFlag, Symbol::Fertile},
    NamedFlag{"a", kAnonymousFlag, Symbol::Anonymous},
};

// Each function changes only what differs, and may throw RestoreRefusal.
class HeadRestorer {
 public:
  HeadRestorer(const RestoreScene& scene, PastValues& values, const PastObject& rows,
               Object& object)
      : scene_(scene), rows_(rows), past_(values.head(rows)), object_(object) {}

  void restore_name();
  void restore_owner();
  // Call it before the properties' owners are restored, since it changes some of them.
  void restore_inheriting_owner();
  void restore_flag(const NamedFlag& named);
  // Returns whether they changed. A new object has had no parents for the asker to change.
  bool restore_parents(bool is_new);
  void restore_location();
  // Its old place among its siblings is also what marks it as the object that it was (fate.cpp).
  void restore_child_rank();

 private:
  Value wanted_parents() const;
  [[noreturn]] void refuse_parents(const Value& parents, Error error) const;
  std::string what() const;

  const RestoreScene& scene_;
  const PastObject& rows_;
  ObjectHead past_;
  Object& object_;
};

}  // namespace mood
