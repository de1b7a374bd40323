#include "db/value/str.h"

#include <algorithm>
#include <cstring>
#include <functional>
#include <new>

#include "db/diagnostics/invariant.h"
#include "db/value/block.h"
#include "db/value/characters.h"
#include "db/value/content.h"
#include "db/value/nodes.h"

namespace mood {
namespace {

constexpr std::size_t kMaxSize = 0xFFFF'FF00;
// A string with at least this capacity is *long*, and has a Trailer at the end of its block.
constexpr std::size_t kLongCapacity = 96;
constexpr std::size_t kAllocationStep = 8;

struct Trailer {
  Bookmark bookmark;
  Ref<Node> tree;
};

char* bytes_of(const Str& str) {
  return const_cast<char*>(str.c_str());
}

// Null for a short string. rounded_capacity() makes the address a multiple of eight.
Trailer* trailer_of(const Str& str) {
  return str.capacity >= kLongCapacity
             ? reinterpret_cast<Trailer*>(bytes_of(str) + str.capacity + 1)
             : nullptr;
}

void set_capacity(Str& str, std::size_t capacity, Ref<Node> tree) {
  str.capacity = static_cast<std::uint32_t>(capacity);
  if (Trailer* trailer = trailer_of(str)) {
    new (trailer) Trailer{.tree = std::move(tree)};
  }
}

Ref<Node> tree_in(const Str& str) {
  const Trailer* trailer = trailer_of(str);
  return trailer != nullptr ? trailer->tree : Ref<Node>();
}

// The allocator rounds sizes up anyway, so the slack may as well be usable.
std::size_t rounded_capacity(std::size_t size) {
  block::require_at_most(size, kMaxSize);
  constexpr std::size_t kOverhead = sizeof(Str) + 1;
  return ((size + kOverhead + kAllocationStep - 1) & ~(kAllocationStep - 1)) - kOverhead;
}

std::size_t str_block_size(std::size_t capacity) {
  return sizeof(Str) + capacity + 1 + (capacity >= kLongCapacity ? sizeof(Trailer) : 0);
}

void set_size(Str& str, std::size_t size) {
  MOOD_ASSERT(str.refs == 1 && size <= str.capacity);
  live_content += static_cast<Int>(size + 1) - str.extra_weight;
  str.extra_weight = static_cast<std::uint32_t>(size + 1);
  bytes_of(str)[size] = '\0';
}

// The caller fills in the bytes.
Str* new_str(std::size_t size) {
  const std::size_t capacity = rounded_capacity(size);
  Str* str = new (block::allocate(str_block_size(capacity))) Str;
  set_capacity(*str, capacity, {});
  set_size(*str, size);
  return str;
}

char* put(char* to, std::string_view bytes) {
  return std::copy(bytes.begin(), bytes.end(), to);
}

bool lies_in_str(std::string_view bytes, const Str& str) {
  const std::less<> before;
  return !before(bytes.data(), str.c_str()) && before(bytes.data(), str.c_str() + str.size());
}

// Gives `edited`, which is `old` or a copy of it, what is left of old's tree after the splice.
void carry_tree(const Str& old, const Str& edited, Splice splice) {
  Trailer* trailer = trailer_of(edited);
  if (trailer != nullptr) {
    if (&old != &edited) {
      trailer->tree = tree_in(old);
    }
    note_edit(trailer->tree, edited, splice);
  }
}

// Makes room for `size` bytes. Call it only when the string is not shared.
Str& reserve(Value& value, std::size_t size) {
  auto* str = const_cast<Str*>(&value.as_str());
  if (size > str->capacity) {
    const std::size_t capacity = rounded_capacity(std::max(size, std::min(size * 2, kMaxSize)));
    str = static_cast<Str*>(block::reallocate(str, str_block_size(capacity), capacity - size));
    Trailer* old = trailer_of(*str);
    set_capacity(*str, capacity, old != nullptr ? std::move(old->tree) : Ref<Node>());
    block::rebind(value, str);
  }
  return *str;
}

}  // namespace

Value::Value(std::string_view text) : payload_{.block = new_str(text.size())}, type_(Type::Str) {
  put(bytes_of(as_str()), text);
}

Value str_with_capacity(std::size_t capacity) {
  Str* str = new_str(capacity);
  set_size(*str, 0);
  return Value::adopt(Type::Str, str);
}

Value concatenate(std::string_view left, std::string_view right) {
  Str* str = new_str(left.size() + right.size());
  put(put(bytes_of(*str), left), right);
  return Value::adopt(Type::Str, str);
}

void str_append(Value& str, std::string_view tail) {
  const Str& old = str.as_str();
  const std::size_t size = old.size();
  if (old.refs != 1 || lies_in_str(tail, old)) {
    Value copy = concatenate(old.view(), tail);
    carry_tree(old, copy.as_str(), {.at = size, .added = tail.size()});
    str = std::move(copy);
    return;
  }
  Str& edited = reserve(str, size + tail.size());
  put(bytes_of(edited) + size, tail);
  set_size(edited, size + tail.size());
  edited.folded_hash = 0;
  if (edited.code_points != 0) {
    edited.code_points += static_cast<std::uint32_t>(utf8::count(tail));
  }
}

void str_replace(Value& str, std::size_t offset, std::size_t size, std::string_view replacement) {
  const Str& old = str.as_str();
  MOOD_ASSERT(offset + size <= old.size());
  const std::size_t tail_size = old.size() - offset - size;
  const std::size_t new_size = offset + replacement.size() + tail_size;
  if (old.refs != 1 || lies_in_str(replacement, old)) {
    Str* copy = new_str(new_size);
    char* tail = put(put(bytes_of(*copy), old.view().substr(0, offset)), replacement);
    put(tail, old.view().substr(offset + size));
    Value result = Value::adopt(Type::Str, copy);
    carry_tree(old, *copy, {offset, size, replacement.size()});
    str = std::move(result);
    return;
  }
  Str& edited = reserve(str, new_size);
  char* place = bytes_of(edited) + offset;
  if (edited.code_points != 0) {
    edited.code_points +=
        static_cast<std::uint32_t>(utf8::count(replacement) - utf8::count({place, size}));
  }
  if (replacement.size() != size) {
    std::memmove(place + replacement.size(), place + size, tail_size);
  }
  put(place, replacement);
  set_size(edited, new_size);
  edited.folded_hash = 0;
  carry_tree(edited, edited, {offset, size, replacement.size()});
  if (bookmark_of(edited).offset > offset) {
    set_bookmark(edited, {});
  }
}

Bookmark bookmark_of(const Str& str) {
  const Trailer* trailer = trailer_of(str);
  return trailer != nullptr ? trailer->bookmark : Bookmark();
}

void set_bookmark(const Str& str, Bookmark bookmark) {
  if (Trailer* trailer = trailer_of(str)) {
    trailer->bookmark = bookmark;
  }
}

Ref<Node>* tree_of_string(const Str& str) {
  Trailer* trailer = trailer_of(str);
  return trailer != nullptr ? &trailer->tree : nullptr;
}

void free_string(Str* str) noexcept {
  if (Trailer* trailer = trailer_of(*str)) {
    trailer->~Trailer();
  }
  live_content -= str->extra_weight;
  std::free(str);
}

}  // namespace mood
