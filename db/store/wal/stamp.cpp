#include "db/store/wal/stamp.h"

#include <random>
#include <string>

namespace mood {

namespace {

// The row's value is this label, the stamp before, and the stamp itself.
constexpr std::string_view kStampLabel = "mood log stamp: ";
constexpr std::size_t kStampValueBytes = kStampLabel.size() + (2 * sizeof(Stamp));
// How SQLite begins the row's cell: 34 bytes follow for row 1, with a record header of 2 bytes,
// which says that the one column is a blob of 32.
constexpr std::string_view kStampCellStart = "\x22\x01\x02\x4C";
constexpr std::size_t kStampCellBytes = kStampCellStart.size() + kStampValueBytes;
// The parts of a page's header that show it to be a table's leaf with that one cell.
constexpr char kTableLeafKind = 13;
constexpr std::size_t kCellCountAt = 3;
constexpr std::size_t kFirstCellPlaceAt = 8;

constexpr std::uint64_t kPagesAfterVacuum = 64;

std::optional<StampChange> stamp_in_value(std::string_view value) {
  if (value.size() != kStampValueBytes || !value.starts_with(kStampLabel)) {
    return std::nullopt;
  }
  return StampChange{big_endian(value, kStampLabel.size(), sizeof(Stamp)),
                     big_endian(value, kStampLabel.size() + sizeof(Stamp), sizeof(Stamp))};
}

void append_stamp(std::string& value, Stamp stamp) {
  for (std::size_t left = sizeof stamp; left > 0; --left) {
    value += static_cast<char>(stamp >> (8 * (left - 1)));
  }
}

}  // namespace

StoredStamp read_stamp(Database& database) {
  const Int page =
      database.query_integer("SELECT rootpage FROM sqlite_schema WHERE name = 'log_stamp'");
  if (page == 0) {
    return {};
  }
  Statement row(database, "SELECT stamps FROM log_stamp");
  const std::optional<StampChange> change = stamp_in_value(row.step() ? row.bytes(0) : "");
  return {change ? change->after : 0, static_cast<std::uint64_t>(page)};
}

StoredStamp renew_stamp(Database& database) {
  database.execute("CREATE TABLE IF NOT EXISTS log_stamp (stamps BLOB)");
  StoredStamp stored = read_stamp(database);
  std::string value(kStampLabel);
  append_stamp(value, stored.stamp);
  std::random_device random;
  stored.stamp = std::uniform_int_distribution<Stamp>(1)(random);
  append_stamp(value, stored.stamp);
  // Emptying the table first puts the row at the very end of its page.
  database.execute("DELETE FROM log_stamp");
  Statement(database, "INSERT INTO log_stamp VALUES (?)").run(Blob{value});
  return stored;
}

std::optional<StampChange> stamp_in_page(std::string_view page) {
  if (page.size() < 2 * kStampCellBytes || page.front() != kTableLeafKind) {
    return std::nullopt;
  }
  const std::size_t place = page.size() - kStampCellBytes;
  if (big_endian(page, kCellCountAt, 2) != 1 || big_endian(page, kFirstCellPlaceAt, 2) != place ||
      !page.substr(place).starts_with(kStampCellStart)) {
    return std::nullopt;
  }
  return stamp_in_value(page.substr(place + kStampCellStart.size()));
}

Stamp stamp_in_file(const RawFile& file, const FileHeader& header,
                    const std::set<std::uint64_t>& likely_pages) {
  const auto stamp_at = [&](std::uint64_t page) {
    const std::string bytes = file.read((page - 1) * header.page_bytes, header.page_bytes);
    return stamp_in_page(bytes).value_or(StampChange()).after;
  };
  for (const std::uint64_t page : likely_pages) {
    if (const Stamp stamp = page != 0 ? stamp_at(page) : 0; stamp != 0) {
      return stamp;
    }
  }
  for (std::uint64_t page = 1; page <= kPagesAfterVacuum; ++page) {
    if (const Stamp stamp = stamp_at(page); stamp != 0) {
      return stamp;
    }
  }
  return 0;
}

}  // namespace mood
