#include "db/store/rows/row_codec.h"

#include <xxhash.h>
#include <bit>

namespace mood {

void write_columns(ByteWriter& out, std::span<const Column> columns) {
  for (const Column& column : columns) {
    out.byte(static_cast<std::uint8_t>(column.storage));
    if (column.storage == Storage::Integer) {
      out.integer(column.integer);
    } else if (column.storage == Storage::Real) {
      out.word(std::bit_cast<std::uint64_t>(column.real));
    } else if (column.storage != Storage::Null) {
      out.text(column.bytes);
    }
  }
}

Column read_column(ByteReader& in) {
  switch (static_cast<Storage>(in.byte())) {
    case Storage::Integer:
      return in.integer();
    case Storage::Real:
      return std::bit_cast<double>(in.word());
    case Storage::Text:
      return in.text();
    case Storage::Blob:
      return Blob{in.text()};
    default:
      return {};
  }
}

// With its sign, the number fits in four of SQLite's bytes.
Int checksum_of_bytes(std::string_view columns) {
  return static_cast<std::int32_t>(XXH3_64bits(columns.data(), columns.size()));
}

Int checksum_of(std::span<const Column> columns, ByteWriter& scratch) {
  scratch.cut_back();
  write_columns(scratch, columns);
  return checksum_of_bytes(scratch.view());
}

OwnedRow::OwnedRow(std::span<const Column> columns) {
  ByteWriter out;
  write_columns(out, columns);
  columns_.reserve(columns.size());
  take(out.view());
}

void OwnedRow::take(std::string_view bytes) {
  bytes_ = std::make_shared<const std::string>(bytes);
  for (ByteReader in(*bytes_); in.remaining() > 0;) {
    columns_.push_back(read_column(in));
  }
}

}  // namespace mood
