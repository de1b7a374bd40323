#include "server/history/listing/report.h"

#include <utility>

#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "server/history/listing/summary.h"
#include "server/history/when.h"

namespace mood::listing {

namespace {

constexpr std::size_t kDiffStepsPerWork = 64;

std::string verb_words(const Credit& credit, const Credit::Verb& verb) {
  if (!credit.is_known) {
    return "";
  }
  if (verb.definer == kNothing && verb.name.empty()) {
    return "eval";
  }
  std::string name = verb.name;
  std::erase(name, '*');
  return to_literal(verb.definer) + ":" + (name.empty() ? verb.name : name);
}

std::optional<LineDiff> diff_of_code(Trail& trail, Cells& cells, const Change& change) {
  const auto source_of = [&](const Side& side) -> std::optional<std::string> {
    if (side.is_shown()) {
      return cells.verb_source(side.row);
    }
    return side.is_absent() ? std::optional<std::string>("") : std::nullopt;
  };
  const std::optional<std::string> before = source_of(change.before);
  const std::optional<std::string> after = source_of(change.after);
  if (!before || !after) {
    return std::nullopt;
  }
  LineDiff diff = diff_of(lines_of(*before), lines_of(*after));
  trail.spend(static_cast<Int>((diff.steps / kDiffStepsPerWork) + diff.lines.size()));
  return diff;
}

// A change that is seen from one side only gets the name from that side. The two may have had
// different owners.
std::string name_in_change(Trail& trail, Cells& cells, const Change& change) {
  if (is_of_waif(change.table)) {
    return "";
  }
  if (change.table == Table::Objects) {
    const Side& side = change.keeps_former_name ? change.before : change.latest();
    return shortened(cells.object_name(side.row));
  }
  const Trail::Heads heads = trail.heads_around(change.key, change.last_entry);
  if (heads.moment.end == 0) {
    return name_after(trail, cells, ObjId{change.key}, change.last_entry);
  }
  return shortened(cells.object_name(change.after.is_shown() ? heads.last.row : heads.first.row));
}

}  // namespace

std::string name_after(Trail& trail, Cells& cells, ObjId object, Int entry) {
  return shortened(cells.object_name(trail.row_after({Table::Objects, number(object)}, entry).row));
}

Report report_of(Trail& trail, Cells& cells, const Change& change) {
  const Credit& credit = change.credit;
  Report report{.time = change.time,
                .key = change.key,
                .is_waif = is_of_waif(change.table),
                .name = name_in_change(trail, cells, change),
                .part = change.part,
                .kind = change.kind,
                .has_task = credit.is_known,
                .player = credit.player,
                .programmer = credit.programmer,
                .by = verb_words(credit, credit.verb),
                .task = verb_words(credit, credit.root)};
  if (change.table == Table::Verbs) {
    std::optional<LineDiff> diff = diff_of_code(trail, cells, change);
    report.summary = summary_of_verb(cells, change, diff ? &*diff : nullptr);
    report.diff = diff ? std::move(diff->lines) : std::vector<std::string>();
  } else if (change.table == head_table(change.table)) {
    report.summary = summary_of_head(cells, change);
  } else {
    report.summary = summary_of_slot(cells, change);
  }
  return report;
}

Value map_of_report(const Report& report, Text text) {
  Value map = map_of({{"time", time_value(report.time)},
                      {"when", format_time(report.time)},
                      {"name", text.admit(report.name)},
                      {"part", text.admit(report.part)},
                      {"change", kChangeKindNames.at(static_cast<std::size_t>(report.kind))},
                      {"player", report.player},
                      {"programmer", report.programmer},
                      {"by", text.admit(report.by)},
                      {"task", text.admit(report.task)},
                      {"summary", text.admit(report.summary)}});
  if (report.is_waif) {
    map_set(map, "waif", report.key);
  } else if (report.key < 0) {
    map_set(map, "anonymous", -report.key);
  } else {
    map_set(map, "object", ObjId{report.key});
  }
  if (report.diff) {
    Value lines = list_with_capacity(report.diff->size());
    for (const std::string& line : *report.diff) {
      list_append(lines, text.admit(line));
    }
    map_set(map, "diff", std::move(lines));
  }
  return map;
}

}  // namespace mood::listing
