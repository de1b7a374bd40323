// Building and editing strings as bytes. An edit is in place when the string is not shared.
#pragma once

#include "db/value/value.h"

namespace mood {

// An empty string that can grow to `capacity` bytes without moving.
Value str_with_capacity(std::size_t capacity);
Value concatenate(std::string_view left, std::string_view right);

// Amortised O(size of tail). Here and below, the new bytes may lie inside `str` itself.
void str_append(Value& str, std::string_view tail);

// Puts `replacement` in place of `size` bytes at `offset`.
void str_replace(Value& str, std::size_t offset, std::size_t size, std::string_view replacement);

// A character's position and its offset in bytes.
struct Bookmark {
  std::uint32_t position = 0;
  std::uint32_t offset = 0;
};

// A long string's block has a bookmark of where it was last indexed, so that stepping through UTF-8
// by position takes linear time overall. A short string has none: bookmark_of() returns its start,
// and set_bookmark() does nothing.
Bookmark bookmark_of(const Str& str);
void set_bookmark(const Str& str, Bookmark bookmark);

// Where a long string keeps its tree of nodes (nodes.h). Null for a short string.
Ref<Node>* tree_of_string(const Str& str);

void free_string(Str* str) noexcept;

}  // namespace mood
