#include "server/hosting/hosted_world.h"

#include <algorithm>

#include "server/builtins/connection_builtins.h"
#include "server/history/forgetting.h"
#include "server/history/listing/listing_builtins.h"
#include "server/history/reading_turns.h"
#include "server/history/restoring/restoring_builtins.h"
#include "server/process/process_memory.h"
#include "server/session/sessions_internals.h"
#include "vm/holdings/surveyor.h"

namespace mood {
namespace {

// By default the listen() builtin binds to the operator's first IPv4 or IPv6 address, so that its
// ports are no more exposed than the operator's own.
SessionSettings session_settings_of(const Settings& settings) {
  SessionSettings result;
  const std::vector<std::string>& addresses = settings.listen.bind;
  const auto is_ipv6 = [](const std::string& address) {
    return address.find(':') != std::string::npos;
  };
  if (const auto found = std::ranges::find_if_not(addresses, is_ipv6); found != addresses.end()) {
    result.ipv4_interface = *found;
  }
  if (const auto found = std::ranges::find_if(addresses, is_ipv6); found != addresses.end()) {
    result.ipv6_interface = *found;
  }
  return result;
}

holdings::OutputFinder output_finder_of(Sessions& sessions) {
  return [&linked = internals_of(sessions).directory.linked()](
             std::uint64_t below) -> std::optional<holdings::QueuedOutput> {
    // The newest link comes first, so the next one along has a lower serial.
    const auto next = linked.upper_bound(below);
    if (next == linked.end()) {
      return std::nullopt;
    }
    const Session& session = *next->second;
    return holdings::QueuedOutput{next->first, session.id, session.link->outlet->held()};
  };
}

}  // namespace

HostedWorld::HostedWorld(World& world, const Settings& settings, const HostingContext& context)
    : readings_(std::make_shared<ReadingTurns>()),
      vm_(world, context.clock, context.random, context.log,
          {.exec_directory = settings.policy.exec_directory,
           .file_directory = settings.policy.file_directory},
          {static_cast<std::size_t>(settings.policy.threads), context.wake_up}),
      sessions_(world, vm_, context.clock, context.log, context.network, context.gate,
                session_settings_of(settings)) {
  add_connection_builtins(vm_.builtins(), sessions_);
  add_process_builtins(vm_.builtins(), context.process, context.log, sessions_.settings(),
                       settings.policy.threads);
  control::add_worker_builtins(vm_.builtins(), workers_);
  add_listing_builtins(vm_.builtins(), context.store, *readings_);
  add_restoring_builtins(vm_, context.store, *readings_, internals_of(sessions_).logins,
                         context.log);
  add_forgetting_builtins(vm_.builtins(), context.store);
  vm_.surveyor().set_output_finder(output_finder_of(sessions_));
  apply(settings);
}

void HostedWorld::apply(const Settings& settings) {
  Policy& policy = vm_.policy();
  policy.allow_exec = settings.policy.exec;
  policy.allow_files = settings.policy.files;
  policy.allow_outbound = settings.policy.outbound;
  const MemoryCap cap = process_memory_cap(settings.limits.memory_mib);
  vm_.scheduler().set_memory_cap(cap);
  vm_.surveyor().set_memory_cap(cap);

  SessionSettings& current = sessions_.settings();
  current.allow_outbound = settings.policy.outbound;
  current.login_seconds = settings.limits.login_seconds;
  current.line_bytes = static_cast<std::size_t>(settings.limits.line_bytes);
  current.queued_input_bytes = static_cast<std::size_t>(settings.limits.queued_input_bytes);
}

}  // namespace mood
