// A row's columns as bytes, from which its checksum is made and in which a group carries it.
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "db/store/codec/bytes.h"
#include "db/store/sql/column.h"

namespace mood {

void write_columns(ByteWriter& out, std::span<const Column> columns);
// The column's text points into the reader's bytes.
Column read_column(ByteReader& in);

// The checksum of what write_columns() wrote.
Int checksum_of_bytes(std::string_view columns);
Int checksum_of(std::span<const Column> columns, ByteWriter& scratch);

// Columns that own their text, so they outlast a query and may be given to another thread.
class OwnedRow {
 public:
  OwnedRow() = default;
  explicit OwnedRow(std::span<const Column> columns);
  // Takes what write_columns() wrote. Throws DamagedData.
  explicit OwnedRow(std::string_view bytes) { take(bytes); }

  bool empty() const { return columns_.empty(); }
  std::span<const Column> columns() const { return columns_; }
  const Column& operator[](std::size_t index) const { return columns_.at(index); }
  std::string_view bytes() const { return bytes_ ? std::string_view(*bytes_) : ""; }

 private:
  void take(std::string_view bytes);

  std::shared_ptr<const std::string> bytes_;  // Copies share it, so their columns stay valid.
  std::vector<Column> columns_;
};

}  // namespace mood
