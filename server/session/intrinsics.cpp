#include "server/session/intrinsics.h"

#include <algorithm>

#include "db/world/verbs.h"

namespace mood {

std::optional<Intrinsic> intrinsic_named(std::string_view word) {
  if (word.starts_with('.') && verb_names_match(Text(), ".pr*ogram", word)) {
    return Intrinsic::Program;
  }
  const auto* found = std::ranges::find(kIntrinsicNames, word);
  if (found == kIntrinsicNames.end()) {
    return std::nullopt;
  }
  return static_cast<Intrinsic>(found - kIntrinsicNames.begin());
}

}  // namespace mood
