// Puts back an object's verbs, or one of them.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "server/history/restoring/past_values.h"

namespace mood {

struct PastVerb {
  Verb verb;
  std::size_t position = 0;  // From 0.
  bool is_forgotten = false;
};

std::vector<PastVerb> past_verbs(PastValues& values, const PastObject& rows);
// The first that answers to the name as in MOO, or else that has it as written, stars and all.
const PastVerb* find_past_verb(Text text, std::span<const PastVerb> verbs, std::string_view name);
// Whether the asker may see the verb: it was theirs, or readable on their object.
bool may_see_verb(const RestoreScene& scene, const Verb& verb);
// As verb_args() gives them.
Value arguments_of(const Verb& verb);

// Both change only what differs, and may throw RestoreRefusal. The second takes its name from the
// request's subject.
void restore_verbs(const RestoreScene& scene, std::span<const PastVerb> past, Object& object);
void restore_one_verb(const RestoreScene& scene, std::span<const PastVerb> past, Object& object);

}  // namespace mood
