#include "server/history/listing/lister.h"

#include <utility>

#include "db/store/rows/columns.h"
#include "server/history/listing/head_changes.h"
#include "server/history/listing/verb_changes.h"

namespace mood::listing {

namespace {

bool is_of_whole(std::optional<ChangeKind> kind) {
  return kind == ChangeKind::Created || kind == ChangeKind::Recycled;
}

}  // namespace

Lister::Lister(Trail& trail, Cells& cells, Query query)
    : trail_(trail), cells_(cells), query_(std::move(query)), slots_(trail, cells) {
  if (query_.programmer) {
    sight_.emplace(trail, *query_.programmer);
  }
  if (query_.subject) {
    choose_rows(*query_.subject);
  } else {
    world_feed_.emplace(trail);
  }
}

Subject::Part Lister::part() const {
  return query_.subject ? query_.subject->part : Subject::Part::Whole;
}

void Lister::choose_rows(const Subject& subject) {
  ObjectFeed& feed = object_feed_.emplace(trail_, number(subject.object));
  if (subject.part == Subject::Part::Verb) {
    return feed.add_table(Table::Verbs);
  }
  feed.add_row(Table::Objects);
  if (is_of_whole(query_.kind)) {
    return;
  }
  feed.add_table(Table::Properties);
  if (subject.part == Subject::Part::Property) {
    property_ = cells_.text().fold(subject.name);
    return feed.add_row(Table::Slots, property_);
  }
  feed.add_table(Table::Slots);
  feed.add_table(Table::Verbs);
}

bool Lister::is_worth_reading(const WorldFeed::Outline& outline) {
  if (outline.table < Table::Objects || outline.table > Table::WaifSlots ||
      (!query_.has_entities && (is_of_waif(outline.table) || outline.key < 0))) {
    return false;
  }
  const bool is_head = outline.table == head_table(outline.table);
  const bool comes_or_goes = !outline.existed || !outline.remains;
  if (is_of_whole(query_.kind) && !(is_head && comes_or_goes)) {
    return false;
  }
  return outline.table == Table::Verbs ||
         ((comes_or_goes || query_.kind.value_or(ChangeKind::Changed) == ChangeKind::Changed) &&
          (!sight_ || sight_->has_ever_owned(outline.key)));
}

std::optional<Entry> Lister::next_entry() {
  while (world_feed_) {
    const std::optional<WorldFeed::Outline> outline = world_feed_->next();
    if (!outline || outline->time < query_.since) {
      return std::nullopt;
    }
    reached_ = outline->time;
    if (outline->id < read_from_ && is_worth_reading(*outline)) {
      return trail_.entry(outline->id);
    }
  }
  while (const Int id = object_feed_ ? object_feed_->next() : 0) {
    if (id < read_from_) {
      Entry entry = trail_.entry(id);
      reached_ = entry.time;
      return entry.time >= query_.since ? std::optional(std::move(entry)) : std::nullopt;
    }
  }
  return std::nullopt;
}

std::vector<Change> Lister::changes_in(const Entry& entry) {
  // What goes with its object is listed only for those who ask about that very part.
  if (part() == Subject::Part::Whole && entry.table != head_table(entry.table) &&
      trail_.is_part_of_recycling(entry)) {
    return {};
  }
  if (entry.table == Table::Verbs) {
    VerbChanges found = verb_changes(trail_, cells_, entry);
    read_from_ = found.first_entry;
    return std::move(found.changes);
  }
  if (entry.is_forgotten) {
    return {};
  }
  std::optional<Change> change;
  if (entry.table == Table::Properties) {
    change = slots_.of_definition(entry);
  } else if (entry.table != head_table(entry.table)) {
    change = slots_.of_slot(entry);
    // Both entries of a renaming give it, but only one of them is read for a property.
    if (change && part() == Subject::Part::Whole && change->last_entry != entry.id) {
      return {};
    }
  } else if (entry.is_birth() && !property_.empty()) {
    change = slots_.at_birth(entry, property_);
  }
  if (change) {
    return {*change};
  }
  return entry.table == head_table(entry.table) ? head_changes(trail_, cells_, entry)
                                                : std::vector<Change>();
}

// A verb is followed back through its renamings, as far as its addition.
bool Lister::is_of_verb(const Change& change) {
  const auto names_in = [&](const Side& side) {
    return side.is_shown() ? std::optional(cells_.verb_names(side.row)) : std::nullopt;
  };
  const auto answers = [&](const std::optional<std::string>& names) {
    return names && query_.subject && is_verb_called(cells_.text(), *names, query_.subject->name);
  };
  const std::optional<std::string> before = names_in(change.before);
  const std::optional<std::string> after = names_in(change.after);
  const bool is_followed = (after && former_names_.erase(*after) > 0) || answers(after);
  if (is_followed && before) {
    former_names_.insert(*before);
  }
  return is_followed || answers(before);
}

bool Lister::is_of_subject(const Change& change) {
  if (part() != Subject::Part::Property) {
    return part() == Subject::Part::Whole || is_of_verb(change);
  }
  const std::string wanted = "." + property_;
  return change.part.empty() ? is_head_part(wanted)
                             : cells_.text().equal(change.part, wanted) ||
                                   cells_.text().equal(change.former_part, wanted);
}

std::optional<Change> Lister::next() {
  while (ready_.empty() && !has_ended_) {
    const std::optional<Entry> entry = next_entry();
    has_ended_ = !entry;
    for (Change& change : entry ? changes_in(*entry) : std::vector<Change>()) {
      if (is_of_subject(change) && query_.kind.value_or(change.kind) == change.kind &&
          (!sight_ || sight_->censor(change))) {
        ready_.push_back(std::move(change));
      }
    }
  }
  if (ready_.empty()) {
    return std::nullopt;
  }
  Change change = std::move(ready_.front());
  ready_.pop_front();
  return change;
}

}  // namespace mood::listing
