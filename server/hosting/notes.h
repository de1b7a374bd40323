// The names of the notes that the server keeps in a store, beside the world.
#pragma once

namespace mood {

// The name of the dump or tree that the world was imported from. A starter world has none.
constexpr const char* kImportedFromNote = "imported_from";
// The digests of the dumps that the classic form began this store from, and lately wrote.
constexpr const char* kKnownDumpsNote = "known_dumps";
// The digest of a dump that holds all of the store's work. Running the world empties it.
constexpr const char* kCompleteDumpNote = "complete_dump";

}  // namespace mood
