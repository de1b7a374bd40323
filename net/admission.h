// The rules that all of a network's listeners share: limits, trusted proxies and certificates.
#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <vector>

#include "net/address.h"
#include "net/connection_counts.h"
#include "net/socket_network.h"
#include "net/tls.h"

namespace mood::net {

class Admission {
 public:
  Admission(SocketNetwork::Warn warn, int descriptor_limit);

  // Takes new settings, and reads every certificate that is in use again. If this function or
  // tls_context() throws NetworkError, it has changed nothing.
  void configure(NetworkSettings settings);
  // Loads a certificate and its key. An empty `certificate` means the one in the settings. For as
  // long as the caller holds the context, configure() reloads it in place.
  std::shared_ptr<const TlsContext> tls_context(const std::string& certificate,
                                                const std::string& key);

  const NetworkSettings& settings() const { return settings_; }
  // Whether the address is that of a trusted proxy.
  bool trusts(const std::string& address) const;
  // Whether a descriptor's number is among the last few below the process's limit. Those are kept
  // for the server's own files, so a client that gets one is refused.
  bool is_reserved(int descriptor) const { return descriptor >= first_reserved_; }
  ConnectionCounts& counts() { return counts_; }
  // Passes a warning on to the operator, up to a limit each minute. The rest are counted, and the
  // count is reported before the first warning of a later minute.
  void warn(const std::string& message);

 private:
  using Paths = std::pair<std::string, std::string>;  // A certificate's path and its key's.

  NetworkSettings settings_;
  std::vector<AddressRange> trusted_;
  std::map<Paths, std::shared_ptr<TlsContext>> tls_contexts_;
  ConnectionCounts counts_;
  int first_reserved_;
  SocketNetwork::Warn warn_;
  std::chrono::steady_clock::time_point warnings_began_;
  std::size_t warnings_ = 0;
};

}  // namespace mood::net
