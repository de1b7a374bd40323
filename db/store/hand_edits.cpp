#include "db/store/hand_edits.h"

#include "db/store/history/ledger.h"
#include "db/store/rows/layout.h"
#include "db/store/rows/node_uses.h"
#include "db/store/rows/row_codec.h"
#include "db/store/schema.h"

namespace mood {

namespace {

// The rows pass through negative positions, so that no two ever have the same.
constexpr const char* kCloseGapsInProperties = R"sql(
UPDATE properties SET position = -ranked.rank
FROM (SELECT object, position, row_number() OVER (PARTITION BY object ORDER BY position) AS rank
      FROM properties) AS ranked
WHERE properties.object = ranked.object AND properties.position = ranked.position
  AND ranked.position != ranked.rank;
UPDATE properties SET position = -position WHERE position < 0;
)sql";

Int row_checksum(std::span<const Column> columns) {
  ByteWriter scratch;
  return checksum_of(columns, scratch);
}

}  // namespace

void mend_after_edits(Database& database) {
  database.execute(kCloseGapsInProperties);
  if (has_history(database)) {
    recount_history(database);
  } else {
    recount_node_uses(database);
  }
}

void accept_edits(Database& database) {
  mend_after_edits(database);
  database.define_function("row_checksum", row_checksum);
  for (std::size_t table = 0; table < kTableCount; ++table) {
    const Layout& layout = layout_of(static_cast<Table>(table));
    const std::string checksum = "row_checksum(" + layout.columns + ")";
    database.execute(std::string("UPDATE ")
                         .append(layout.name)
                         .append(" SET checksum = " + checksum)
                         .append(" WHERE checksum IS NOT " + checksum));
  }
}

}  // namespace mood
