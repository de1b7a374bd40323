// What the operator decides about players' connections.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "db/value/value.h"

namespace mood {

struct SessionSettings {
  static constexpr Int kDefaultLoginSeconds = 300;
  static constexpr std::size_t kDefaultLineBytes = 5'242'880;
  static constexpr std::size_t kDefaultQueuedInputBytes = 65'536;

  // The addresses that listen() uses unless it is given an "interface". Empty means every
  // interface.
  std::string ipv4_interface = "127.0.0.1";
  std::string ipv6_interface = "::1";
  bool allow_outbound = false;
  // How long a connection may be silent before it logs in, if the world sets no `connect_timeout`.
  // With 0, there is no limit.
  Int login_seconds = kDefaultLoginSeconds;
  // A client that sends a longer line is disconnected.
  std::size_t line_bytes = kDefaultLineBytes;
  // A client is not read while it has more input than this waiting.
  std::size_t queued_input_bytes = kDefaultQueuedInputBytes;
  // If set, this is called at once with each line of output for a player who has no connection.
  // Emergency mode uses it to show those lines.
  std::function<void(ObjId player, std::string_view line)> on_unheard;
};

}  // namespace mood
