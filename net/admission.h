// The rules that all of a network's listeners go by: limits, trust and certificates.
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

  // Each of these two throws NetworkError, and then has changed nothing.
  void configure(NetworkSettings settings);
  // For as long as the context is held, configure() renews it in place.
  std::shared_ptr<const TlsContext> tls_context(const std::string& certificate,
                                                const std::string& key);

  const NetworkSettings& settings() const { return settings_; }
  bool trusts(const std::string& address) const;
  // Whether a descriptor is among the last few, which are kept for the server's own files.
  bool is_reserved(int descriptor) const { return descriptor >= first_reserved_; }
  ConnectionCounts& counts() { return counts_; }
  void warn(const std::string& message);

 private:
  using Paths = std::pair<std::string, std::string>;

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
