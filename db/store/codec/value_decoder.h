// Decodes the values that value_encoder.h writes, and those of schema 1.
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <span>
#include <string_view>
#include <utility>

#include "db/store/codec/bytes.h"
#include "db/store/codec/encoding.h"
#include "db/store/codec/interner.h"
#include "db/value/text.h"

namespace mood {

class WorldBuilder;

// The values that an encoding may refer to.
struct Referents {
  std::span<const Value> values;  // ValueTag::Listed gives an index here.
  std::span<const Int> roots;     // For ValueTag::Node: the root of each value, lowest first.
};

// Gives the waif or anonymous object that a stored id stands for, as a value of that type.
using EntityFinder = std::function<Value(Type type, std::uint64_t id)>;

// What it gives is interned. Its functions throw DamagedData.
class ValueDecoder {
 public:
  // Without a builder, every entity reads as an invalid anonymous object.
  ValueDecoder(Text text, WorldBuilder* builder);
  ValueDecoder(Text text, EntityFinder finder) : text_(text), find_entity_(std::move(finder)) {}

  Value read(ByteReader& in, Referents referents);
  // Reads a whole blob, which holds the encoding's version and then one value.
  Value read_blob(std::string_view blob, Referents referents = {});
  static void read_version(ByteReader& in);

  Value string(std::string_view bytes) { return intern(text_.admit(bytes)); }
  Value entity(Type type, std::uint64_t id);
  static Value error(std::uint64_t code);
  Value intern(Value value) { return interner_.intern(std::move(value)); }
  Text text() const { return text_; }

  // After this call, the id of each waif that is read is added to `ids`.
  void note_waifs(std::set<std::uint64_t>& ids) { waifs_ = &ids; }

 private:
  Value read_leaf(ValueTag tag, ByteReader& in, Referents referents);

  Text text_;
  EntityFinder find_entity_;
  Interner interner_;
  std::set<std::uint64_t>* waifs_ = nullptr;
};

// Throws DamagedData unless a map can have this key.
void require_map_key(const Value& key);

}  // namespace mood
