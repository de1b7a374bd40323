// The one table of what LambdaMOO, Stunt and ToastStunt do differently.
//
// Each row becomes a member of Dialect. Code asks for the member that it needs, and never which
// dialect it is in. `mood dialect` uses the rows to find what a change may affect. Beside
// the table, signatures.h lists the arguments that the older servers' builtins took.
#pragma once

#include <string_view>

#include "db/dialect/dialect.h"

// X(type, member, LambdaMOO's value, Stunt's, ToastStunt's, signs, subject)
//
// The *subject* says what the value is, or what holds if it is true. The *signs* are what to look
// for in a verb that the row may affect, with spaces between them: a builtin as `name(`, a property
// as `.name` or `$name`, a variable, or an operator. A row without signs can affect any code.
// clang-format off
#define MOOD_DIFFERENCES(X)                                                                        \
  /* The language. */                                                                              \
  X(int, language_version, 4, 13, 17, "map anon waif bool true false",                             \
    "the version of the language, which decides its keywords and predefined variables")            \
  X(int, integer_bits, 32, 32, 64, "* ^ << >> $maxint $minint",                                    \
    "the bits in an integer")                                                                      \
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
    "the message and value of E_TYPE, E_ARGS, E_PROPNF, E_VERBNF and E_VARNF say what was wrong")  \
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
    "the lowest that $server_options.max_string_concat can be")                                    \
  /* The builtins on values. */                                                                    \
  X(int, last_type_code, 9, 12, 14, "function_info( is_member( suspend(",                          \
    "the last type, by its typeof(), that the builtins' argument checks know")                     \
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
    "file handles start at 0, lines lose their newline, and misusing a mode raises E_FILE")        \
  /* Objects, properties and verbs. */                                                             \
  X(bool, has_anonymous_flag, false, true, true, ".a",                                             \
    ".a is a built-in property")                                                                   \
  X(bool, has_last_move, false, false, true, ".last_move",                                         \
    ".last_move is a built-in property")                                                           \
  X(bool, has_ownership_quota, true, true, false, "create( recycle( .ownership_quota",             \
    "create() and recycle() count .ownership_quota, whatever $server_options says")                \
  X(bool, checks_validity_first, false, true, true, "create( object_bytes(",                       \
    "create() and object_bytes() refuse an invalid object before they check permissions")          \
  X(bool, asks_accept_in_place, true, true, false, "move(",                                        \
    "move() calls accept even if the object is already there")                                     \
  X(bool, recycling_disowns, false, false, true, "recycle(",                                       \
    "what a recycled object owned passes to #-1")                                                  \
  X(bool, refuses_nested_recycle, false, true, false, "recycle(",                                  \
    "recycle() raises E_INVARG for an object whose recycling has begun")                           \
  X(bool, recycle_must_destroy, false, false, true, "recycle(",                                    \
    "recycle() raises E_INVARG if a verb that it calls destroys the object first")                 \
  X(bool, only_owner_clears, true, false, false, "clear_property(",                                \
    "a property's w permission does not allow clear_property()")                                   \
  X(bool, anonymous_may_define, false, true, false, "add_property( add_verb(",                     \
    "anonymous objects can be given properties and verbs of their own")                            \
  X(bool, invalidates_anonymous, false, true, false,                                               \
    "add_property( delete_property( chparent( chparents( recycle( renumber(",                      \
    "an anonymous object becomes invalid when an ancestor's properties or parents change")         \
  X(bool, non_object_is_invalid, false, true, false, "add_verb( delete_property(",                 \
    "add_verb() and delete_property() raise E_INVARG, not E_TYPE, for what is no object")          \
  X(bool, isa_refuses_lists, false, true, false, "isa(",                                           \
    "isa() with two arguments raises E_TYPE for a list of parents")                                \
  X(int, bare_object_bytes, 88, 144, 160, "object_bytes(",                                         \
    "what object_bytes() counts for an object apart from its name, properties and verbs")          \
  /* Tasks, connections and the process. */                                                        \
  X(int, foreground_ticks, 30000, 60000, 60000, "ticks_left( .fg_ticks",                           \
    "the ticks of a command, unless $server_options.fg_ticks is set")                              \
  X(int, background_ticks, 15000, 30000, 30000, "ticks_left( .bg_ticks",                           \
    "the ticks of a background task, unless $server_options.bg_ticks is set")                      \
  X(bool, describes_queues, false, false, true, "queue_info(",                                     \
    "queue_info(player) gives a wizard a map instead of a count")                                  \
  X(bool, rounds_due_times, false, false, true, "queued_tasks(",                                   \
    "queued_tasks() rounds a time to the nearest second instead of down")                          \
  X(bool, keeps_reading_tasks, false, true, true, "read(",                                         \
    "a task in read() gets E_INTRPT after a restart instead of ending")                            \
  X(bool, names_connections_by_port, true, true, false, "connection_name(",                        \
    "connection_name() gives \"port 7777 from HOST, port 3456\"")                                  \
  X(bool, has_positional_listeners, true, true, false,                                             \
    "listen( unlisten( listeners( open_network_connection(",                                       \
    "listen() takes a flag, open_network_connection() an object, and listeners() gives lists")     \
  X(bool, lists_keep_alive, false, false, true,                                                    \
    "connection_option( connection_options( set_connection_option(",                               \
    "\"keep-alive\" is an ordinary connection option")                                             \
  X(int, input_option_when_set, 1, -1, 1, "connection_option( connection_options(",                \
    "the value of the options \"hold-input\" and \"disable-oob\" when they are set")               \
  X(bool, passes_on_telnet, false, false, true, "",                                                \
    "telnet commands reach do_out_of_band_command even without telnet_negotiation")                \
  X(bool, obeys_player_huh, false, true, true, ".player_huh",                                      \
    "$server_options.player_huh is obeyed")                                                        \
  X(bool, announces_switches, true, false, true, "switch_player(",                                 \
    "switch_player() prints messages and calls the hooks of a login")                              \
  X(bool, has_memory_figures, false, false, true, "memory_usage(",                                 \
    "memory_usage() gives five floats instead of an empty list")                                   \
  X(bool, has_log_levels, false, true, true, "server_log(",                                        \
    "server_log()'s second argument is a level instead of a flag for an error")                    \
  X(bool, claims_old_version, true, true, false, "server_version(",                                \
    "server_version() gives 1.8.3, followed by mood's own version")                                \
  X(bool, has_dump_interval_on_system, true, true, false, "$dump_interval .dump_interval",         \
    "the classic form reads $dump_interval instead of $server_options.dump_interval")              \
  X(bool, has_fixed_user_signals, true, true, false, "",                                           \
    "in the classic form SIGUSR1 shuts down, and #0:handle_signal is never called")
// clang-format on

namespace mood {

struct Dialect {
  std::string_view name;
  std::string_view server;  // The server's own name, for messages.

#define MOOD_MEMBER(type, member, ...) type member;
  MOOD_DIFFERENCES(MOOD_MEMBER)
#undef MOOD_MEMBER
};

}  // namespace mood
