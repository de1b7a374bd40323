// The builtins that are part of the language itself, or that look into the running code.
//
// Each of the three families has a file. language.cpp holds the builtins that work like syntax,
// such as raise(), pass() and eval(). frames.cpp holds those that read or change the running verb's
// *frame*, which is its entry on the task's call stack, and those that report the ticks and seconds
// that the task has left. reflection.cpp holds function_info() and load_server_options().
//
// A world sets the server's options as properties of the object $server_options. A builtin is
// *protected* when the option `protect_<name>` is true. A call of it from any object but #0 then
// goes to the verb #0:bf_<name> instead or, if there is no such verb, is allowed only to wizards.
// The interpreter enforces that (vm/interpreter/builtin_calls.cpp); this folder only sets the flag.
#pragma once

namespace mood {

class BuiltinTable;
class ServerOptions;

void add_control_builtins(BuiltinTable& table);

// Reads $server_options again, and notes which builtins are protected. The builtin of the same name
// calls this. Call it also once the table is complete, since it flags only the builtins added so
// far.
void load_server_options(ServerOptions& options, BuiltinTable& table);

}  // namespace mood
