#include "db/store/counted_rows.h"

#include <zlib.h>

#include <algorithm>
#include <iterator>
#include <numeric>

#include "db/diagnostics/invariant.h"
#include "db/store/id_list.h"

namespace mood {
namespace {

constexpr std::size_t kLargestPieceBytes = 16'000;
// A piece smaller than this is never reused. Its bytes are written afresh with any new bytes beside
// them, so that repeated edits do not leave a value in many tiny pieces.
constexpr std::size_t kSmallestKeptPieceBytes = kLargestPieceBytes / 4;

constexpr Int kNoRow = 0;

Int extend_checksum(Int checksum, const std::string& bytes) {
  return static_cast<Int>(crc32_z(static_cast<uLong>(checksum),
                                  reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

bool holds_at(std::string_view bytes, std::size_t offset, std::string_view piece) {
  return offset <= bytes.size() && bytes.substr(offset).starts_with(piece);
}

}  // namespace

void bind_cell_value(Statement& statement, int parameter, const Cell& cell) {
  switch (cell.form) {
    case Cell::Form::Integer:
      return statement.bind(parameter, cell.integer);
    case Cell::Form::Real:
      return statement.bind(parameter, cell.real);
    case Cell::Form::Text:
      return statement.bind(parameter, cell.bytes);
    case Cell::Form::Blob:
      return statement.bind(parameter, Blob{cell.bytes});
    case Cell::Form::Null:
    case Cell::Form::Large:
      return statement.bind(parameter, std::nullopt);
  }
}

UseCounts::UseCounts(Database& database, const std::string& table, const std::string& parts)
    : find_unused_(database, "SELECT " + parts + " FROM " + table + " WHERE id = ? AND uses <= ?"),
      drop_(database, "DELETE FROM " + table + " WHERE id = ?"),
      adjust_(database, "UPDATE " + table + " SET uses = uses + ?2 WHERE id = ?1") {}

void UseCounts::release(std::string_view id_list) {
  for (const Int id : parse_id_list(id_list)) {
    add(id, -1);
  }
}

// Deleting a row releases its parts, which have lower ids. Going from the highest id down therefore
// reaches each row only after every change to its count is known.
void UseCounts::settle() {
  while (!changes_.empty()) {
    const auto [id, change] = *changes_.rbegin();
    changes_.erase(id);
    if (change < 0 && find_unused_.with(id, -change).step()) {
      release(find_unused_.bytes(0));
      find_unused_.reset();
      drop_.run(id);
    } else if (change != 0) {
      adjust_.run(id, change);
    }
  }
}

Pieces::Pieces(Database& database)
    : uses_(database, "pieces", "NULL"),
      size_(database, "SELECT length(bytes) FROM pieces WHERE id = ?"),
      read_(database, "SELECT bytes FROM pieces WHERE id = ?"),
      insert_(database, "INSERT INTO pieces (uses, bytes) VALUES (1, ?)") {}

void Pieces::begin(const Group& group) {
  group_ = &group;
  stored_.assign(group.large_values.size(), {});
  uses_.begin();
}

const std::string& Pieces::acquire(std::size_t index, std::string_view former) {
  Stored& stored = stored_[index];
  if (stored.ids.empty()) {
    stored.ids = store(group_->large_values[index], parse_id_list(former));
    stored.id_list = format_id_list(stored.ids);
  }
  for (const Int id : stored.ids) {
    uses_.add(id, 1);
  }
  return stored.id_list;
}

// Returns the pieces that make up `bytes`, reusing what it can of `former`. One edit leaves the
// pieces before it at the same distance from the start, and those after it at the same distance
// from the end. So each former piece is looked for at those two offsets, and the gaps become new
// pieces.
std::vector<Int> Pieces::store(std::string_view bytes, std::span<const Int> former) {
  std::size_t former_size = 0;
  for (const Int id : former) {
    former_size += size_of(id);
  }
  std::vector<Int> ids;
  std::size_t done = 0;
  std::size_t from_start = 0;
  for (const Int id : former) {
    const std::string_view piece = read_.with(id).step() ? read_.bytes(0) : "";
    // This wraps around, to an offset that holds nothing, if the value has shrunk past the piece.
    const std::size_t from_end = bytes.size() - (former_size - from_start);
    for (const std::size_t offset : {from_start, from_end}) {
      if (piece.size() >= kSmallestKeptPieceBytes && offset >= done &&
          holds_at(bytes, offset, piece)) {
        append_new(bytes.substr(done, offset - done), ids);
        ids.push_back(id);
        done = offset + piece.size();
        break;
      }
    }
    from_start += piece.size();
  }
  read_.reset();
  append_new(bytes.substr(done), ids);
  return ids;
}

// Stores `bytes` in as few pieces as possible, all of about the same size.
void Pieces::append_new(std::string_view bytes, std::vector<Int>& ids) {
  for (std::size_t count = (bytes.size() + kLargestPieceBytes - 1) / kLargestPieceBytes; count > 0;
       --count) {
    const std::string_view piece = bytes.substr(0, bytes.size() / count);
    ids.push_back(insert_.insert(Blob{piece}));
    uses_.add(ids.back(), -1);  // The row was made with the use that acquire() will count.
    bytes.remove_prefix(piece.size());
  }
}

std::size_t Pieces::size_of(Int id) {
  const Int size = size_.with(id).step() ? size_.integer(0) : 0;
  size_.reset();
  return static_cast<std::size_t>(size);
}

// The search for an equal value gives up after a few rows, since anyone can make many strings with
// the same checksum.
SharedValues::SharedValues(Database& database)
    : uses_(database, "shared_values", "shared"),
      find_(database,
            "SELECT id, value, shared FROM shared_values WHERE checksum = ? AND type = ? LIMIT 4"),
      insert_(database, "INSERT INTO shared_values VALUES (NULL, 1, ?, ?, ?, ?)") {}

// A value's row lists the ids of its shared parts, so those must get their rows first. `pending` is
// the stack of a depth-first walk, on which a value stays until all its parts have ids.
void SharedValues::begin(const Group& group) {
  uses_.begin();
  ids_.assign(group.shared_values.size(), kNoRow);
  SharedIndexes pending(ids_.size());
  std::iota(pending.rbegin(), pending.rend(), 0);
  while (!pending.empty()) {
    const std::uint32_t index = pending.back();
    const Cell& cell = group.shared_values[index];
    const std::size_t count = pending.size();
    std::ranges::copy_if(cell.shared, std::back_inserter(pending),
                         [&](std::uint32_t part) { return ids_[part] == kNoRow; });
    if (pending.size() == count) {
      pending.pop_back();
      if (ids_[index] == kNoRow) {
        ids_[index] = find_or_insert(cell);
      }
    }
  }
}

Int SharedValues::find_or_insert(const Cell& cell) {
  const std::string parts = id_list(cell.shared).value_or("");
  const Int checksum = extend_checksum(extend_checksum(0, cell.bytes), parts);
  for (find_.with(checksum, type_code(cell.type)); find_.step();) {
    if (find_.bytes(1) == cell.bytes && find_.bytes(2) == parts) {
      const Int id = find_.integer(0);
      find_.reset();
      return id;
    }
  }
  bind_cell_value(insert_, 4, cell);
  const Int id = insert_.insert(checksum, type_code(cell.type), acquire(cell.shared));
  uses_.add(id, -1);  // The row was made with the use that acquire() will count.
  return id;
}

std::optional<std::string> SharedValues::acquire(const SharedIndexes& indexes) {
  for (const std::uint32_t index : indexes) {
    MOOD_ASSERT(ids_[index] != kNoRow);
    uses_.add(ids_[index], 1);
  }
  return id_list(indexes);
}

std::optional<std::string> SharedValues::id_list(const SharedIndexes& indexes) const {
  if (indexes.empty()) {
    return std::nullopt;
  }
  std::vector<Int> ids;
  ids.reserve(indexes.size());
  for (const std::uint32_t index : indexes) {
    ids.push_back(ids_[index]);
  }
  return format_id_list(ids);
}

}  // namespace mood
