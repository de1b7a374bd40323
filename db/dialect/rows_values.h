// Rows of the table in differences.h.
#pragma once

// clang-format off
#define MOOD_VALUE_ROWS(X)                                                                         \
  X(int, last_type_code, 9, 12, 14, "function_info( is_member( suspend(",                          \
    "the last type, by its typeof(), that the builtins' argument checks know")                     \
  X(bool, explains_bad_arguments, false, false, true, "",                                          \
    "a builtin's E_ARGS or E_TYPE has a message that says what it expected")                       \
  X(bool, hashes_with_md5, true, false, false, "string_hash( binary_hash( value_hash(",            \
    "hashes are MD5 by default, not SHA-256")                                                      \
  X(bool, crypt_checks_salts, false, true, true, "crypt(",                                         \
    "crypt() raises errors for bad salts, and lets only wizards choose a strength")                \
  X(bool, refuses_large_floats, true, true, false, "toint( tonum( toobj(",                         \
    "toint() and toobj() raise E_FLOAT for a float that does not fit")                             \
  X(int, most_float_digits, 19, 19, 21, "floatstr(",                                               \
    "the most digits that floatstr() writes after the point")                                      \
  X(bool, mapdelete_takes_lists, true, false, true, "mapdelete(",                                  \
    "mapdelete() takes a list of keys")                                                            \
  X(bool, has_older_json, false, true, false, "parse_json( generate_json(",                        \
    "JSON's true, false and null are read as strings, and a backslash does not guard a tilde")     \
  X(bool, has_older_files, false, true, false,                                                     \
    "file_open( file_readline( file_readlines( file_version(",                                     \
    "file handles start at 0, lines lose their newline, and misusing a mode raises E_FILE")
// clang-format on
