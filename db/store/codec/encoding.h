// How MOO values are laid out as bytes, as docs/schema.md sets out.
//
// A small value is encoded *inline*: whole, in the row or the list that holds it. A string, list or
// map that is large, or that many hold, is stored *apart* instead, as a tree of nodes
// (db/value/nodes.h), and its holders have only the id of the tree's root. So no row is large, and
// storing a holder again does not store the value again.
//
// value_encoder.h decides between the two, and cuts a large value into leaves with the help of
// cuts.h. tree_builder.h puts inner nodes above the leaves, and keeps every node that an edit has
// not touched. node_index.h knows which nodes the file has. value_decoder.h is the way back, and
// interner.h lets what it decodes share memory as it did before. task_codec.h lays out a task, and
// bytes.h has the numbers and strings that all of these are made of. Nothing here recurses into a
// value, and nothing here touches the file.
#pragma once

#include <cstdint>

namespace mood {

// The first byte of every stored blob. Only version 1 has Keep and Again, and only 2 has Node.
constexpr std::uint8_t kFirstEncodingVersion = 1;
constexpr std::uint8_t kEncodingVersion = 2;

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
  Listed = 15,  // One of the values that come with the encoding, whose index follows.
  Node = 16,    // A value that is stored apart. The id of its root follows.
};

}  // namespace mood
