#include "server/history/listing/head_changes.h"

#include <algorithm>
#include <array>

#include "db/objects/object.h"
#include "db/store/reading/row_decoding.h"
#include "db/store/rows/columns.h"
#include "db/value/compare.h"

namespace mood::listing {

namespace {

// With no `flag`, the part is a whole column.
struct HeadPart {
  Table table;
  std::string_view name;
  std::uint8_t column;
  std::uint16_t flag = 0;
};

constexpr std::array kHeadParts = {
    HeadPart{Table::Objects, ".name", kHeadName},
    HeadPart{Table::Objects, ".owner", kHeadOwner},
    HeadPart{Table::Objects, ".location", kHeadLocation},
    HeadPart{Table::Objects, ".parents", kHeadParents},
    HeadPart{Table::Objects, ".player", kHeadFlags, kPlayerFlag},
    HeadPart{Table::Objects, ".programmer", kHeadFlags, kProgrammerFlag},
    HeadPart{Table::Objects, ".wizard", kHeadFlags, kWizardFlag},
    HeadPart{Table::Objects, ".r", kHeadFlags, kReadableFlag},
    HeadPart{Table::Objects, ".w", kHeadFlags, kWritableFlag},
    HeadPart{Table::Objects, ".f", kHeadFlags, kFertileFlag},
    HeadPart{Table::Objects, ".a", kHeadFlags, kAnonymousFlag},
    HeadPart{Table::Waifs, ".class", kWaifClass},
    HeadPart{Table::Waifs, ".owner", kWaifOwner},
};

const HeadPart* find_head_part(Table table, std::string_view name) {
  const auto* found = std::ranges::find_if(
      kHeadParts, [&](const HeadPart& part) { return part.table == table && part.name == name; });
  return found != kHeadParts.end() ? found : nullptr;
}

}  // namespace

bool is_head_part(std::string_view part) {
  return find_head_part(Table::Objects, part) != nullptr;
}

Value head_value(Cells& cells, Table table, const OwnedRow& row, std::string_view part) {
  const HeadPart* found = find_head_part(table, part);
  MOOD_ALWAYS_ASSERT(found != nullptr);
  const Column& column = row[found->column];
  if (found->flag != 0) {
    return (column.integer & found->flag) != 0 ? 1 : 0;
  }
  if (column.storage == Storage::Integer) {
    return column.object();
  }
  if (found->column == kHeadName) {
    return cells.text().admit(cells.object_name(row));
  }
  return parents_in_column(column);
}

std::vector<Change> head_changes(Trail& trail, Cells& cells, const Entry& entry) {
  Change change = change_begun_by(entry);
  change.after = entry.remains ? trail.row_after(place_of(entry), entry.id) : Side();
  if (!entry.existed() || !entry.remains) {
    change.kind = entry.remains ? ChangeKind::Created : ChangeKind::Recycled;
    return {change};
  }
  std::vector<Change> changes;
  for (const HeadPart& part : kHeadParts) {
    if (part.table == entry.table && change.after.is_shown() &&
        !equal(head_value(cells, part.table, entry.old, part.name),
               head_value(cells, part.table, change.after.row, part.name), cells.text(),
               Case::Match)) {
      changes.push_back(change);
      changes.back().part = part.name;
    }
  }
  return changes;
}

}  // namespace mood::listing
