// Rows of the table in differences.h.
#pragma once

// clang-format off
#define MOOD_LANGUAGE_ROWS(X)                                                                      \
  X(bool, has_floored_modulo, false, false, true, "%",                                             \
    "a % b has the sign of b, not of a")                                                           \
  X(bool, negates_powers_of_minus_one, false, false, true, "^",                                    \
    "-1 to a negative power is -1 if that is even, and 1 if it is odd")                            \
  X(bool, has_sequence_operators, false, false, true, "",                                          \
    "+ extends a list and `in' searches a string, instead of raising E_TYPE")                      \
  X(bool, loops_over_strings, false, true, true, "",                                               \
    "for x in (string) gives each character, instead of raising E_TYPE")                           \
  X(bool, fork_takes_floats, false, false, true, "",                                               \
    "a fork's delay may be a float")                                                               \
  X(bool, has_anonymous_keys, true, false, true, "anon",                                           \
    "an anonymous object may be a map's key")                                                      \
  X(bool, has_value_prototypes, false, true, true,                                                 \
    "$int_proto $float_proto $str_proto $err_proto $list_proto",                                   \
    "a verb called on a number, string, error or list is found on $str_proto and the like")        \
  X(bool, has_object_prototype, false, false, true, "$obj_proto",                                  \
    "a verb called on an invalid object is found on $obj_proto")                                   \
  X(bool, explains_faults, false, false, true, "",                                                 \
    "the message and value of E_TYPE, E_PROPNF, E_VERBNF and E_VARNF say what was wrong")          \
  X(bool, names_this_at_definer, false, true, true, "",                                            \
    "a traceback shows (this == X) when X defines the verb, instead of when it does not")          \
  X(bool, has_bit_operators, false, true, true, "|. ^.",                                           \
    "|. and ^. are operators even just before a digit")                                            \
  X(bool, divides_before_comments, true, true, false, "",                                          \
    "//* is a division and the start of a comment, in a program that compiles that way")           \
  X(bool, limits_list_length, true, false, false, ".max_list_concat",                              \
    "$server_options.max_list_concat limits the length of a list")                                 \
  X(bool, limits_maps_as_lists, false, true, false, ".max_list_value_bytes .max_map_value_bytes",  \
    "$server_options.max_list_value_bytes limits maps too")                                        \
  X(int, default_string_limit, 33'554'423, 64'537'861, 64'537'861, ".max_string_concat",           \
    "the default of $server_options.max_string_concat")                                            \
  X(int, least_string_limit, 1015, 1021, 1021, ".max_string_concat",                               \
    "the lowest that $server_options.max_string_concat can be")
// clang-format on
