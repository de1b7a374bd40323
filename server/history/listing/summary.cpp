#include "server/history/listing/summary.h"

#include <algorithm>

#include "db/objects/prepositions.h"
#include "db/store/rows/columns.h"
#include "db/tree/notation.h"
#include "db/value/print.h"
#include "server/history/listing/head_changes.h"
#include "vm/builtins/objects/arguments.h"

namespace mood::listing {

namespace {

// How much of what two long values begin with is shown before their first difference.
constexpr std::size_t kLeadBytes = 16;

// "old -> new". Of long texts, it shows the place where they first differ.
std::string transition(std::string_view before, std::string_view after) {
  const auto common =
      static_cast<std::size_t>(std::ranges::mismatch(before, after).in1 - before.begin());
  if (std::max(before.size(), after.size()) <= kPreviewBytes ||
      common + kLeadBytes < kPreviewBytes) {
    return shortened(before) + " -> " + shortened(after);
  }
  const std::size_t skipped = character_start(before, common - kLeadBytes);
  return "..." + shortened(before.substr(skipped)) + " -> ..." + shortened(after.substr(skipped));
}

std::string veil_words(const Side& side) {
  return side.veil == Side::Veil::Forgotten ? "(forgotten)" : "(not yours to see)";
}

// The remarks of one summary, which are joined by semicolons.
class Remarks {
 public:
  void add(const std::string& remark) { text_.append(text_.empty() ? "" : "; ").append(remark); }
  void compare(const std::string& what, const std::string& before, const std::string& after) {
    if (before != after) {
      add(what + " " + transition(before, after));
    }
  }
  void compare_rights(const Change& change) {
    const std::size_t owner = change.table == Table::Verbs ? +kVerbOwner : +kSlotOwner;
    const OwnedRow& before = change.before.row;
    const OwnedRow& after = change.after.row;
    compare("owner", to_literal(before[owner].object()), to_literal(after[owner].object()));
    compare("perms", to_literal(perms_in(change.table, before)),
            to_literal(perms_in(change.table, after)));
  }
  std::string finish(const Change& change) {
    if (change.is_with_object) {
      add(change.kind == ChangeKind::Added ? "the object was created" : "the object was recycled");
    }
    return text_;
  }

 private:
  std::string text_;
};

bool is_clear_slot(Table table, const Side& side) {
  return side.is_absent() ||
         (side.is_shown() && cell_of_slot(table, side.row).type.integer == type_code(Type::Clear));
}

std::string slot_words(Cells& cells, Table table, const Side& side) {
  if (is_clear_slot(table, side)) {
    return "(clear)";
  }
  if (!side.is_shown()) {
    return veil_words(side);
  }
  const Cell cell = cell_of_slot(table, side.row);
  const std::optional<Value> value = cells.load(cell, kMostPreviewBytes);
  if (!value) {
    return "(" + cells.outline(cell) + ")";
  }
  std::string literal;
  append_literal(literal, *value, kMostPreviewBytes);
  return literal;
}

std::string slot_rights(const Side& side) {
  return side.is_shown() ? "{" + to_literal(side.row[kSlotOwner].object()) + ", " +
                               to_literal(perms_in(Table::Slots, side.row)) + "}"
                         : "(inherited)";
}

std::string argument_words(const OwnedRow& verb) {
  const auto [direct, preposition, indirect] = arguments_in(verb);
  return std::string(direct).append(" ").append(preposition).append(" ").append(indirect);
}

}  // namespace

std::string perms_in(Table table, const OwnedRow& row) {
  const bool is_verb = table == Table::Verbs;
  const auto perms = static_cast<std::uint8_t>(row[is_verb ? +kVerbPerms : +kSlotPerms].integer);
  const Value letters =
      spell_perms(perms, is_verb ? tree::kVerbPermLetters : tree::kPropertyPermLetters);
  return std::string(letters.view());
}

std::array<std::string_view, 3> arguments_in(const OwnedRow& verb) {
  const Int preposition = verb[kVerbPreposition].integer;
  const bool is_known = preposition >= kAnyPreposition && preposition < kPrepositionCount;
  return {verb[kVerbDirect].bytes, is_known ? preposition_name(static_cast<int>(preposition)) : "?",
          verb[kVerbIndirect].bytes};
}

std::string summary_of_head(Cells& cells, const Change& change) {
  const auto words = [&](const Side& side, std::string_view part) {
    return side.is_shown() ? to_literal(head_value(cells, change.table, side.row, part))
                           : veil_words(side);
  };
  if (!change.part.empty()) {
    return transition(words(change.before, change.part), words(change.after, change.part));
  }
  const Side& side = change.latest();
  if (!side.is_shown()) {
    return "";
  }
  const std::string owner = ", owner " + words(side, ".owner");
  if (change.table == Table::Waifs) {
    return "class " + words(side, ".class") + owner;
  }
  return shortened(words(side, ".name")) + ", child of " + shortened(words(side, ".parents")) +
         owner;
}

std::string summary_of_slot(Cells& cells, const Change& change) {
  const Table table = change.table;
  const Side& before = change.before;
  const Side& after = change.after;
  Remarks remarks;
  if (!change.former_part.empty()) {
    remarks.add("renamed " + transition(change.former_part, change.part));
    if (before.is_shown() && after.is_shown()) {
      remarks.compare_rights(change);
    }
  } else if (change.kind != ChangeKind::Changed) {
    remarks.add(
        shortened(slot_words(cells, table, change.kind == ChangeKind::Added ? after : before)));
  } else if (before.is_shown() && after.is_shown()) {
    if (!cells.are_same(cell_of_slot(table, before.row), cell_of_slot(table, after.row))) {
      remarks.add(transition(slot_words(cells, table, before), slot_words(cells, table, after)));
    }
    if (table == Table::Slots) {
      remarks.compare_rights(change);
    }
  } else if (table == Table::Slots && is_clear_slot(table, before) && is_clear_slot(table, after)) {
    remarks.compare("owner and perms", slot_rights(before), slot_rights(after));
  } else {
    remarks.add(transition(slot_words(cells, table, before), slot_words(cells, table, after)));
  }
  return remarks.finish(change);
}

std::string summary_of_verb(Cells& cells, const Change& change, const LineDiff* diff) {
  const OwnedRow& before = change.before.row;
  const OwnedRow& after = change.after.row;
  if (change.before.veil != Side::Veil::None || change.after.veil != Side::Veil::None) {
    return before.empty() ? veil_words(change.before) + " -> readable"
                          : "readable -> " + veil_words(change.after);
  }
  const bool has_both = change.kind == ChangeKind::Changed;
  Remarks remarks;
  if (has_both) {
    remarks.compare("renamed", to_literal(cells.verb_names(before)),
                    to_literal(cells.verb_names(after)));
  }
  if (diff != nullptr && (!has_both || !diff->lines.empty())) {
    remarks.add("+" + std::to_string(diff->added) + " -" + std::to_string(diff->removed) +
                " lines");
  } else if (!has_both || cells.source_identity(before) != cells.source_identity(after)) {
    remarks.add("code too large to show");
  }
  if (has_both) {
    remarks.compare_rights(change);
    remarks.compare("args", argument_words(before), argument_words(after));
  }
  return remarks.finish(change);
}

}  // namespace mood::listing
