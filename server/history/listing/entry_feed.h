// Gives the ids of the entries that a listing must look at, newest first.
#pragma once

#include <map>
#include <optional>

#include "server/history/listing/trail.h"

namespace mood::listing {

// The entries of some rows of one object. The index has each row's entries in order, so merging
// them costs nothing for the entries that are never asked for.
class ObjectFeed {
 public:
  ObjectFeed(Trail& trail, Int key) : trail_(trail), key_(key) {}

  void add_row(Table table, const Column& subkey = {});
  void add_table(Table table);
  // Gives 0 at the end.
  Int next();

 private:
  struct Source {
    Table table = Table::Objects;
    OwnedRow subkey;
  };

  void queue(Source source, Int below);

  Trail& trail_;
  Int key_;
  std::map<Int, Source> sources_;  // By the id that each will give next.
};

// The entries of all objects and waifs.
class WorldFeed {
 public:
  // What can be known of an entry without reading its row.
  struct Outline {
    Int id = 0;
    Milliseconds time = 0;
    Table table = Table::Meta;
    Int key = 0;
    bool existed = false;
    bool remains = false;
  };

  explicit WorldFeed(Trail& trail);

  // It gives the entries of the other tables too, so that the caller can stop at a time.
  std::optional<Outline> next();

 private:
  Trail& trail_;
  Statement scan_;
};

}  // namespace mood::listing
