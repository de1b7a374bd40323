// Decodes the values and texts in old rows, without loading any that is large.
#pragma once

#include <optional>
#include <string>

#include "db/value/text.h"
#include "server/history/listing/trail.h"

namespace mood::listing {

// A value with more stored bytes than these is not loaded: to be shown in part, or whole.
constexpr Int kMostPreviewBytes = 32'768;
constexpr Int kMostWholeBytes = 1'048'576;

// The columns that hold one value. They point into a row.
struct Cell {
  Column type;
  Column value;
  Column nodes;
};

// `table` is Table::Slots or Table::WaifSlots.
Cell cell_of_slot(Table table, const OwnedRow& slot);

// The values that it gives belong to the calling thread. A waif or an anonymous object inside a
// list or a map is only a stand-in, which belongs to no world.
class Cells {
 public:
  explicit Cells(Trail& trail);

  Text text() const { return text_; }

  // Gives nothing for a value that is too large, or that is a waif or an anonymous object.
  std::optional<Value> load(const Cell& cell, Int most_bytes);
  // What such a value is, as in "a list of 8000 items" or "waif 7".
  std::string outline(const Cell& cell);
  // Large values are the same only if they have the same nodes.
  bool are_same(const Cell& left, const Cell& right);

  std::string object_name(const OwnedRow& head);
  std::string verb_names(const OwnedRow& verb);
  // Gives nothing if it is too large.
  std::optional<std::string> verb_source(const OwnedRow& verb);
  // Text that is the same for two verbs only if their code is.
  std::string source_identity(const OwnedRow& verb);

 private:
  Value stand_in(Type type, std::uint64_t id);
  bool is_within(std::string_view nodes, Int most_bytes);
  std::optional<std::string> text_apart(Int root, Int most_bytes);
  std::string name_in(const Column& name, const Column& nodes);

  Trail& trail_;
  Text text_;
  Statement find_node_;
};

}  // namespace mood::listing
