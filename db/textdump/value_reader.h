// Reads a dump's values, without recursion however deep they nest.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "db/loading/world_builder.h"
#include "db/textdump/line_reader.h"

namespace mood::textdump {

// A dump numbers its waifs and its anonymous objects separately, but in a world they share one
// range of entity ids. So waifs get the odd ids, and anonymous objects the even ones.
constexpr std::uint64_t waif_id(Int index) {
  return (2 * static_cast<std::uint64_t>(index)) + 1;
}

constexpr std::uint64_t anonymous_id(Int number) {
  return (2 * static_cast<std::uint64_t>(number)) + 2;
}

class ValueReader {
 public:
  ValueReader(LineReader& lines, WorldBuilder& builder, Text text, Int waif_type)
      : lines_(lines), builder_(builder), text_(text), waif_type_(waif_type) {}

  Value read() { return read_of_type(lines_.integer()); }
  // Reads a value whose type number has been read already.
  Value read_of_type(Int type);
  // Reads a line as a string. Equal strings share one block.
  Value string() { return shared(lines_.line()); }
  // The one string value for these bytes, which must outlive the reader.
  Value shared(std::string_view bytes);
  // Whether a list's item or a map's value may be blank. If not, a blank becomes 0, with a warning.
  void allow_blank_items(bool allowed) { allows_blank_items_ = allowed; }

 private:
  // A list, a map or a waif whose parts are still being read.
  struct Open {
    Value whole;
    std::size_t parts_left = 0;  // Not used for a waif.
    Value key;                   // The pending map key, or the index of the waif's property.
  };

  // Each of these returns a value if it has completed one. If it returns nothing, another value
  // must be read first, and any unfinished list, map or waif is on `open_`.
  std::optional<Value> begin(Int type);
  std::optional<Value> begin_collection(Type type);
  std::optional<Value> begin_waif();
  std::optional<Value> add_part(Value part);
  std::optional<Value> next_waif_property();
  std::optional<Value> close_if_full();

  Value proper_item(Value part) const;
  void add_map_part(Open& map, Value part);
  Value read_error();
  Value read_marker();
  Value read_anonymous();
  void read_waif_end();

  LineReader& lines_;
  WorldBuilder& builder_;
  Text text_;
  Int waif_type_;
  bool allows_blank_items_ = false;
  Int waif_count_ = 0;
  std::vector<Open> open_;
  std::unordered_map<std::string_view, Value> strings_;
};

}  // namespace mood::textdump
