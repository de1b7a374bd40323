#include "server/session/peer_names.h"

#include <algorithm>

#include "server/session/directory.h"
#include "vm/runtime/server_options.h"

namespace mood {
namespace {

constexpr Int kDefaultLookupSeconds = 5;
constexpr Int kMostLookupSeconds = 60;
constexpr std::chrono::milliseconds kLocalPatience{200};

}  // namespace

PeerNames::PeerNames(net::Network* network, const ServerOptions& options, const Clock& clock,
                     Directory& directory)
    : network_(network), options_(options), clock_(clock), directory_(directory) {}

bool PeerNames::is_enabled() const {
  return network_ != nullptr && options_.integer("no_name_lookup", 0) == 0;
}

std::chrono::milliseconds PeerNames::patience() const {
  return std::chrono::seconds(std::clamp<Int>(
      options_.integer("name_lookup_timeout", kDefaultLookupSeconds), 1, kMostLookupSeconds));
}

void PeerNames::look_up(Session& session) {
  if (!is_enabled()) {
    return;
  }
  const Key key{clock_.monotonic() + std::chrono::microseconds(patience()).count(),
                ++lookups_made_};
  lookups_->emplace(key, session.weak_from_this());
  session.link->awaits_name = true;
  const std::string address = session.link->peer.address;
  std::vector<Key>& keys = asked_[address];
  keys.push_back(key);
  if (keys.size() > 1) {
    return;
  }
  network_->look_up(address,
                    [this, address, alive = std::weak_ptr(lookups_)](const std::string& name) {
                      if (!alive.expired()) {
                        take_answer(address, name);
                      }
                    });
}

void PeerNames::take_answer(const std::string& address, const std::string& name) {
  const auto entry = asked_.extract(address);
  for (const Key& key : entry.mapped()) {
    finish(key, name);
  }
}

std::string PeerNames::local_name(const std::string& address) const {
  if (!is_enabled() || address == "0.0.0.0" || address == "::") {
    return address;
  }
  return network_->name_of(address, kLocalPatience);
}

std::optional<Microseconds> PeerNames::next_deadline() const {
  return lookups_->empty() ? std::nullopt : std::optional(lookups_->begin()->first.first);
}

void PeerNames::give_up_on_overdue() {
  while (!lookups_->empty() && lookups_->begin()->first.first <= clock_.monotonic()) {
    finish(lookups_->begin()->first, "");
  }
}

void PeerNames::finish(Key key, const std::string& name) {
  const auto entry = lookups_->extract(key);
  const std::shared_ptr<Session> session = entry ? entry.mapped().lock() : nullptr;
  if (!session || !session->link) {
    return;
  }
  if (!name.empty()) {
    session->link->peer.name = name;
  }
  session->link->awaits_name = false;
  directory_.stir(*session);
}

}  // namespace mood
