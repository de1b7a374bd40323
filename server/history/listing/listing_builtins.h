// The builtins history(), history_range() and diff_lines().
#pragma once

namespace mood {

class BuiltinTable;
class ReadingTurns;
class Store;

// `store` is null in a world that has no past. It and `turns` must outlive the table.
void add_listing_builtins(BuiltinTable& table, Store* store, ReadingTurns& turns);

}  // namespace mood
