// A row's columns as bytes, from which its checksum is made and in which a group carries it.
#pragma once

#include <span>
#include <string_view>

#include "db/store/codec/bytes.h"
#include "db/store/sql/column.h"

namespace mood {

void write_columns(ByteWriter& out, std::span<const Column> columns);
// The column's text points into the reader's bytes.
Column read_column(ByteReader& in);

// The checksum of what write_columns() wrote.
Int checksum_of_bytes(std::string_view columns);
Int checksum_of(std::span<const Column> columns, ByteWriter& scratch);

}  // namespace mood
