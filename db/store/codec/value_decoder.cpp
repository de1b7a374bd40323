#include "db/store/codec/value_decoder.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <optional>
#include <utility>

#include "db/loading/world_builder.h"
#include "db/value/blank.h"
#include "db/value/entity.h"
#include "db/value/list.h"
#include "db/value/map.h"

namespace mood {
namespace {

const Value& referent(Referents referents, std::uint64_t index) {
  if (index >= referents.values.size()) {
    throw DamagedData("it refers to a value that it does not list");
  }
  return referents.values[index];
}

// Builds a nested value from its parts as they are decoded. It holds a stack of the unfinished
// lists and maps, and the kept parts that ValueTag::Again may refer to.
class Assembly {
 public:
  explicit Assembly(ValueDecoder& decoder) : decoder_(decoder) {}

  void keep_next() {
    if (next_number_) {
      throw DamagedData("a part is numbered twice");
    }
    next_number_ = kept_.size();
    kept_.emplace_back();
  }

  Value again(std::uint64_t index) const {
    if (index >= kept_.size() || !kept_[index]) {
      throw DamagedData("a part refers to one that is not complete");
    }
    return kept_[index].value_or(0);
  }

  // open() begins a list or a map, and add() gives the innermost one its next part. Each returns
  // the outermost value once that is complete, and nothing until then.
  std::optional<Value> open(bool is_map, ByteReader& in) {
    const std::size_t count = in.length();
    if (count == 0) {
      return add(decoder_.intern(is_map ? Value::empty_map() : Value::list_of()));
    }
    const std::size_t parts = is_map ? count * 2 : count;
    // Each part takes at least a byte, so damage cannot make us reserve more than the data could
    // fill.
    unread_parts_ += parts - 1;
    if (unread_parts_ > in.remaining()) {
      throw DamagedData("the data ends too soon");
    }
    levels_.push_back({.collection = is_map ? map_with_capacity(count) : list_with_capacity(count),
                       .missing = parts,
                       .number = std::exchange(next_number_, std::nullopt)});
    return std::nullopt;
  }

  std::optional<Value> add(Value part) {
    --unread_parts_;
    std::optional<std::size_t> part_number = std::exchange(next_number_, std::nullopt);
    while (true) {
      if (part_number) {
        kept_[*part_number] = part;
      }
      if (levels_.empty()) {
        return part;
      }
      Level& level = levels_.back();
      insert(level, std::move(part));
      if (--level.missing > 0) {
        return std::nullopt;
      }
      part = decoder_.intern(std::move(level.collection));
      part_number = level.number;
      levels_.pop_back();
    }
  }

 private:
  struct Level {
    Value collection;
    Value key;                          // In a map, the key that awaits its value.
    std::size_t missing = 0;            // Parts still to come. A map's keys and values each count.
    std::optional<std::size_t> number;  // Its index in `kept_`, if it is to be kept.
  };

  void insert(Level& level, Value part) const {
    if (level.collection.is(Type::List)) {
      list_append(level.collection, std::move(part));
    } else if (level.missing % 2 != 0) {
      map_exchange(level.collection, std::move(level.key), std::move(part), decoder_.text());
    } else {
      require_map_key(part);
      level.key = std::move(part);
    }
  }

  ValueDecoder& decoder_;
  std::vector<Level> levels_;
  std::vector<std::optional<Value>> kept_;  // An entry is empty until its part is complete.
  std::optional<std::size_t> next_number_;  // Set by keep_next(), for the part that follows.
  std::size_t unread_parts_ = 1;            // Announced, but not yet begun.
};

}  // namespace

void require_map_key(const Value& key) {
  if (!is_map_key(key) || is_blank(key)) {
    throw DamagedData("a map has a key that no map can have");
  }
}

ValueDecoder::ValueDecoder(Text text, WorldBuilder* builder) : text_(text) {
  if (builder != nullptr) {
    find_entity_ = [builder](Type type, std::uint64_t id) {
      return type == Type::Anon ? builder->anonymous(id) : builder->waif(id);
    };
  }
}

Value ValueDecoder::read(ByteReader& in, Referents referents) {
  auto tag = static_cast<ValueTag>(in.byte());
  if (tag != ValueTag::List && tag != ValueTag::Map) {
    return read_leaf(tag, in, referents);
  }
  Assembly assembly(*this);
  for (;; tag = static_cast<ValueTag>(in.byte())) {
    std::optional<Value> whole;
    if (tag == ValueTag::Keep) {
      assembly.keep_next();
    } else if (tag == ValueTag::Again) {
      whole = assembly.add(assembly.again(in.count()));
    } else if (tag == ValueTag::List || tag == ValueTag::Map) {
      whole = assembly.open(tag == ValueTag::Map, in);
    } else {
      whole = assembly.add(read_leaf(tag, in, referents));
    }
    if (whole) {
      return std::move(*whole);
    }
  }
}

Value ValueDecoder::read_leaf(ValueTag tag, ByteReader& in, Referents referents) {
  switch (tag) {
    case ValueTag::Clear:
      return Value::clear();
    case ValueTag::None:
      return Value::none();
    case ValueTag::Integer:
      return in.integer();
    case ValueTag::Obj:
      return ObjId{in.integer()};
    case ValueTag::Err:
      return error(in.count());
    case ValueTag::Float:
      return std::bit_cast<double>(in.word());
    case ValueTag::False:
    case ValueTag::True:
      return Value::boolean(tag == ValueTag::True);
    case ValueTag::Str:
      return string(in.text());
    case ValueTag::Anon:
      return entity(Type::Anon, in.count());
    case ValueTag::Waif:
      return entity(Type::Waif, in.count());
    case ValueTag::Listed:
      return referent(referents, in.count());
    case ValueTag::Node: {
      const auto id = static_cast<Int>(in.count());
      const auto root = std::ranges::lower_bound(referents.roots, id);
      const bool is_listed = root != referents.roots.end() && *root == id;
      return referent(referents, is_listed
                                     ? static_cast<std::size_t>(root - referents.roots.begin())
                                     : referents.values.size());
    }
    default:
      throw DamagedData("a value is of no known type");
  }
}

void ValueDecoder::read_version(ByteReader& in) {
  if (const std::uint8_t version = in.byte();
      version < kFirstEncodingVersion || version > kEncodingVersion) {
    throw DamagedData("the data is in no known encoding");
  }
}

Value ValueDecoder::read_blob(std::string_view blob, Referents referents) {
  ByteReader in(blob);
  read_version(in);
  Value value = read(in, referents);
  in.expect_end();
  return value;
}

Value ValueDecoder::entity(Type type, std::uint64_t id) {
  if (!find_entity_ || (type == Type::Anon && id == 0)) {
    return invalid_anon();
  }
  if (type == Type::Waif && waifs_ != nullptr) {
    waifs_->insert(id);
  }
  return find_entity_(type, id);
}

Value ValueDecoder::error(std::uint64_t code) {
  if (code > static_cast<std::uint64_t>(Error::Intrpt)) {
    throw DamagedData("an error value has no known code");
  }
  return static_cast<Error>(code);
}

}  // namespace mood
