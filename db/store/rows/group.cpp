#include "db/store/rows/group.h"

#include <vector>

#include "db/diagnostics/invariant.h"
#include "db/store/rows/row_codec.h"

namespace mood {

namespace {

constexpr std::size_t kPartBytes = std::size_t{512} * 1024;

bool writes_row(Action action) {
  return action == Action::Add || action == Action::Put;
}

}  // namespace

void Group::add(Action action, Table table, std::span<const Column> columns) {
  MOOD_ASSERT(!writes_row(action) || columns.size() == layout_of(table).width());
  latest_.byte(static_cast<std::uint8_t>(action));
  latest_.byte(static_cast<std::uint8_t>(table));
  latest_.count(columns.size());
  write_columns(latest_, columns);
  step_count_ += action == Action::Credit ? 0 : 1;
  if (latest_.size() >= kPartBytes) {
    if (!spool_) {
      spool_ = std::make_unique<Spool>(*folder_);
    }
    spool_->append(latest_.view());
    spooled_bytes_ += latest_.size();
    latest_.cut_back();
  }
}

// Checksums are made here rather than in add(), to spare the scheduler's thread.
void Group::for_each(const std::function<void(const GroupStep&)>& visit) const {
  std::vector<Column> columns;
  const auto read_part = [&](std::string_view part) {
    for (ByteReader in(part); in.remaining() > 0;) {
      const auto action = static_cast<Action>(in.byte());
      const auto table = static_cast<Table>(in.byte());
      columns.resize(in.length());
      const std::string_view start = in.rest();
      for (Column& column : columns) {
        column = read_column(in);
      }
      if (writes_row(action)) {
        columns.emplace_back(checksum_of_bytes(start.substr(0, start.size() - in.remaining())));
      }
      visit({action, table, columns});
    }
  };
  if (spool_) {
    spool_->read(read_part);
  }
  read_part(latest_.view());
}

}  // namespace mood
