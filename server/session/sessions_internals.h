// The parts of Sessions, wired together. Outside this folder, only the connection builtins use
// them.
#pragma once

#include <utility>

#include "server/session/commands.h"
#include "server/session/hang_ups.h"
#include "server/session/line_router.h"
#include "server/session/ports.h"
#include "server/session/sessions.h"
#include "vm/vm.h"

namespace mood {

struct SessionsInternals {
  SessionsInternals(World& world, Vm& its_vm, const Clock& its_clock, Log& log,
                    net::Network* network, CommitGate& gate, SessionSettings its_settings)
      : vm(its_vm),
        clock(its_clock),
        settings(std::move(its_settings)),
        held_output(gate),
        router(world, vm.options(), vm.scheduler(), log, directory, logins, hang_ups, names,
               commands),
        directory(router, vm.scheduler(), vm.options(), held_output, settings, world.text()),
        hang_ups(vm.scheduler(), clock, directory),
        logins(world, vm.options(), vm.scheduler(), clock, log, directory, hang_ups, settings),
        names(network, vm.options(), clock, directory),
        ports(network, vm.options(), log, logins, names),
        programming(world, vm.options(), vm.builtins(), vm.scheduler(), directory, log),
        commands(world, vm.options(), vm.scheduler(), directory, programming) {}

  Vm& vm;
  const Clock& clock;
  SessionSettings settings;
  HeldOutput held_output;
  // The router is given references to parts that are not constructed yet. That is safe because its
  // constructor only stores them.
  LineRouter router;
  Directory directory;
  HangUps hang_ups;
  Logins logins;
  PeerNames names;
  Ports ports;
  Programming programming;
  Commands commands;
};

inline SessionsInternals& internals_of(Sessions& sessions) {
  return *sessions.parts_;
}

}  // namespace mood
