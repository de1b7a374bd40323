// The stamp, which ties a write-ahead log to the state of the file that it continues.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string_view>

#include "db/store/sql/database.h"
#include "db/store/wal/formats.h"

namespace mood {

// A stamp is a random number, or 0 for a file that has never had one. The first commit after each
// WAL checkpoint stores a new stamp together with the one before. So a file belongs with a log only
// if its stamp is one that the log mentions.
//
// The two are the only row of their table, so they fill a page that can be known by its bytes. That
// lets them be read from a log, or from a half-checkpointed file, where SQL cannot go.
using Stamp = std::uint64_t;

struct StampChange {
  Stamp before = 0;
  Stamp after = 0;
};

// The latest stamp and the number of its page, as a connection sees them. Both are 0 if there is
// none.
struct StoredStamp {
  Stamp stamp = 0;
  std::uint64_t page = 0;
};
StoredStamp read_stamp(Database& database);
// Stores a new stamp. Call it within a transaction.
StoredStamp renew_stamp(Database& database);

// Nothing if this is any other page than the stamp's.
std::optional<StampChange> stamp_in_page(std::string_view page);
// The stamp in the file itself, whatever its log holds. It is looked for in `likely_pages`, and
// then among the first pages, where VACUUM puts it.
Stamp stamp_in_file(const RawFile& file, const FileHeader& header,
                    const std::set<std::uint64_t>& likely_pages);

}  // namespace mood
