#include "db/store/forgetting/plan.h"

#include <limits>
#include <utility>
#include <vector>

#include "db/store/forgetting/target.h"
#include "db/store/forgetting/tracing.h"
#include "db/store/history/entry.h"
#include "db/store/reading/row_walker.h"

namespace mood {

namespace {

constexpr Milliseconds kEndOfHistory = std::numeric_limits<Milliseconds>::max();

// A waif or an anonymous object, as a value held it until `time`.
struct HeldEntity {
  Table head = Table::Waifs;
  Int key = 0;
  Milliseconds time = 0;
};

class ForgetPlanner {
 public:
  ForgetPlanner(Database& database, const ForgetRequest& request)
      : database_(database),
        target_(database, request),
        walker_(database, {.text = std::bind_front(&ForgetPlanner::take_text, this),
                           .entity = std::bind_front(&ForgetPlanner::take_entity, this)}),
        entries_(database, std::string(kSelectEntries) + "WHERE" + kIndexedKinds +
                               "AND key = ? AND kind BETWEEN ? AND ? AND time > ? AND time <= ? "
                               "AND old NOT NULL AND NOT forgotten"),
        deaths_(database, std::string("SELECT time FROM history WHERE") + kIndexedKinds +
                              "AND key = ? AND kind = ? AND NOT remains ORDER BY id"),
        find_head_(database, "SELECT name, nodes FROM objects WHERE id = ?"),
        find_waif_(database, "SELECT 1 FROM waifs WHERE id = ?") {}

  ForgetPlan plan() {
    each_entry(Table::Objects, target_.key(), -1, kEndOfHistory, [this](const Entry& entry) {
      plan_.report.versions += target_.covers(entry.table, entry.old.columns()) && add(entry);
    });
    follow_entities();
    // The present values are gone through only for the entities that they hold.
    held_until_ = kEndOfHistory;
    target_.each_present_row([this](Table table, Row row) { walker_.walk(table, row); });
    follow_entities();
    plan_.report.descendants = target_.count_descendants();
    plan_.report.is_traced_in_part = phrases_.is_full();
    trace_copies(database_, target_, PhraseSet(phrases_.phrases()), plan_);
    return std::move(plan_);
  }

 private:
  void take_text(std::string_view text) {
    if (held_until_ != kEndOfHistory) {
      phrases_.add(text);
    }
  }

  void take_entity(Type type, Int id) {
    if (id > 0) {
      held_.push_back(type == Type::Waif ? HeldEntity{Table::Waifs, id, held_until_}
                                         : HeldEntity{Table::Objects, -id, held_until_});
    }
  }

  // Visits an object's or a waif's old rows from after `begin` up to `end`, but no blanked ones.
  void each_entry(Table head, Int key, Milliseconds begin, Milliseconds end,
                  const std::function<void(const Entry&)>& visit) {
    const Table last = head == Table::Waifs ? Table::WaifSlots : Table::Verbs;
    entries_.with(key, static_cast<Int>(head), static_cast<Int>(last), begin, end);
    while (entries_.step()) {
      visit(read_entry(database_, entries_));
    }
  }

  // A head's only content is its name, and the present name stays in any case.
  bool has_content(const Entry& entry) {
    const Layout& layout = layout_of(entry.table);
    if (entry.table == Table::Objects) {
      return !find_head_.with(entry.key[0]).step() || find_head_.bytes(0) != entry.old[1].bytes ||
             find_head_.bytes(1) != nodes_in(entry.table, entry.old).bytes;
    }
    return layout.uses_nodes() && (entry.table == Table::Verbs ||
                                   entry.old[layout.width() - 3].integer != type_code(Type::Clear));
  }

  bool add(const Entry& entry) {
    if (!has_content(entry) || !plan_.entries.insert(entry.id).second) {
      return false;
    }
    held_until_ = entry.time;
    walker_.walk(entry.table, entry.old.columns());
    return true;
  }

  void follow_entities() {
    while (!held_.empty()) {
      const HeldEntity entity = held_.back();
      held_.pop_back();
      follow(entity);
    }
  }

  // A dead entity's id may be given to another after a restart. The one that was held is the first
  // to have died since, or else the one that lives, or else one that was recycled while held.
  void follow(const HeldEntity& entity) {
    Milliseconds begin = -1;
    Milliseconds end = kEndOfHistory;
    Milliseconds before_begin = -1;
    deaths_.with(entity.key, static_cast<Int>(entity.head));
    while (end == kEndOfHistory && deaths_.step()) {
      if (deaths_.integer(0) >= entity.time) {
        end = deaths_.integer(0);
      } else {
        before_begin = std::exchange(begin, deaths_.integer(0));
      }
    }
    Statement& find = entity.head == Table::Waifs ? find_waif_ : find_head_;
    const bool is_alive = end == kEndOfHistory && find.with(entity.key).step();
    if (!followed_.emplace(entity.key, end).second) {
      return;
    }
    if (end == kEndOfHistory && !is_alive) {
      begin = before_begin;
    }
    bool has_past = false;
    each_entry(entity.head, entity.key, begin, end, [&](const Entry& entry) {
      if (is_alive) {
        has_past = has_past || has_content(entry);
      } else {
        plan_.report.entity_versions += add(entry);
      }
    });
    plan_.report.living_entities += has_past;
  }

  Database& database_;
  ForgetTarget target_;
  RowWalker walker_;
  Statement entries_;
  Statement deaths_;
  Statement find_head_;
  Statement find_waif_;
  ForgetPlan plan_;
  PhraseCutter phrases_;
  Milliseconds held_until_ = 0;  // When the row that is being walked was replaced.
  std::vector<HeldEntity> held_;
  std::set<std::pair<Int, Milliseconds>> followed_;  // Each entity's key, and when it died.
};

}  // namespace

ForgetPlan plan_forgetting(Database& database, const ForgetRequest& request) {
  if (request.scope == ForgetRequest::Scope::All) {
    return {.report = {.versions = database.query_integer("SELECT count(*) FROM history")}};
  }
  return ForgetPlanner(database, request).plan();
}

}  // namespace mood
