// Equality, order and membership of values, without recursion however deep they nest.
#pragma once

#include "db/value/text.h"
#include "db/value/value.h"

namespace mood {

// MOO's `==` (ignoring case) and equal() (matching it). A boolean equals the integer 0 or 1.
bool equal(const Value& left, const Value& right, Text text, Case rule = Case::Ignore);

// The total order of map keys. The result is negative if `left` comes first, positive if `right`
// does, and otherwise zero. Neither value may be a list or a map.
int compare_keys(const Value& left, const Value& right, Text text, Case rule = Case::Ignore);

// MOO's `in`: the first position of `item` among a list's items or a map's values, counting from 1,
// or 0 if it is not there.
std::size_t member_position(const Value& item, const Value& collection, Text text,
                            Case rule = Case::Ignore);

}  // namespace mood
