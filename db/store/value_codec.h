// Encodes MOO values as bytes and decodes them, as docs/schema.md sets out, without recursion.
#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "db/store/bytes.h"
#include "db/value/text.h"
#include "db/value/value.h"

namespace mood {

class WorldBuilder;

// The first byte of every stored blob.
constexpr std::uint8_t kEncodingVersion = 1;

// The byte that starts each encoded value. These numbers are on disk, so they must not change.
enum class ValueTag : std::uint8_t {
  Clear = 0,
  None = 1,
  Integer = 2,
  Obj = 3,
  Err = 4,
  Float = 5,
  False = 6,
  True = 7,
  Str = 8,
  List = 9,
  Map = 10,
  Anon = 11,
  Waif = 12,
  Keep = 13,    // A value follows that may be repeated. Such values are numbered from 0.
  Again = 14,   // Repeats a kept value, whose number follows.
  Shared = 15,  // A shared value, whose index in the row's `shared` column follows.
};

// Takes from an encoder the values that other rows may hold too, to store them as shared values.
class Sharing {
 public:
  virtual ~Sharing() = default;
  // Adds the value to the shared values that the row being encoded lists, and returns its index in
  // that list.
  virtual std::size_t share(const Value& block) = 0;
  // Whether the group has grown so large that even a light value must be shared, if something else
  // holds it too.
  virtual bool is_thrifty() const { return false; }
};

// Whether the value is a string, list or map that is held in more than one place, and is heavy
// enough to be worth writing only once.
bool may_recur(const Value& value);
// A part that occurs many times within the value is written once. A heavy part that something else
// may hold too is given to `sharing`, unless that is null.
void encode_value(ByteWriter& out, const Value& value, Sharing* sharing = nullptr);
// Writes a reference to a shared value, given the index that Sharing::share() returned.
void encode_shared(ByteWriter& out, std::size_t index);

// Its functions throw DamagedData.
class ValueDecoder {
 public:
  // Without a builder, every entity reads as an invalid anonymous object.
  ValueDecoder(Text text, WorldBuilder* builder);

  // Reads one value. `shared` has the values that the row's `shared` column lists.
  Value read(ByteReader& in, std::span<const Value> shared);
  // Like read(), but a small list or map shares its block with an identical one read recently.
  Value read_recurring(ByteReader& in, std::span<const Value> shared);
  // Reads a whole blob, which holds the encoding's version and then one value.
  Value read_blob(std::string_view blob, std::span<const Value> shared = {});
  static void read_version(ByteReader& in);

  // Makes a string value. Equal short strings usually get one block, as most of them had before
  // they were stored.
  Value string(std::string_view bytes);
  Value entity(Type type, std::uint64_t id);
  static Value error(std::uint64_t code);

  // After this call, the id of each waif that is read is added to `ids`.
  void note_waifs(std::set<std::uint64_t>& ids) { waifs_ = &ids; }

 private:
  Value read_leaf(ValueTag tag, ByteReader& in, std::span<const Value> shared);

  Text text_;
  WorldBuilder* builder_;
  // Two caches of fixed size, indexed by a hash. A new entry replaces the one in its place.
  std::vector<Value> recent_strings_;
  std::vector<std::pair<std::string, Value>> recent_collections_;  // With their encodings.
  std::size_t shared_reads_ = 0;  // How many references to shared values have been read.
  std::set<std::uint64_t>* waifs_ = nullptr;
};

}  // namespace mood
