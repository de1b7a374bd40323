// Adds the builtins that work on connections to a BuiltinTable.
//
// This folder holds builtins that need parts of the server, which vm/ may not include. They come in
// *families*: a family is the set of builtins under one heading of the reference. Four families
// work on sessions (server/session/sessions.h defines the words), and families.h declares them.
// players.cpp sends output and says who is connected. input.cpp reads, forces and flushes input.
// options.cpp describes a connection and sets its options. network.cpp listens, dials and looks up
// names. A fifth family, in process_builtins.h, concerns the whole process, and is added
// separately. held_tasks.cpp releases the tasks that a server holds when it starts.
//
// Each builtin is one function, and one declaration at the foot of its file. The function's
// parameters after `call` are the MOO arguments, and a parameter before `call` is the part of the
// server that it works on. MOO code names a connection by an object number: the player's once it
// has logged in, and a negative one until then.
#pragma once

namespace mood {

class BuiltinTable;
class Sessions;

// The builtins keep references into `sessions`, so none may be called after it is destroyed.
void add_connection_builtins(BuiltinTable& table, Sessions& sessions);

}  // namespace mood
