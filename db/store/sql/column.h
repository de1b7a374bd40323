// One SQL value. It does not own its text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "db/value/value.h"

namespace mood {

// SQLite's storage classes, with SQLite's numbers.
enum class Storage : std::uint8_t { Integer = 1, Real, Text, Blob, Null };

// Bytes to be stored as a BLOB. A plain string is stored as TEXT.
struct Blob {
  std::string_view bytes;
};

struct Column {
  Column() = default;
  Column(std::nullopt_t /*null*/) {}
  template <std::integral T>
  Column(T value) : storage(Storage::Integer), integer(static_cast<Int>(value)) {}
  Column(ObjId id) : Column(number(id)) {}
  Column(double value) : storage(Storage::Real), real(value) {}
  Column(std::string_view text) : storage(Storage::Text), bytes(text) {}
  Column(const std::string& text) : Column(std::string_view(text)) {}
  Column(Blob blob) : storage(Storage::Blob), bytes(blob.bytes) {}
  template <typename T>
  Column(const std::optional<T>& value) : Column(value ? Column(*value) : Column()) {}

  bool is_null() const { return storage == Storage::Null; }
  ObjId object() const { return ObjId{integer}; }

  // The fields that `storage` does not name are zero or empty.
  Storage storage = Storage::Null;
  Int integer = 0;
  double real = 0;
  std::string_view bytes;
};

}  // namespace mood
