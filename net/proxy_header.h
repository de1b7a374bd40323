// Reads the header by which a proxy names its client: HAProxy's PROXY protocol, versions 1 and 2.
#pragma once

#include <optional>
#include <string_view>

#include "net/connection.h"

namespace mood::net {

struct ProxyHeader {
  enum class Status : std::uint8_t { Incomplete, Invalid, Complete };

  Status status = Status::Invalid;
  std::size_t size = 0;  // How many bytes a complete header takes up.
  // Both are missing when the header names no TCP client, as in the proxy's own health check.
  std::optional<Endpoint> client;
  std::optional<Endpoint> server;
};

// `bytes` is all that has arrived so far. A header is never longer than 65,551 bytes.
ProxyHeader parse_proxy_header(std::string_view bytes);

}  // namespace mood::net
