#include "server/history/listing/verb_changes.h"

#include <algorithm>
#include <array>
#include <map>
#include <ranges>
#include <utility>

#include "db/lookup/verb_lookup.h"
#include "db/store/rows/columns.h"

namespace mood::listing {

namespace {

// What one position held, either before the group or after it.
struct Version {
  const Entry* entry = nullptr;  // That of the position.
  OwnedRow row;
  std::string names;
  std::string source;
  std::string settings;  // The owner, the permissions and the arguments.
  const Version* partner = nullptr;
};

// One side of the group, in the order of positions.
struct Versions {
  void add(Cells& cells, const Entry& entry, const Side& side) {
    has_forgotten = has_forgotten || side.veil == Side::Veil::Forgotten;
    if (!side.is_shown()) {
      return;
    }
    const OwnedRow settings(side.row.columns().subspan(kVerbOwner, kVerbSource - kVerbOwner));
    known.push_back({&entry, side.row, cells.verb_names(side.row), cells.source_identity(side.row),
                     std::string(settings.bytes())});
  }

  std::vector<Version> known;
  // If so, a version on the other side that has no partner may be that verb.
  bool has_forgotten = false;
};

using Likeness = std::array<std::string_view, 3>;

Likeness all_of_version(const Version& version) {
  return {version.names, version.source, version.settings};
}

Likeness names_and_settings(const Version& version) {
  return {version.names, version.settings};
}

Likeness names_alone(const Version& version) {
  return {version.names};
}

// Having no code makes two verbs alike only if they are at the same position.
Likeness code_alone(const Version& version) {
  return {version.source, version.source.empty() ? version.entry->key.bytes() : ""};
}

void pair_versions(Versions& before, Versions& after, Likeness (*likeness)(const Version&)) {
  std::multimap<Likeness, Version*> single;
  for (Version& version : before.known) {
    if (version.partner == nullptr) {
      single.emplace(likeness(version), &version);
    }
  }
  for (Version& version : after.known) {
    const auto found = single.lower_bound(likeness(version));
    if (version.partner == nullptr && found != single.end() && found->first == likeness(version)) {
      version.partner = found->second;
      found->second->partner = &version;
      single.erase(found);
    }
  }
}

// A group writes an object's verbs one after another, in the order of their positions. That tells
// two groups apart even if they have the same time.
std::vector<Entry> entries_of_group(Trail& trail, const Entry& newest) {
  std::vector<Entry> entries{newest};
  while (std::optional<Entry> earlier = trail.entry_before(entries.back().id)) {
    if (earlier->table != Table::Verbs || earlier->time != newest.time ||
        earlier->key[0].integer != newest.key[0].integer ||
        earlier->key[kSubkey].integer >= entries.back().key[kSubkey].integer) {
      break;
    }
    entries.push_back(std::move(*earlier));
  }
  std::ranges::reverse(entries);
  return entries;
}

// The first name, in a form that finds the verb.
std::string verb_part(std::string_view names) {
  names.remove_prefix(std::min(names.find_first_not_of(' '), names.size()));
  std::string name(names.substr(0, names.find(' ')));
  std::erase(name, '*');
  return ":" + (name.empty() ? "*" : name);
}

}  // namespace

VerbChanges verb_changes(Trail& trail, Cells& cells, const Entry& newest) {
  const std::vector<Entry> entries = entries_of_group(trail, newest);
  Versions before;
  Versions after;
  for (const Entry& entry : entries) {
    before.add(cells, entry, side_before(entry));
    after.add(cells, entry, entry.remains ? trail.row_after(place_of(entry), entry.id) : Side());
  }
  for (const auto likeness : {all_of_version, names_and_settings, names_alone, code_alone}) {
    pair_versions(before, after, likeness);
  }

  VerbChanges found{.first_entry = entries.front().id};
  const bool is_recycling = trail.is_part_of_recycling(newest);
  const auto add = [&](ChangeKind kind, const Version* old, const Version* current) {
    const Version& named = current != nullptr ? *current : *old;
    Change& change = found.changes.emplace_back(change_begun_by(*named.entry));
    change.first_entry = found.first_entry;
    change.last_entry = newest.id;
    change.kind = kind;
    change.part = verb_part(named.names);
    change.before = {old != nullptr ? old->row : OwnedRow()};
    change.after = {current != nullptr ? current->row : OwnedRow()};
    change.is_with_object = is_recycling && current == nullptr;
  };
  for (const Version& version : after.known) {
    if (version.partner == nullptr && !before.has_forgotten && !version.entry->is_forgotten) {
      add(ChangeKind::Added, nullptr, &version);
    } else if (version.partner != nullptr &&
               all_of_version(version) != all_of_version(*version.partner)) {
      add(ChangeKind::Changed, version.partner, &version);
    }
  }
  for (const Version& version : before.known) {
    if (version.partner == nullptr && !after.has_forgotten) {
      add(ChangeKind::Removed, &version, nullptr);
    }
  }
  return found;
}

bool is_verb_called(Text text, std::string_view names, std::string_view name) {
  const auto is_name = [&](const auto& word) {
    return text.equal(std::string_view(word.begin(), word.end()), name);
  };
  return verb_names_match(text, names, name) || text.equal(names, name) ||
         std::ranges::any_of(std::views::split(names, ' '), is_name);
}

}  // namespace mood::listing
