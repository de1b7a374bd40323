#include "db/store/value_codec.h"

#include <bit>
#include <functional>
#include <optional>
#include <unordered_map>
#include <utility>

#include "db/loading/world_builder.h"
#include "db/value/blank.h"
#include "db/value/entity.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/walk.h"

namespace mood {
namespace {

// A part lighter than this is cheaper to write again than to number with ValueTag::Keep.
constexpr std::size_t kLightestKeptWeight = 64;
// A part becomes a shared value if it weighs at least the first of these, and its other copies
// together would weigh at least the second.
constexpr std::size_t kLightestSharedPartWeight = 1024;
constexpr std::size_t kLightestSharedCopiesWeight = std::size_t{16} * 1024;
// The number of entries in each of the decoder's caches, and the most bytes that an entry may have.
constexpr std::size_t kRecentValues = 1024;
constexpr std::size_t kLongestRecent = 256;

std::size_t place_among_recent(std::string_view bytes) {
  return std::hash<std::string_view>{}(bytes) % kRecentValues;
}

void put(ByteWriter& out, ValueTag tag) {
  out.byte(static_cast<std::uint8_t>(tag));
}

// Writes the whole of a scalar, or only the tag and size of a list or a map.
[[gnu::always_inline]] inline void encode_start(ByteWriter& out, const Value& value) {
  switch (value.type()) {
    case Type::Clear:
      return put(out, ValueTag::Clear);
    case Type::None:
      return put(out, ValueTag::None);
    case Type::Bool:
      return put(out, value.as_bool() ? ValueTag::True : ValueTag::False);
    case Type::Int:
      put(out, ValueTag::Integer);
      return out.integer(value.as_int());
    case Type::Obj:
      put(out, ValueTag::Obj);
      return out.integer(number(value.as_obj()));
    case Type::Err:
      put(out, ValueTag::Err);
      return out.count(static_cast<std::uint64_t>(value.as_error()));
    case Type::Float:
      put(out, ValueTag::Float);
      return out.word(std::bit_cast<std::uint64_t>(value.as_float()));
    case Type::Str:
      put(out, ValueTag::Str);
      return out.text(value.view());
    case Type::List:
      put(out, ValueTag::List);
      return out.count(value.as_list().size());
    case Type::Map:
      put(out, ValueTag::Map);
      return out.count(value.as_map().size());
    case Type::Anon:
      put(out, ValueTag::Anon);
      return out.count(value.as_anon().id);
    case Type::Waif:
      put(out, ValueTag::Waif);
      return out.count(value.as_waif().id);
  }
}

bool deserves_row(const Value& part) {
  const std::uint64_t weight = part.weight();
  return weight >= kLightestSharedPartWeight &&
         weight * (part.block().refs - 1) >= kLightestSharedCopiesWeight;
}

// Writes everything inside a list or a map, depth first. `rest` is what remains of the innermost
// collection, and `outer` holds what remains of each collection around it.
void encode_parts(ByteWriter& out, const Value& collection, Sharing* sharing) {
  std::unordered_map<const Counted*, std::size_t> kept;
  std::vector<std::span<const Value>> outer;
  std::span<const Value> rest = parts_of(collection);
  while (!rest.empty() || !outer.empty()) {
    if (rest.empty()) {
      rest = outer.back();
      outer.pop_back();
      continue;
    }
    const Value& part = rest.front();
    rest = rest.subspan(1);
    if (may_recur(part)) {
      const auto [place, is_new] = kept.try_emplace(&part.block(), kept.size());
      put(out, is_new ? ValueTag::Keep : ValueTag::Again);
      if (!is_new) {
        out.count(place->second);
        continue;
      }
      if (sharing != nullptr && (deserves_row(part) || sharing->is_thrifty())) {
        encode_shared(out, sharing->share(part));
        continue;
      }
    }
    encode_start(out, part);
    if (is_collection(part)) {
      outer.push_back(std::exchange(rest, parts_of(part)));
    }
  }
}

// Builds a nested value from its parts as they are decoded. It holds a stack of the unfinished
// lists and maps, and the kept parts that ValueTag::Again may refer to.
class Assembly {
 public:
  explicit Assembly(Text text) : text_(text) {}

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
      return add(is_map ? Value::empty_map() : Value::list_of());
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
      part = std::move(level.collection);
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
      map_exchange(level.collection, std::move(level.key), std::move(part), text_);
    } else if (is_map_key(part) && !is_blank(part)) {
      level.key = std::move(part);
    } else {
      throw DamagedData("a map has a key that no map can have");
    }
  }

  Text text_;
  std::vector<Level> levels_;
  std::vector<std::optional<Value>> kept_;  // An entry is empty until its part is complete.
  std::optional<std::size_t> next_number_;  // Set by keep_next(), for the part that follows.
  std::size_t unread_parts_ = 1;            // Announced, but not yet begun.
};

}  // namespace

bool may_recur(const Value& value) {
  return (is_collection(value) || value.is(Type::Str)) && value.block().refs > 1 &&
         value.weight() >= kLightestKeptWeight;
}

void encode_shared(ByteWriter& out, std::size_t index) {
  put(out, ValueTag::Shared);
  out.count(index);
}

void encode_value(ByteWriter& out, const Value& value, Sharing* sharing) {
  encode_start(out, value);
  if (is_collection(value)) {
    encode_parts(out, value, sharing);
  }
}

ValueDecoder::ValueDecoder(Text text, WorldBuilder* builder)
    : text_(text),
      builder_(builder),
      recent_strings_(kRecentValues),
      recent_collections_(kRecentValues) {}

Value ValueDecoder::read(ByteReader& in, std::span<const Value> shared) {
  auto tag = static_cast<ValueTag>(in.byte());
  if (tag != ValueTag::List && tag != ValueTag::Map) {
    return read_leaf(tag, in, shared);
  }
  Assembly assembly(text_);
  for (;; tag = static_cast<ValueTag>(in.byte())) {
    std::optional<Value> whole;
    if (tag == ValueTag::Keep) {
      assembly.keep_next();
    } else if (tag == ValueTag::Again) {
      whole = assembly.add(assembly.again(in.count()));
    } else if (tag == ValueTag::List || tag == ValueTag::Map) {
      whole = assembly.open(tag == ValueTag::Map, in);
    } else {
      whole = assembly.add(read_leaf(tag, in, shared));
    }
    if (whole) {
      return std::move(*whole);
    }
  }
}

Value ValueDecoder::read_recurring(ByteReader& in, std::span<const Value> shared) {
  const std::string_view start = in.rest();
  const std::size_t shared_before = shared_reads_;
  Value value = read(in, shared);
  const std::string_view encoding = start.substr(0, start.size() - in.remaining());
  // An encoding that refers to a shared value is not cached, because the same index means a
  // different value in each row.
  if (!is_collection(value) || shared_reads_ != shared_before || encoding.size() > kLongestRecent) {
    return value;
  }
  auto& [known, recent] = recent_collections_[place_among_recent(encoding)];
  if (known != encoding) {
    known = encoding;
    recent = std::move(value);
  }
  return recent;
}

Value ValueDecoder::read_leaf(ValueTag tag, ByteReader& in, std::span<const Value> shared) {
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
    case ValueTag::Shared:
      if (const std::uint64_t index = in.count(); index < shared.size()) {
        ++shared_reads_;
        return shared[index];
      }
      throw DamagedData("it refers to a shared value that it does not list");
    default:
      throw DamagedData("a value is of no known type");
  }
}

void ValueDecoder::read_version(ByteReader& in) {
  if (in.byte() != kEncodingVersion) {
    throw DamagedData("the data is in no known encoding");
  }
}

Value ValueDecoder::read_blob(std::string_view blob, std::span<const Value> shared) {
  ByteReader in(blob);
  read_version(in);
  Value value = read(in, shared);
  in.expect_end();
  return value;
}

Value ValueDecoder::string(std::string_view bytes) {
  if (bytes.size() > kLongestRecent) {
    return text_.admit(bytes);
  }
  Value& recent = recent_strings_[place_among_recent(bytes)];
  if (!recent.is(Type::Str) || recent.view() != bytes) {
    recent = text_.admit(bytes);
  }
  return recent;
}

Value ValueDecoder::entity(Type type, std::uint64_t id) {
  if (builder_ == nullptr || (type == Type::Anon && id == 0)) {
    return invalid_anon();
  }
  if (type == Type::Anon) {
    return builder_->anonymous(id);
  }
  if (waifs_ != nullptr) {
    waifs_->insert(id);
  }
  return builder_->waif(id);
}

Value ValueDecoder::error(std::uint64_t code) {
  if (code > static_cast<std::uint64_t>(Error::Intrpt)) {
    throw DamagedData("an error value has no known code");
  }
  return static_cast<Error>(code);
}

}  // namespace mood
