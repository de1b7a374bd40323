// Converts the rows of a file of schema 1, which kept large values in pieces and had no checksums.
#pragma once

#include "db/store/sql/database.h"

namespace mood {

// Fills the present tables from those whose names begin with "old_", and drops those. Call it
// within a transaction. Throws StoreError if a row is damaged.
void convert_from_schema_1(Database& database);

}  // namespace mood
