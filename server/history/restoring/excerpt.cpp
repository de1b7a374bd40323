#include "server/history/restoring/excerpt.h"

#include <algorithm>
#include <set>
#include <string>
#include <unordered_set>
#include <utility>

#include "db/journal/changes.h"
#include "db/store/reading/row_decoding.h"
#include "db/store/rows/columns.h"
#include "db/value/entity.h"
#include "db/value/walk.h"

namespace mood {

namespace {

// What a row costs besides its bytes, and what looking up an object's fate is counted as.
constexpr std::size_t kBytesAroundRow = 256;
constexpr std::size_t kBytesOfFate = 16'384;
constexpr std::size_t kBytesBetweenGaugings = 1 << 20;

// It decodes each value, into memory of its own thread, to learn what nodes and entities that uses.
class ExcerptReader {
 public:
  ExcerptReader(const Past& past, const RestoreRequest& request, const ExcerptLimits& limits)
      : past_(past),
        request_(request),
        subject_(request.subject),
        limits_(limits),
        moment_(subject_.part == Subject::Part::Verb
                    ? request.when.verb_moment(past, number(subject_.object))
                    : request.when.moment(past)),
        find_node_(past.database(),
                   "SELECT " + layout_of(Table::Nodes).columns + " FROM nodes WHERE id = ?"),
        decoder_(limits.text, [this](Type type, std::uint64_t id) { return stand_in(type, id); }),
        cells_([this](Int id) { return node(id); }, decoder_) {}

  Excerpt read() {
    const Int key = number(subject_.object);
    excerpt_.time = moment_.time;
    excerpt_.object = read_object(key, subject_.part);
    excerpt_.was_ever_recycled = past_.has_gone_since(Table::Objects, key, head_moment(key));
    for (const PastRow& head : past_.rows_at(Table::Objects, key, past_.present())) {
      excerpt_.present_rank = head.row[kHeadChildRank].integer;
    }
    for (const ObjId id : {subject_.object, request_.caller.value_or(kNothing),
                           request_.on_behalf_of.value_or(kNothing)}) {
      note_fate(id);
    }
    if (excerpt_.object && limits_.is_for_restoring && subject_.part == Subject::Part::Whole) {
      excerpt_.relatives = relatives_parted_from(past_, subject_.object, moment_);
    }
    while (!unread_.empty()) {
      const std::uint64_t id = unread_.back();
      unread_.pop_back();
      read_entity(id, excerpt_.entities.at(id));
    }
    return std::move(excerpt_);
  }

 private:
  void spend(std::size_t bytes) {
    const bool is_due = spent_ / kBytesBetweenGaugings != (spent_ + bytes) / kBytesBetweenGaugings;
    spent_ += bytes;
    if (spent_ > limits_.most_bytes) {
      throw RestoreRefusal(Error::Quota, subject_.text() +
                                             " held too much to be read at once; take one property "
                                             "at a time, or ask a wizard");
    }
    if (is_due && limits_.is_memory_full && limits_.is_memory_full()) {
      throw RestoreRefusal(Error::Quota, "the server is short of memory");
    }
  }

  // A verb's moment is good only for verbs, so the heads that go with it are found by their time.
  Moment head_moment(Int key) const {
    if (subject_.part != Subject::Part::Verb) {
      return moment_;
    }
    Statement later(past_.database(), "SELECT id FROM history WHERE" + std::string(kIndexedKinds) +
                                          "AND kind = ? AND key = ? AND subkey ISNULL AND "
                                          "time >= ? ORDER BY id LIMIT 1");
    const bool has_changed = later.with(static_cast<Int>(Table::Objects), key, moment_.time).step();
    return {has_changed ? later.integer(0) : past_.present().first_entry, moment_.time};
  }

  std::vector<PastRow> rows(Table table, Int key) {
    std::vector<PastRow> found =
        past_.rows_at(table, key, table == Table::Objects ? head_moment(key) : moment_);
    for (const PastRow& each : found) {
      spend(each.row.bytes().size() + kBytesAroundRow);
    }
    return found;
  }

  Row node(Int id) {
    const auto [place, is_new] = excerpt_.nodes.try_emplace(id);
    if (is_new && find_node_.with(id).step()) {
      std::vector<Column> columns(layout_of(Table::Nodes).width());
      find_node_.read(columns);
      place->second = OwnedRow(columns);
    }
    spend(place->second.bytes().size() + kBytesAroundRow);
    return place->second.columns();
  }

  Value stand_in(Type type, std::uint64_t id) {
    if (excerpt_.entities.try_emplace(id, PastEntity{.type = type}).second) {
      spend(kBytesAroundRow);
      unread_.push_back(id);
    }
    Entity* entity = type == Type::Waif ? static_cast<Entity*>(new Waif) : new Anon;
    entity->id = id;
    return Value::adopt(type, entity);
  }

  void note_fate(ObjId id) {
    if (id >= kSystemObject && !excerpt_.fates.contains(id)) {
      spend(kBytesOfFate);
      excerpt_.fates[id] = fate_since(past_, id, head_moment(number(id)));
    }
  }

  void read_value(PastSlot& slot) {
    if (slot.is_forgotten) {
      return;
    }
    const Value value = value_in_columns(slot.row.columns().last(kValueAndChecksum), cells_);
    if (excerpt_.entities.empty()) {
      return;
    }
    std::unordered_set<const Counted*> seen;
    for (std::vector<const Value*> pending{&value}; !pending.empty();) {
      const Value& next = *pending.back();
      pending.pop_back();
      spend(1);
      if (next.is(Type::Waif) || next.is(Type::Anon)) {
        slot.entities.push_back(static_cast<const Entity&>(next.block()).id);
      } else if (is_collection(next) && seen.insert(&next.block()).second) {
        for (const Value& part : parts_of(next)) {
          pending.push_back(&part);
        }
      }
    }
  }

  bool is_asked_for(const PastSlot& slot) const {
    return limits_.text.equal(slot.row[kSubkey].bytes, subject_.name);
  }

  void read_properties(PastObject& object, Int key) {
    object.definitions = rows(Table::Properties, key);
    for (PastRow& row : rows(Table::Slots, key)) {
      note_fate(row.row[kSlotOwner].object());
      object.slots.push_back({std::move(row)});
    }
  }

  const PastObject* ancestor(ObjId id) {
    if (!excerpt_.ancestors.contains(id)) {
      const std::vector<PastRow> head = rows(Table::Objects, number(id));
      if (head.empty()) {
        return nullptr;
      }
      PastObject& found = excerpt_.ancestors[id] = {.head = head[0]};
      read_properties(found, number(id));
      for (PastSlot& slot : found.slots) {
        if (!limits_.is_for_restoring && is_asked_for(slot)) {
          read_value(slot);
        }
      }
    }
    return &excerpt_.ancestors.at(id);
  }

  void read_ancestors(PastObject& object) {
    std::vector<ObjId> pending;
    const auto push_parents = [&](const PastObject& child) {
      const Value parents = parents_in_column(child.head.row[kHeadParents]);
      const std::span<const Value> each = parents_in(parents);
      for (auto parent = each.rbegin(); parent != each.rend(); ++parent) {
        spend(sizeof(ObjId));
        pending.push_back(parent->as_obj());
      }
    };
    push_parents(object);
    std::ranges::for_each(pending, [&](ObjId parent) { note_fate(parent); });
    for (std::set<ObjId> seen; !pending.empty();) {
      const ObjId id = pending.back();
      pending.pop_back();
      if (const PastObject* next = seen.insert(id).second ? ancestor(id) : nullptr) {
        object.ancestors.push_back(id);
        push_parents(*next);
      }
    }
  }

  std::optional<PastObject> read_object(Int key, Subject::Part part) {
    const std::vector<PastRow> head = rows(Table::Objects, key);
    if (head.empty()) {
      return std::nullopt;
    }
    PastObject object{.head = head[0]};
    head_in_row(object.head.row.columns(), cells_);
    for (const std::size_t column : {kHeadOwner, kHeadInheritingOwner, kHeadLocation}) {
      note_fate(object.head.row[column].object());
    }
    if (part != Subject::Part::Verb) {
      read_ancestors(object);
      read_properties(object, key);
    }
    for (PastSlot& slot : object.slots) {
      if (part == Subject::Part::Whole ? limits_.is_for_restoring : is_asked_for(slot)) {
        read_value(slot);
      }
    }
    if (part != Subject::Part::Property) {
      object.verbs = rows(Table::Verbs, key);
    }
    for (const PastRow& verb : object.verbs) {
      note_fate(verb_in_row(verb.row.columns(), cells_).owner);
    }
    return object;
  }

  void read_entity(std::uint64_t id, PastEntity& entity) {
    const bool is_waif = entity.type == Type::Waif;
    const Table table = is_waif ? Table::Waifs : Table::Objects;
    const Int key = is_waif ? static_cast<Int>(id) : anonymous_key(id);
    const std::vector<PastRow> head = rows(table, key);
    entity.lives = !head.empty() && !past_.has_gone_since(table, key, moment_);
    if (head.empty() || entity.lives || !limits_.is_for_restoring) {
      return;
    }
    if (!is_waif) {
      entity.rows = read_object(key, Subject::Part::Whole);
      return;
    }
    PastObject& waif = entity.rows.emplace(PastObject{.head = head[0]});
    note_fate(waif.head.row[kWaifClass].object());
    note_fate(waif.head.row[kWaifOwner].object());
    for (PastRow& row : rows(Table::WaifSlots, key)) {
      read_value(waif.slots.emplace_back(PastSlot{std::move(row)}));
    }
  }

  const Past& past_;
  const RestoreRequest& request_;
  const Subject& subject_;
  const ExcerptLimits& limits_;
  Moment moment_;
  Statement find_node_;
  ValueDecoder decoder_;
  CellReader cells_;
  Excerpt excerpt_;
  std::vector<std::uint64_t> unread_;  // Entities that values hold, and that are yet to be read.
  std::size_t spent_ = 0;
};

}  // namespace

Fate Excerpt::fate_of(ObjId id) const {
  const auto found = fates.find(id);
  return found != fates.end() ? found->second : Fate::Absent;
}

Excerpt read_excerpt(const Past& past, const RestoreRequest& request, const ExcerptLimits& limits) {
  return ExcerptReader(past, request, limits).read();
}

}  // namespace mood
