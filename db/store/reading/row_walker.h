// Goes through the text and the entities that stored rows hold, without making values of them.
#pragma once

#include <functional>
#include <string_view>
#include <unordered_set>

#include "db/store/codec/bytes.h"
#include "db/store/reading/scan.h"

namespace mood {

// It follows rows into their nodes, but enters each node only once in its life. Its functions throw
// StoreError.
class RowWalker {
 public:
  // Either function may be empty.
  struct Visitor {
    // Is given each string, or of a large one each leaf's part in order. A task's body counts as
    // one string. The names of properties and verbs are left out, unless they are stored apart.
    std::function<void(std::string_view)> text;
    // Is given the id of each waif and anonymous object.
    std::function<void(Type, Int)> entity;
  };

  RowWalker(Database& database, Visitor visitor);

  // `row` begins with the columns of the table's Layout.
  void walk(Table table, Row row);
  void walk_tree(Int root);

 private:
  void walk_value(Int type, const Column& value) const;
  void walk_encoding(ByteReader in) const;
  void give_text(std::string_view text) const;
  void give_entity(Type type, Int id) const;

  Visitor visitor_;
  Statement find_node_;
  std::unordered_set<Int> entered_;
};

}  // namespace mood
