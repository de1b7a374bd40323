// Makes a world file whole again after it has been edited by hand.
#pragma once

#include "db/store/sql/database.h"

namespace mood {

// Both must be called within a transaction.

// Puts right what later commits rely on: the uses of nodes and the positions of properties. The
// edited rows still do not match their checksums.
void mend_after_edits(Database& database);
// Mends the file, and gives every row the checksum of what it holds now.
void accept_edits(Database& database);

}  // namespace mood
