#include "server/hosting/connection_record.h"

#include "db/store/store.h"
#include "server/session/sessions.h"

namespace mood {

void record_connections(Sessions& sessions, Store& store) {
  for (const auto& [serial, now] : sessions.take_connection_changes()) {
    store.set_connection(
        serial, now ? std::optional(FormerConnection{now->player, now->listener}) : std::nullopt);
  }
}

void report_lost_connections(Sessions& sessions, Store& store) {
  for (const FormerConnection& connection : store.take_former_connections()) {
    sessions.report_lost({connection.player, connection.listener});
  }
}

}  // namespace mood
