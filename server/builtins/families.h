// The families of builtins that add_connection_builtins() adds, each with the parts that it needs.
#pragma once

namespace mood {

class BuiltinTable;
class Directory;
class Logins;
class PeerNames;
class Ports;
class Scheduler;
struct SessionSettings;

// notify(), boot_player(), connected_players() and their kin.
void add_player_builtins(BuiltinTable& table, Directory& directory, Logins& logins);
// read(), read_http(), force_input() and flush_input().
void add_input_builtins(BuiltinTable& table, Directory& directory, Scheduler& scheduler);
// connection_name(), connection_info(), set_connection_option() and others about one connection.
void add_option_builtins(BuiltinTable& table, Directory& directory);
// listen(), open_network_connection() and others that listen, dial or look up names.
void add_network_builtins(BuiltinTable& table, Directory& directory, Ports& ports, PeerNames& names,
                          const SessionSettings& settings);
// release_task(), which joins the family of the task builtins.
void add_held_task_builtins(BuiltinTable& table, Scheduler& scheduler);

}  // namespace mood
