// What the server says as connections come and go. A world can change each in $server_options.
#pragma once

#include <string>
#include <string_view>

#include "db/value/value.h"

namespace mood {

class ServerOptions;

struct Message {
  std::string_view option;    // The property of $server_options that replaces the text.
  std::string_view standard;  // The text if there is no such property.
};

constexpr Message kConnectMessage{"connect_msg", "*** Connected ***"};
constexpr Message kCreateMessage{"create_msg", "*** Created ***"};
constexpr Message kBootMessage{"boot_msg", "*** Disconnected ***"};
constexpr Message kRecycleMessage{"recycle_msg", "*** Recycled ***"};
constexpr Message kTimeoutMessage{"timeout_msg", "*** Timed-out waiting for login. ***"};
constexpr Message kRedirectFromMessage{"redirect_from_msg",
                                       "*** Redirecting connection to new port ***"};
constexpr Message kRedirectToMessage{"redirect_to_msg",
                                     "*** Redirecting old connection to this port ***"};
constexpr Message kServerFullMessage{
    "server_full_msg",
    "*** Sorry, but the server cannot accept any more connections right now.\r\n"
    "*** Please try again later."};

// The text to send on a connection whose handler is `listener`, with CR LF after each line. It is
// empty if the world has set the option to something that is neither a string nor a list.
std::string text_of(const Message& message, const ServerOptions& options, ObjId listener);

}  // namespace mood
