#include "db/store/forgetting/tracing.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "db/store/history/entry.h"
#include "db/store/reading/row_walker.h"
#include "db/store/sql/id_list.h"

namespace mood {

namespace {

constexpr std::size_t kMostPlacesReported = 10;
// A phrase that more places have is commonplace, and they are not reported.
constexpr std::size_t kMostPlacesOfPhrase = 3;
constexpr std::size_t kLongestPlaceName = 60;

bool is_schedulers(Table table) {
  return table == Table::Tasks || table == Table::Records;
}

std::string place_of(Table table, Row row) {
  const std::string key = std::to_string(row[0].integer);
  if (is_schedulers(table)) {
    return table == Table::Tasks ? "task " + key : "a channel or a scope";
  }
  if (table == Table::WaifSlots || row[0].integer < 0) {
    return table == Table::WaifSlots ? "a waif" : "an anonymous object";
  }
  const std::string_view names = row[2].bytes;
  const std::string_view name = table == Table::Objects ? "name"
                                : table == Table::Slots ? row[1].bytes
                                                        : names.substr(0, names.find(' '));
  return "#" + key + (table == Table::Verbs ? ":" : ".") +
         std::string(name.substr(0, kLongestPlaceName));
}

void note_place(std::vector<std::string>& places, std::string place, std::size_t most) {
  if (places.size() < most && std::ranges::find(places, place) == places.end()) {
    places.push_back(std::move(place));
  }
}

// Reports the places that have the phrases now, and returns the phrases that only tasks may have.
std::vector<std::string> trace_in_present(Database& database, const ForgetTarget& target,
                                          const PhraseSet& phrases, ForgetReport& report) {
  struct Sightings {
    bool is_in_target = false;
    bool is_in_world = false;
    std::vector<std::string> places;
  };
  std::vector<Sightings> sightings(phrases.phrases().size());
  std::function<void(std::size_t)> sight;
  RowWalker walker(database, {.text = [&](std::string_view text) { phrases.search(text, sight); }});

  sight = [&](std::size_t phrase) { sightings[phrase].is_in_target = true; };
  target.each_present_row([&](Table table, Row row) { walker.walk(table, row); });
  for (const Table table : {Table::Objects, Table::Slots, Table::Verbs, Table::WaifSlots,
                            Table::Tasks, Table::Records}) {
    Row current;
    sight = [&](std::size_t phrase) {
      Sightings& seen = sightings[phrase];
      seen.is_in_world = seen.is_in_world || !is_schedulers(table);
      if (seen.places.size() <= kMostPlacesOfPhrase) {
        note_place(seen.places, place_of(table, current), kMostPlacesOfPhrase + 1);
      }
    };
    scan(database, layout_of(table), [&](Row row) { walker.walk(table, current = row); });
  }

  std::vector<std::string> gone;
  for (std::size_t phrase = 0; phrase < sightings.size(); ++phrase) {
    const Sightings& seen = sightings[phrase];
    if (seen.is_in_target) {
      continue;
    }
    if (!seen.is_in_world) {
      gone.push_back(phrases.phrases()[phrase]);
    }
    if (!seen.is_in_world || seen.places.size() <= kMostPlacesOfPhrase) {
      for (const std::string& place : seen.places) {
        note_place(report.present_copies, place, kMostPlacesReported);
      }
    }
  }
  return gone;
}

void trace_in_past(Database& database, const PhraseSet& phrases, ForgetPlan& plan) {
  std::unordered_set<Int> tainted;  // The nodes that have a phrase, or use one that does.
  const auto has_phrase = [&](std::string_view bytes, std::string_view nodes) {
    return phrases.occurs_in(bytes) ||
           std::ranges::any_of(parse_id_list(nodes), [&](Int id) { return tainted.contains(id); });
  };
  // A node uses only lower ids than its own.
  for (Statement nodes(database, "SELECT id, bytes, nodes FROM nodes ORDER BY id"); nodes.step();) {
    if (has_phrase(nodes.bytes(1), nodes.bytes(2))) {
      tainted.insert(nodes.integer(0));
    }
  }
  Statement find(database, std::string(kSelectEntries) + "WHERE id = ?");
  Statement rows(database,
                 "SELECT id, old, nodes FROM history WHERE old NOT NULL AND NOT forgotten");
  while (rows.step()) {
    const Int id = rows.integer(0);
    if (plan.entries.contains(id) || !has_phrase(rows.bytes(1), rows.bytes(2))) {
      continue;
    }
    find.with(id).step();
    const Entry entry = read_entry(database, find);
    if (is_schedulers(entry.table)) {
      plan.entries.insert(id);
      ++plan.report.task_versions;
    } else if (layout_of(entry.table).uses_nodes()) {
      note_place(plan.report.past_copies, place_of(entry.table, entry.old.columns()),
                 kMostPlacesReported);
    }
  }
}

}  // namespace

void trace_copies(Database& database, const ForgetTarget& target, const PhraseSet& phrases,
                  ForgetPlan& plan) {
  if (phrases.phrases().empty()) {
    return;
  }
  const PhraseSet gone(trace_in_present(database, target, phrases, plan.report));
  if (!gone.phrases().empty()) {
    trace_in_past(database, gone, plan);
  }
}

}  // namespace mood
