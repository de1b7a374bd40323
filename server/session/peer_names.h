// Finds out clients' host names, without making anybody else wait.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "net/network.h"
#include "vm/platform/clock.h"

namespace mood {

class Directory;
class ServerOptions;
class Session;

// With no network, or a true `no_name_lookup`, an address is its own name.
class PeerNames {
 public:
  PeerNames(net::Network* network, const ServerOptions& options, const Clock& clock,
            Directory& directory);

  bool is_enabled() const;
  std::chrono::milliseconds patience() const;

  // The session's input waits until the name is known, or patience runs out.
  void look_up(Session& session);
  // Blocks, briefly. It is for this machine's own addresses.
  std::string local_name(const std::string& address) const;

  // By the monotonic clock.
  std::optional<Microseconds> next_deadline() const;
  void give_up_on_overdue();

 private:
  // A deadline, and a serial number.
  using Key = std::pair<Microseconds, std::uint64_t>;
  using Lookups = std::map<Key, std::weak_ptr<Session>>;

  void finish(Key key, const std::string& name);

  net::Network* network_;
  const ServerOptions& options_;
  const Clock& clock_;
  Directory& directory_;
  // An answer can come after this is destroyed, which it learns from a weak pointer.
  std::shared_ptr<Lookups> lookups_ = std::make_shared<Lookups>();
  std::uint64_t lookups_made_ = 0;
};

}  // namespace mood
