#include "server/commands/history_json.h"

#include <utility>

#include "db/store/rows/columns.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "server/control/messages.h"
#include "server/control/protocol.h"
#include "server/history/listing/head_changes.h"
#include "server/history/listing/report.h"
#include "server/history/listing/summary.h"
#include "server/history/times.h"

namespace mood {
namespace {

bool fits_in_json(const Value& value) {
  // It lies in a side, in a change, in the list of changes, in the answer.
  constexpr int kLevelsAroundValue = 4;
  Value wrapped = value;
  for (int level = 0; level < kLevelsAroundValue; ++level) {
    wrapped = Value::list_of({wrapped});
  }
  try {
    return !control::value_to_json(wrapped).empty();
  } catch (const control::RpcError&) {
    return false;
  }
}

Value map_of_past_slot(listing::Cells& cells, Table table, const OwnedRow& row) {
  const listing::Cell cell = listing::cell_of_slot(table, row);
  const std::optional<Value> value = cells.load(cell, listing::kMostWholeBytes);
  Value map = Value::empty_map();
  if (!value) {
    map_set(map, "omitted", cells.outline(cell));
  } else if (value->is(Type::Clear)) {
    map_set(map, "clear", Value::boolean(true));
  } else if (fits_in_json(*value)) {
    map_set(map, "value", *value);
  } else {
    map_set(map, "omitted", "a value that is too deep or too large for JSON");
  }
  if (table == Table::Slots) {
    map_set(map, "owner", row[kSlotOwner].object());
    map_set(map, "perms", listing::perms_in(table, row));
  }
  return map;
}

Value map_of_past_verb(listing::Cells& cells, const OwnedRow& row) {
  const auto [direct, preposition, indirect] = listing::arguments_in(row);
  Value map = map_of({{"names", cells.text().admit(cells.verb_names(row))},
                      {"owner", row[kVerbOwner].object()},
                      {"perms", listing::perms_in(Table::Verbs, row)},
                      {"args", Value::list_of({direct, preposition, indirect})}});
  const std::optional<std::string> source = cells.verb_source(row);
  if (!source) {
    map_set(map, "omitted", "code of over 1 MiB");
    return map;
  }
  Value code = Value::list_of();
  for (const std::string_view line : listing::lines_of(*source)) {
    list_append(code, cells.text().admit(line));
  }
  map_set(map, "code", std::move(code));
  return map;
}

Value map_of_past_head(listing::Cells& cells, const listing::Change& change, const OwnedRow& row) {
  const auto value_of = [&](std::string_view part) {
    return listing::head_value(cells, change.table, row, part);
  };
  if (!change.part.empty()) {
    return map_of({{"value", value_of(change.part)}});
  }
  if (change.table == Table::Waifs) {
    return map_of({{"class", value_of(".class")}, {"owner", value_of(".owner")}});
  }
  return map_of({{"name", value_of(".name")},
                 {"owner", value_of(".owner")},
                 {"parents", value_of(".parents")},
                 {"location", value_of(".location")}});
}

Value map_of_side(listing::Cells& cells, const listing::Change& change, const listing::Side& side) {
  if (!side.is_shown()) {
    return side.is_absent() ? map_of({{"clear", Value::boolean(true)}})
                            : map_of({{"omitted", "forgotten"}});
  }
  if (change.table == listing::head_table(change.table)) {
    return map_of_past_head(cells, change, side.row);
  }
  return change.table == Table::Verbs ? map_of_past_verb(cells, side.row)
                                      : map_of_past_slot(cells, change.table, side.row);
}

}  // namespace

std::string json_of_change(listing::Trail& trail, listing::Cells& cells,
                           const listing::Change& change) {
  Value map = map_of_report(report_of(trail, cells, change), cells.text());
  map_set(map, "utc", iso_time(change.time));
  const std::string player_name =
      change.credit.player >= ObjId{0}
          ? name_after(trail, cells, change.credit.player, change.last_entry)
          : "";
  map_set(map, "player_name", cells.text().admit(player_name));
  if (!change.former_part.empty()) {
    map_set(map, "former_part", cells.text().admit(change.former_part));
  }
  const bool has_both = change.kind == listing::ChangeKind::Changed;
  if (has_both || !change.before.is_absent()) {
    map_set(map, "old", map_of_side(cells, change, change.before));
  }
  if (has_both || !change.after.is_absent()) {
    map_set(map, "new", map_of_side(cells, change, change.after));
  }
  return control::value_to_json(map);
}

}  // namespace mood
