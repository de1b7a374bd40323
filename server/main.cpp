// The program's entry point, which hands the command line to commands/.
//
// server/ makes a program of db/, parser/, vm/, net/ and config/. Its folders form a stack, in
// which each includes only folders that are listed below it:
//
//   commands/     the command line, and each subcommand, such as `mood serve`
//   classic/      `mood in.db out.db`, which stands in for ToastStunt's `moo`
//   transcripts/  what `mood test` runs: scripted sessions on a virtual clock
//   daemon/       the running server: a hosted world, its store, the network and the main loop
//   checkpoints/  takes backups or dumps while the world runs
//   hosting/      assembles the Vm, the sessions and all the builtins around one world
//   control/      the control socket, workers and metrics
//   builtins/     the builtins that need connections or the process
//   session/      players' connections: logging in, commands and held output
//   process/      the log, fatal signals, memory use and systemd
//
// To follow a server from start to stop, read commands/serve.cpp and then daemon/daemon.h.
#include "server/commands/command_line.h"

int main(int argc, char** argv) {
  return mood::run_command_line(argc, argv);
}
