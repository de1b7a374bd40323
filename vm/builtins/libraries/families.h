// The functions that add_library_builtins() calls, each of which adds the builtins of one file.
#pragma once

#include "vm/builtins/libraries/libraries.h"

namespace mood {

void add_json_builtins(BuiltinTable& table);
void add_hash_builtins(BuiltinTable& table);
void add_crypt_builtins(BuiltinTable& table, Random& random);
void add_argon2_builtins(BuiltinTable& table);
void add_regex_builtins(BuiltinTable& table);
void add_spelling_builtins(BuiltinTable& table, Log& log);

}  // namespace mood
