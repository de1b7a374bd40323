#include "server/history/past_job.h"

#include <memory>
#include <utility>

#include "db/store/history/past.h"
#include "db/store/past_ticket.h"
#include "db/store/snapshot.h"
#include "db/store/store.h"

namespace mood {

BlockingJob past_job(Store& store, PastReader read) {
  const PastTicket ticket = store.past_ticket();
  return {.work =
              [ticket, reader = std::move(read)] {
                const std::unique_ptr<Snapshot> snapshot = ticket.open();
                return reader(snapshot->past());
              },
          .interrupt = [ticket] { ticket.cancel(); },
          .waits = true};
}

}  // namespace mood
