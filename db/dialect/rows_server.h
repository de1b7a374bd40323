// Rows of the table in differences.h.
#pragma once

// clang-format off
#define MOOD_SERVER_ROWS(X)                                                                        \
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
  X(bool, has_process_id, false, true, false, "process_id(",                                       \
    "process_id() is a builtin")                                                                   \
  X(bool, claims_old_version, true, true, false, "server_version(",                                \
    "server_version() gives 1.8.3, followed by mood's own version")                                \
  X(bool, has_dump_interval_on_system, true, true, false, "$dump_interval .dump_interval",         \
    "the classic form reads $dump_interval instead of $server_options.dump_interval")              \
  X(bool, has_fixed_user_signals, true, true, false, "",                                           \
    "in the classic form SIGUSR1 shuts down, and #0:handle_signal is never called")
// clang-format on
