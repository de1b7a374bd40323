#include "server/history/restoring/verb_restorer.h"

#include <algorithm>
#include <map>
#include <string>
#include <tuple>
#include <utility>

#include "db/objects/prepositions.h"
#include "db/store/rows/columns.h"
#include "db/store/rows/layout.h"
#include "db/value/print.h"
#include "db/world/reinstatement.h"
#include "db/world/verbs.h"
#include "server/history/restoring/identical.h"
#include "vm/builtins/objects/arguments.h"

namespace mood {

namespace {

constexpr std::size_t kNoVerb = SIZE_MAX;

std::string verb_part(const Verb& verb) {
  return ":" + shortened(verb.names.view());
}

auto signature_of(const Verb& verb) {
  return std::tuple(verb.names.view(), verb.direct, verb.preposition, verb.indirect);
}

std::string size_of_code(const Verb& verb) {
  const auto lines = verb.source.is(Type::Str) ? std::ranges::count(verb.source.view(), '\n') : 0;
  return std::to_string(lines) + (lines == 1 ? " line" : " lines");
}

Value verb_terms(const Verb& verb) {
  return Value::list_of({verb.owner, spell_perms(verb.perms, "rwxd"), verb.names});
}

bool has_name_as_written(Text text, const Verb& verb, std::string_view name) {
  for (std::string_view rest = verb.names.view(); !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find(' '));
    if (text.equal(word, name)) {
      return true;
    }
    rest.remove_prefix(std::min(word.size() + 1, rest.size()));
  }
  return text.equal(verb.names.view(), name);
}

// For each past verb, the index of the living verb that it has become, or kNoVerb. That has the
// same names and arguments or, failing that, the same names.
std::vector<std::size_t> pair_verbs(std::span<const PastVerb> past, std::span<const Verb> living) {
  std::vector<std::size_t> partners(past.size(), kNoVerb);
  std::vector<bool> is_taken(living.size());
  const auto pair_by = [&](const auto& key_of_verb) {
    std::multimap<decltype(key_of_verb(living[0])), std::size_t> free;
    for (std::size_t index = 0; index < living.size(); ++index) {
      if (!is_taken[index]) {
        free.emplace(key_of_verb(living[index]), index);
      }
    }
    for (std::size_t index = 0; index < past.size(); ++index) {
      const auto key = key_of_verb(past[index].verb);
      const auto found = free.lower_bound(key);
      if (partners[index] == kNoVerb && found != free.end() && found->first == key) {
        partners[index] = found->second;
        is_taken[found->second] = true;
        free.erase(found);
      }
    }
  };
  pair_by(signature_of);
  pair_by([](const Verb& verb) { return verb.names.view(); });
  return partners;
}

void require_programming(const RestoreScene& scene) {
  scene.permit.require_call("set_verb_code");
  scene.permit.require(scene.world.is_programmer(scene.permit.who()),
                       "only a programmer may restore code");
}

// Each of these three reports what it decides. This gives the verb to add, if it may be.
std::optional<Verb> verb_to_add(const RestoreScene& scene, const PastVerb& past,
                                const Object& object) {
  Verb verb = past.verb;
  if (past.is_forgotten || !scene.permit.controls(verb.owner) ||
      !scene.permit.allows(object, kWritableFlag)) {
    scene.leave(verb_part(verb), past.is_forgotten ? kWasForgotten : kTakesWizard);
    return std::nullopt;
  }
  scene.permit.require_call("add_verb");
  if (verb.source.is(Type::Str)) {
    require_programming(scene);
  }
  verb.owner = scene.owner_for(verb_part(verb), verb.owner, std::nullopt);
  scene.change(verb_part(verb) + ": added, with " + size_of_code(verb));
  return verb;
}

bool may_remove_verb(const RestoreScene& scene, const Verb& verb, const Object& object) {
  if (!scene.permit.controls(verb.owner) || !scene.permit.allows(object, kWritableFlag)) {
    scene.leave(verb_part(verb), kTakesWizard);
    return false;
  }
  scene.permit.require_call("delete_verb");
  scene.change(verb_part(verb) + ": removed, with " + size_of_code(verb));
  return true;
}

// The living verb, with what differs and may be restored. What does not differ is still shared, so
// the store does not write it again.
Verb amended_verb(const RestoreScene& scene, const PastVerb& past, Verb verb) {
  const Permit& permit = scene.permit;
  const std::string part = verb_part(verb);
  if (past.is_forgotten || !permit.may_read(past.verb.owner, past.verb.perms) ||
      !permit.may_read(verb.owner, verb.perms)) {
    scene.leave(part, past.is_forgotten ? kWasForgotten : kTakesWizard);
    return verb;
  }
  Verb old = past.verb;
  old.owner = scene.owner_for(part, old.owner, verb.owner);
  const bool has_other_code = !is_identical(verb.source, old.source);
  const bool has_other_terms = !is_identical(verb_terms(verb), verb_terms(old));
  const bool has_other_arguments = !is_identical(arguments_of(verb), arguments_of(old));
  if ((has_other_code || has_other_terms || has_other_arguments) && !permit.is_free() &&
      (old.owner != verb.owner || !permit.may_write(verb.owner, verb.perms))) {
    scene.leave(part, kTakesWizard);
    return verb;
  }
  if (has_other_code) {
    require_programming(scene);
    scene.change(part + ": code, " + size_of_code(verb) + " -> " + size_of_code(old));
    verb.source = old.source;
  }
  if (has_other_terms) {
    permit.require_call("set_verb_info");
    scene.change(part + ": info " + transition(verb_terms(verb), verb_terms(old)));
    std::tie(verb.names, verb.owner, verb.perms) = std::tie(old.names, old.owner, old.perms);
  }
  if (has_other_arguments) {
    permit.require_call("set_verb_args");
    scene.change(part + ": arguments " + transition(arguments_of(verb), arguments_of(old)));
    std::tie(verb.direct, verb.preposition, verb.indirect) =
        std::tie(old.direct, old.preposition, old.indirect);
  }
  return verb;
}

// The first living verb that has the name as written, and that no past verb has become.
std::size_t unpaired_verb_named(const RestoreScene& scene, std::span<const Verb> living,
                                std::vector<std::size_t> partners) {
  std::ranges::sort(partners);
  for (std::size_t index = 0; index < living.size(); ++index) {
    if (has_name_as_written(scene.world.text(), living[index], scene.request.subject.name) &&
        !std::ranges::binary_search(partners, index)) {
      return index;
    }
  }
  return kNoVerb;
}

void remove_later_verb(const RestoreScene& scene, Object& object, std::size_t index) {
  const RestoreRequest& request = scene.request;
  scene.permit.require(
      scene.permit.owned_then(scene.excerpt) ||
          (index != kNoVerb && scene.permit.controls(verbs_of(object)[index].owner)),
      request.subject.text() + " was not yours");
  const std::string absence = request.subject.text() + " did not exist then";
  if (index == kNoVerb && !request.options.remove) {
    throw RestoreRefusal(Error::VerbNf, absence);
  }
  if (!request.options.remove) {
    throw RestoreRefusal(Error::VerbNf, absence + "; to delete it, use " + request.spell("remove"),
                         {"remove"});
  }
  if (index != kNoVerb && may_remove_verb(scene, verbs_of(object)[index], object)) {
    delete_verb(scene.world, object, index);
  }
}

}  // namespace

std::vector<PastVerb> past_verbs(PastValues& values, const PastObject& rows) {
  std::vector<PastVerb> verbs;
  for (const PastRow& row : rows.verbs) {
    const auto position = static_cast<std::size_t>(row.row[kSubkey].integer - 1);
    verbs.push_back({values.verb(row), position, row.is_forgotten});
  }
  return verbs;
}

const PastVerb* find_past_verb(Text text, std::span<const PastVerb> verbs, std::string_view name) {
  auto found = std::ranges::find_if(verbs, [&](const PastVerb& each) {
    return verb_names_match(text, each.verb.names.view(), name);
  });
  if (found == verbs.end()) {
    found = std::ranges::find_if(
        verbs, [&](const PastVerb& each) { return has_name_as_written(text, each.verb, name); });
  }
  return found != verbs.end() ? &*found : nullptr;
}

bool may_see_verb(const RestoreScene& scene, const Verb& verb) {
  const Permit& permit = scene.permit;
  return (permit.controls(verb.owner) && permit.was_there(scene.excerpt)) ||
         (permit.owned_then(scene.excerpt) && permit.may_read(verb.owner, verb.perms));
}

Value arguments_of(const Verb& verb) {
  return Value::list_of({kArgumentSpecNames.at(static_cast<std::size_t>(verb.direct)),
                         preposition_name(verb.preposition),
                         kArgumentSpecNames.at(static_cast<std::size_t>(verb.indirect))});
}

void restore_verbs(const RestoreScene& scene, std::span<const PastVerb> past, Object& object) {
  const std::span<const Verb> living = verbs_of(object);
  std::vector<std::size_t> partners = pair_verbs(past, living);
  const std::size_t changes_before = scene.report->changes.size();
  std::vector<Verb> verbs;
  for (std::size_t index = 0; index < past.size(); ++index) {
    scene.permit.check_time();
    if (partners[index] != kNoVerb) {
      verbs.push_back(amended_verb(scene, past[index], living[partners[index]]));
    } else if (std::optional<Verb> added = verb_to_add(scene, past[index], object)) {
      verbs.push_back(std::move(*added));
    }
  }
  std::erase(partners, kNoVerb);
  if (!std::ranges::is_sorted(partners)) {
    scene.permit.require_call("add_verb");
    scene.change("the order of its verbs");
    std::ranges::sort(partners);
  }
  for (std::size_t index = 0; index < living.size(); ++index) {
    if (!std::ranges::binary_search(partners, index) &&
        !may_remove_verb(scene, living[index], object)) {
      verbs.push_back(living[index]);
    }
  }
  if (scene.report->changes.size() != changes_before) {
    set_verbs(scene.world, object, std::move(verbs));
  }
}

void restore_one_verb(const RestoreScene& scene, std::span<const PastVerb> past, Object& object) {
  const Subject& subject = scene.request.subject;
  const std::span<const Verb> living = verbs_of(object);
  const std::vector<std::size_t> partners = pair_verbs(past, living);
  const std::size_t namesake = unpaired_verb_named(scene, living, partners);
  const PastVerb* wanted = find_past_verb(scene.world.text(), past, subject.name);
  if (wanted == nullptr || (scene.request.options.remove && namesake != kNoVerb &&
                            partners[static_cast<std::size_t>(wanted - past.data())] != kNoVerb)) {
    const std::optional<std::size_t> answering =
        find_defined_verb(scene.world, object, subject.name);
    remove_later_verb(scene, object, namesake != kNoVerb ? namesake : answering.value_or(kNoVerb));
    return;
  }
  scene.permit.require(may_see_verb(scene, wanted->verb), subject.text() + " was not yours");
  const std::size_t partner = partners[static_cast<std::size_t>(wanted - past.data())];
  if (const std::size_t index = partner != kNoVerb ? partner : namesake; index != kNoVerb) {
    Verb verb = amended_verb(scene, *wanted, living[index]);
    if (!scene.report->changes.empty()) {
      replace_verb(scene.world, object, index, std::move(verb));
    }
  } else if (std::optional<Verb> added = verb_to_add(scene, *wanted, object)) {
    std::vector<Verb> verbs(living.begin(), living.end());
    const auto place = static_cast<std::ptrdiff_t>(std::min(wanted->position, verbs.size()));
    verbs.insert(verbs.begin() + place, std::move(*added));
    set_verbs(scene.world, object, std::move(verbs));
    scene.report->has_added_subject = true;
  }
}

}  // namespace mood
