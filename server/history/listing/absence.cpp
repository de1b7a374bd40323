#include "server/history/listing/absence.h"

#include "db/store/rows/columns.h"
#include "db/value/print.h"
#include "server/history/listing/head_changes.h"
#include "server/history/listing/verb_changes.h"

namespace mood::listing {

namespace {

// The subject of a query, as the world has it at present.
class PresentSubject {
 public:
  PresentSubject(Trail& trail, Cells& cells, const Subject& subject)
      : trail_(trail),
        cells_(cells),
        subject_(subject),
        key_(number(subject.object)),
        head_(trail.row_after({Table::Objects, key_}, kPresent)) {}

  bool was_ever_there() { return head_.is_shown() || !trail_.lives_of(key_).ends.empty(); }

  bool is_open_to(ObjId programmer) {
    Sight sight(trail_, programmer);
    const bool is_theirs = head_.is_shown() ? sight.owns(head_) : sight.has_ever_owned(key_);
    if (subject_.part == Subject::Part::Property) {
      const Side slot = own_slot();
      return is_theirs && (!slot.is_shown() || sight.can_read(Table::Slots, slot.row));
    }
    const bool is_whole = subject_.part == Subject::Part::Whole;
    const OwnedRow verb = first_verb(key_, [&](const OwnedRow& row) {
      return is_whole ? row[kVerbOwner].object() == programmer : answers(row);
    });
    return verb.empty() ? is_theirs
                        : verb[kVerbOwner].object() == programmer ||
                              (is_theirs && sight.can_read(Table::Verbs, verb));
  }

  std::optional<Refusal> lack_of_property() {
    const std::string name = cells_.text().fold(subject_.name);
    if (is_head_part("." + name) || own_slot().is_shown() ||
        SlotChanges(trail_, cells_).inherited(head_.row, name, kPresent).is_shown()) {
      return std::nullopt;
    }
    if (name == "contents" || name == "last_move") {
      return Refusal{Error::InvArg, "changes of ." + name +
                                        " are not listed: a move is a change of the .location of "
                                        "what has moved"};
    }
    return Refusal{Error::PropNf, lack("has no property")};
  }

  std::optional<Refusal> lack_of_verb() {
    const auto has_verb = [&](Int key) {
      return !first_verb(key, [&](const OwnedRow& row) { return answers(row); }).empty();
    };
    if (has_verb(key_)) {
      return std::nullopt;
    }
    std::string message = lack("defines no verb");
    for (const Int ancestor : trail_.ancestors(head_.row, kPresent)) {
      if (has_verb(ancestor)) {
        message += "; it inherits one from " + to_literal(ObjId{ancestor});
        break;
      }
    }
    return Refusal{Error::VerbNf, message};
  }

 private:
  std::string lack(const std::string& words) const {
    return to_literal(subject_.object) + " " + words + " " + to_literal(subject_.name) +
           ", and its history shows none";
  }

  Side own_slot() {
    const std::string name = cells_.text().fold(subject_.name);
    return trail_.row_after({Table::Slots, key_, name}, kPresent);
  }

  bool answers(const OwnedRow& verb) {
    return is_verb_called(cells_.text(), cells_.verb_names(verb), subject_.name);
  }

  template <typename Test>
  OwnedRow first_verb(Int key, const Test& test) {
    for (Int position = 1;; ++position) {
      OwnedRow verb = trail_.present_row({Table::Verbs, key, position});
      if (verb.empty() || test(verb)) {
        return verb;
      }
    }
  }

  Trail& trail_;
  Cells& cells_;
  const Subject& subject_;
  Int key_;
  Side head_;
};

}  // namespace

std::optional<Refusal> refusal_of(Trail& trail, Cells& cells, Query query) {
  if (!query.subject) {
    return std::nullopt;
  }
  const Subject subject = *query.subject;
  PresentSubject present(trail, cells, subject);
  std::optional<Refusal> refusal;
  if (!present.was_ever_there()) {
    refusal = {Error::InvArg,
               "there is no object " + to_literal(subject.object) + ", and the history shows none"};
  } else if (query.programmer && !present.is_open_to(*query.programmer)) {
    refusal = {Error::Perm, "only a wizard may see the past of " + subject.text() +
                                ", which is not yours or which you cannot read"};
  } else if (subject.part != Subject::Part::Whole) {
    refusal =
        subject.part == Subject::Part::Verb ? present.lack_of_verb() : present.lack_of_property();
  }
  // The subject may have changes that the query has left out.
  const bool was_narrowed = query.since > 0 || query.kind;
  query.since = 0;
  query.kind.reset();
  return refusal && was_narrowed && Lister(trail, cells, query).next() ? std::nullopt : refusal;
}

}  // namespace mood::listing
