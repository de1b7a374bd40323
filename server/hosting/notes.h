// The names of the notes that the server keeps in a store, beside the world.
#pragma once

namespace mood {

// The name of the dump or tree that the world was imported from. A starter world has none.
constexpr const char* kImportedFromNote = "imported_from";
// Random text that tells this world, and its backups, from any other. A world need not have one.
constexpr const char* kIdentityNote = "identity";
// A list of the digests (db/tree/tree_digest.h) of the tree that the world was imported from.
constexpr const char* kImportedTreeNote = "imported_tree";
// A list of digests (server/classic/dump_digest.h): of the dump that the classic form began this
// store from, and of the dumps that it has written most recently.
constexpr const char* kKnownDumpsNote = "known_dumps";
// The digest of a dump that holds everything in the store. It is emptied when the world is loaded
// to run, since the store then moves ahead of the dump.
constexpr const char* kCompleteDumpNote = "complete_dump";
// How many deaths of the server have been counted against which tasks and hooks. See
// vm/tasks/accounting/suspects.cpp for its form.
constexpr const char* kDeathsNote = "deaths";

}  // namespace mood
