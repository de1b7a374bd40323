// Finds the next connection to time out for not logging in, without scanning all the connections.
#pragma once

#include <list>
#include <map>
#include <optional>

#include "server/session/session.h"
#include "server/session/session_settings.h"

namespace mood {

class ServerOptions;

// Times are in seconds since 1970. Deadlines are worked out on demand, so a change to
// `connect_timeout` takes effect at once.
class LoginTimeouts {
 public:
  struct Deadline {
    Session* session = nullptr;
    Int time = 0;
  };

  LoginTimeouts(const ServerOptions& options, const SessionSettings& settings)
      : options_(options), settings_(settings) {}

  // For each of these, the session must have a link. note_activity() and remove() do nothing if the
  // session was never added.
  void add(Session& session);
  void note_activity(Session& session);
  void remove(Session& session);

  std::optional<Deadline> earliest() const;

 private:
  const ServerOptions& options_;
  const SessionSettings& settings_;
  // One queue for each handler, since each can have its own `connect_timeout`. The session that has
  // been silent longest is at the front.
  std::map<ObjId, std::list<Session*>> waiting_;
};

}  // namespace mood
