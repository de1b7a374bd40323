// Finds out clients' host names, without making anybody else wait.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "net/network.h"
#include "vm/platform/clock.h"

namespace mood {

class Directory;
class ServerOptions;
class Session;

// If there is no network, or $server_options.no_name_lookup is set, nothing is looked up and the
// address serves as the name.
class PeerNames {
 public:
  PeerNames(net::Network* network, const ServerOptions& options, const Clock& clock,
            Directory& directory);

  bool is_enabled() const;
  // How long to wait for a name: $server_options.name_lookup_timeout, within bounds.
  std::chrono::milliseconds patience() const;

  // Starts looking up the peer's name. The session's input is not served until the name is known or
  // patience() has run out. Sessions from one address share a lookup, so they are first served in
  // the order in which they came.
  void look_up(Session& session);
  // Returns the name of one of the server's own addresses. It blocks, but only briefly.
  std::string local_name(const std::string& address) const;

  // When the next lookup will be overdue, by the monotonic clock.
  std::optional<Microseconds> next_deadline() const;
  void give_up_on_overdue();

 private:
  // A lookup's deadline, and a serial number that makes the key unique.
  using Key = std::pair<Microseconds, std::uint64_t>;
  using Lookups = std::map<Key, std::weak_ptr<Session>>;

  // Finishes all the lookups of one address.
  void take_answer(const std::string& address, const std::string& name);
  // Lets the session's input be served. An empty `name` means that the lookup timed out.
  void finish(Key key, const std::string& name);

  net::Network* network_;
  const ServerOptions& options_;
  const Clock& clock_;
  Directory& directory_;
  // An answer can arrive after this object is destroyed. The callback detects that through a weak
  // pointer to this map.
  std::shared_ptr<Lookups> lookups_ = std::make_shared<Lookups>();
  // For each address that the network has been asked about, the lookups that await the answer.
  std::map<std::string, std::vector<Key>> asked_;
  std::uint64_t lookups_made_ = 0;
};

}  // namespace mood
