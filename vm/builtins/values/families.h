// The functions that add_value_builtins() calls, each of which adds the builtins of one file.
#pragma once

#include <optional>

#include "db/dialect/differences.h"
#include "db/dialect/integer_range.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"

namespace mood {

class Clock;
class Random;

void add_conversion_builtins(BuiltinTable& table);
void add_math_builtins(BuiltinTable& table);
void add_geometry_builtins(BuiltinTable& table);
void add_noise_builtins(BuiltinTable& table);
void add_random_builtins(BuiltinTable& table, Random& random);
void add_time_builtins(BuiltinTable& table, const Clock& clock);
void add_string_builtins(BuiltinTable& table);
void add_pattern_builtins(BuiltinTable& table);
void add_ansi_builtins(BuiltinTable& table, Random& random);
void add_binary_builtins(BuiltinTable& table);
void add_list_builtins(BuiltinTable& table);
void add_sort_builtins(BuiltinTable& table);
void add_map_builtins(BuiltinTable& table);
void add_comparison_builtins(BuiltinTable& table);

inline IntegerRange integers_of(const Call& call) {
  return IntegerRange(call.dialect());
}

// Turns an optional `case_matters` argument into a rule. Without the argument, case is ignored.
template <typename Flag>
Case case_rule(std::optional<Flag> case_matters) {
  return case_matters.value_or(Flag{}) != Flag{} ? Case::Match : Case::Ignore;
}

}  // namespace mood
