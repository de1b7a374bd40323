// How players and connections are named in the log and by connection_name().
#pragma once

#include <string>

#include "db/world/world.h"
#include "server/session/session.h"

namespace mood {

// "#3"
inline std::string numbered(ObjId id) {
  return "#" + std::to_string(number(id));
}

// "Wizard (#3)"
inline std::string titled(const World& world, ObjId id) {
  const Object* object = world.find(id);
  return object == nullptr ? numbered(id)
                           : std::string(object->name.view()) + " (" + numbered(id) + ")";
}

// "localhost [127.0.0.1], port 7777"
inline std::string spelled_out(const NamedEndpoint& endpoint) {
  return endpoint.name + " [" + endpoint.address + "], port " + std::to_string(endpoint.port);
}

// " from localhost [127.0.0.1], port 50123"
inline std::string direction_and_peer(const Link& link) {
  return (link.outbound ? " to " : " from ") + spelled_out(link.peer);
}

}  // namespace mood
