#include "vm/builtins/libraries/libraries.h"

#include "vm/builtins/libraries/families.h"
#include "vm/runtime/builtin_table.h"

namespace mood {

void add_library_builtins(BuiltinTable& table, Random& random, Log& log) {
  table.begin_pure_family("JSON");
  add_json_builtins(table);
  table.begin_pure_family("Hashes and passwords");
  add_hash_builtins(table);
  add_crypt_builtins(table, random);
  add_argon2_builtins(table);
  table.begin_pure_family("Regular expressions and spelling");
  add_regex_builtins(table);
  add_spelling_builtins(table, log);
}

}  // namespace mood
