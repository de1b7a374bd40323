// Says why a listing has no changes, if the reason is a mistake in what was asked.
#pragma once

#include <optional>
#include <string>

#include "server/history/listing/lister.h"

namespace mood::listing {

struct Refusal {
  Error error = Error::InvArg;
  std::string message;
};

// Call it for a query that has given nothing. It gives nothing itself if the subject exists or has
// a history, and may be seen.
std::optional<Refusal> refusal_of(Trail& trail, Cells& cells, Query query);

}  // namespace mood::listing
