#include "vm/builtins/values/values.h"

#include "vm/builtins/values/families.h"

namespace mood {

void add_value_builtins(BuiltinTable& table, const Clock& clock, Random& random) {
  table.begin_pure_family("Values");
  add_conversion_builtins(table);
  add_comparison_builtins(table);

  table.begin_pure_family("Numbers");
  add_math_builtins(table);
  add_geometry_builtins(table);
  add_noise_builtins(table);

  table.begin_pure_family("Time and chance");
  add_time_builtins(table, clock);
  add_random_builtins(table, random);

  table.begin_pure_family("Strings");
  add_string_builtins(table);
  add_pattern_builtins(table);
  add_ansi_builtins(table, random);
  add_binary_builtins(table);

  table.begin_pure_family("Lists and maps");
  add_list_builtins(table);
  add_sort_builtins(table);
  add_map_builtins(table);
}

}  // namespace mood
