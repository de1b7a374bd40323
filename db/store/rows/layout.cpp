#include "db/store/rows/layout.h"

#include <algorithm>

namespace mood {

const Layout& layout_of(Table table) {
  static const std::array<Layout, kTableCount> layouts = {{
      {"meta", "name, type, value"},
      {"objects",
       "id, name, flags, owner, inheriting_owner, location, parents, child_rank, content_rank, "
       "player_rank, moved_at, moved_from, nodes"},
      {"properties", "object, position, name", 2},
      {"slots", "object, name, owner, perms, type, value, nodes", 2},
      {"verbs",
       "object, position, names, owner, perms, direct, preposition, indirect, source, nodes", 2},
      {"waifs", "id, class, owner, finalized"},
      {"waif_slots", "waif, name, type, value, nodes", 2},
      {"tasks", "id, serial, state, due, sequence, programmer, verb, source, body, nodes"},
      {"ended_tasks", "serial, ids"},
      {"records", "id, kind, type, value, nodes", 2},
      {"connections", "id, player, listener"},
      {"nodes", "id, type, height, count, bytes, nodes"},
  }};
  return layouts.at(static_cast<std::size_t>(table));
}

std::string_view Layout::column(std::size_t index) const {
  std::string_view rest = columns;
  for (; index > 0; --index) {
    rest.remove_prefix(rest.find(' ') + 1);
  }
  return rest.substr(0, rest.find(','));
}

std::size_t Layout::width() const {
  return static_cast<std::size_t>(std::ranges::count(columns, ',')) + 1;
}

std::string Layout::from_where(std::size_t count) const {
  std::string sql = " FROM " + name;
  for (std::size_t index = 0; index < count; ++index) {
    sql.append(index == 0 ? " WHERE " : " AND ").append(column(index)).append(" = ?");
  }
  return sql;
}

std::string Layout::into_values() const {
  std::string sql = " INTO " + name + " (" + columns + ", checksum) VALUES (?";
  for (std::size_t index = 0; index < width(); ++index) {
    sql += ",?";
  }
  return sql + ")";
}

}  // namespace mood
