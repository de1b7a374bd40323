// Turns the rows of an object into its head, its verbs and its values.
#pragma once

#include <utility>

#include "db/objects/object.h"
#include "db/store/reading/cell_reader.h"

namespace mood {

// All of these throw DamagedData. A row's columns are in the order of its table's Layout.

template <typename Narrow>
Narrow narrow(Int value) {
  if (!std::in_range<Narrow>(value)) {
    throw DamagedData("a number is out of range");
  }
  return static_cast<Narrow>(value);
}

// The `parents` column of `objects`, as Object::parents has it.
Value parents_in_column(const Column& column);
ObjectHead head_in_row(Row row, CellReader& cells);
Verb verb_in_row(Row row, CellReader& cells);
// The value in three columns: `type`, `value` and `nodes`.
Value value_in_columns(Row columns, CellReader& cells);

}  // namespace mood
