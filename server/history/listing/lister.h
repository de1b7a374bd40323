// Gives the changes that a query asks for, newest first.
#pragma once

#include <deque>
#include <optional>
#include <set>
#include <string>

#include "server/history/listing/entry_feed.h"
#include "server/history/listing/sight.h"
#include "server/history/listing/slot_changes.h"
#include "server/history/subject.h"

namespace mood::listing {

struct Query {
  std::optional<Subject> subject;  // Without one, the whole world is listed.
  Milliseconds since = 0;
  std::optional<ChangeKind> kind;
  // Whose eyes it is seen through (sight.h). Without one, all is seen.
  std::optional<ObjId> programmer;
  bool has_entities = false;  // Whether the whole world includes waifs and anonymous objects.
};

// Its functions throw what those of the Trail do.
class Lister {
 public:
  Lister(Trail& trail, Cells& cells, Query query);

  std::optional<Change> next();
  // The time of the oldest entry that has been looked at.
  Milliseconds reached() const { return reached_; }

 private:
  Subject::Part part() const;
  void choose_rows(const Subject& subject);
  bool is_worth_reading(const WorldFeed::Outline& outline);
  std::optional<Entry> next_entry();
  std::vector<Change> changes_in(const Entry& entry);
  bool is_of_verb(const Change& change);
  bool is_of_subject(const Change& change);

  Trail& trail_;
  Cells& cells_;
  Query query_;
  std::string property_;  // The subject's name with its case folded, if it is a property.
  SlotChanges slots_;
  std::optional<Sight> sight_;
  std::optional<ObjectFeed> object_feed_;
  std::optional<WorldFeed> world_feed_;
  std::deque<Change> ready_;
  Int read_from_ = kPresent;  // The entries from this one on have been dealt with.
  Milliseconds reached_ = 0;
  bool has_ended_ = false;
  // The names that the subject's verb had before it was renamed.
  std::set<std::string> former_names_;
};

}  // namespace mood::listing
