#include "server/history/listing/entry_feed.h"

#include <array>
#include <utility>

namespace mood::listing {

void ObjectFeed::queue(Source source, Int below) {
  if (const Int id = trail_.previous_id({source.table, key_, source.subkey[0]}, below); id != 0) {
    sources_.emplace(id, std::move(source));
  }
}

void ObjectFeed::add_row(Table table, const Column& subkey) {
  queue({table, OwnedRow(std::span(&subkey, 1))}, kPresent);
}

// In SQLite's order, every position and every name comes after 0.
void ObjectFeed::add_table(Table table) {
  Statement following(trail_.database(), "SELECT subkey FROM history " + by_index() +
                                             "AND subkey > ?3 ORDER BY subkey LIMIT 1");
  const std::array<Column, 1> start{0};
  OwnedRow subkey{std::span<const Column>(start)};
  while (trail_.seek(following.with(static_cast<Int>(table), key_, subkey[0]))) {
    OwnedRow found = row_of(following);
    following.reset();
    subkey = std::move(found);
    queue({table, subkey}, kPresent);
  }
}

Int ObjectFeed::next() {
  if (sources_.empty()) {
    return 0;
  }
  auto newest = sources_.extract(std::prev(sources_.end()));
  queue(std::move(newest.mapped()), newest.key());
  return newest.key();
}

WorldFeed::WorldFeed(Trail& trail)
    : trail_(trail),
      scan_(trail.database(),
            "SELECT id, time, kind, key, typeof(old) != 'null', remains FROM history "
            "ORDER BY id DESC") {}

std::optional<WorldFeed::Outline> WorldFeed::next() {
  trail_.spend(1);
  if (!scan_.step()) {
    return std::nullopt;
  }
  int column = 0;
  const auto take = [&] { return scan_.integer(column++); };
  return Outline{take(), take(), static_cast<Table>(take()), take(), take() != 0, take() != 0};
}

}  // namespace mood::listing
