// Writes a dump's lines and values, without recursion however deep they nest.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "db/loading/world_reader.h"

namespace mood::textdump {

using Sink = std::function<void(std::string_view bytes)>;

class ValueWriter {
 public:
  ValueWriter(World& world, DenseLayout& layout, Sink sink);

  // The start of a line, or whole lines, as they are.
  void raw(std::string_view text);
  void integer(Int number);
  void object(ObjId id) { integer(number(id)); }
  void integers(std::initializer_list<Int> numbers);
  // "3 queued tasks"
  void count_of(std::size_t count, std::string_view things);
  // A line cannot hold a newline or a NUL, so each becomes `~XX`, as in a binary string.
  void string(std::string_view text);
  void program(std::string_view code);
  void write(const Value& value);
  void flush();

  // Those that have been referred to. They are numbered in this order, after the other objects.
  const std::vector<Object*>& anonymous_objects() const { return anonymous_; }
  // Whether a string has been altered since this was last asked.
  bool take_altered();

 private:
  // A list, a map or a waif whose parts are still being written.
  struct Open {
    std::span<const Value> parts;
    bool is_waif = false;
    std::vector<Value> waif_values;
    std::size_t next = 0;
  };

  void begin(const Value& value);
  void begin_waif(const Waif& waif);
  const Value* next_part();
  void real(double number);
  Int number_of(Object* anonymous);

  DenseLayout& layout_;
  Sink sink_;
  std::string buffer_;
  Int first_anonymous_;
  std::vector<Object*> anonymous_;
  std::unordered_map<const Object*, Int> anonymous_numbers_;
  std::unordered_map<const Waif*, std::size_t> waif_numbers_;
  std::vector<Open> open_;
  bool altered_ = false;
};

}  // namespace mood::textdump
