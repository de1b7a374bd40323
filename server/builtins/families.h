// The families that add_connection_builtins() is made of, and the parts that each is given.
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
// What describes or sets up one connection.
void add_option_builtins(BuiltinTable& table, Directory& directory);
// Listening, dialing and name lookup.
void add_network_builtins(BuiltinTable& table, Directory& directory, Ports& ports, PeerNames& names,
                          const SessionSettings& settings);

}  // namespace mood
