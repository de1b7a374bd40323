// Writes a dump's lines and values, without recursion however deep they nest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "db/loading/dense_layout.h"

namespace mood::textdump {

using Sink = std::function<void(std::string_view bytes)>;

class ValueWriter {
 public:
  ValueWriter(World& world, DenseLayout& layout, Sink sink);

  // Writes text exactly as it is, adding no newline. It may be whole lines or the start of one.
  void raw(std::string_view text);
  void integer(Int number);
  void object(ObjId id) { integer(number(id)); }
  void integers(std::initializer_list<Int> numbers);
  // Writes a line such as "3 queued tasks".
  void count_of(std::size_t count, std::string_view things);
  // Writes one line. A line cannot hold a newline or a NUL, so each becomes `~XX`, as in a MOO
  // binary string.
  void string(std::string_view text);
  // Writes MOO code, and then the line with only a full stop that ends it.
  void program(std::string_view code);
  void write(const Value& value);
  void flush();

  // The anonymous objects that the values written so far refer to. The dump numbers them in this
  // order, after all the other objects.
  const std::vector<Object*>& anonymous_objects() const { return anonymous_; }
  // Whether string() has had to replace a newline or a NUL since this was last called.
  bool take_altered();

 private:
  // A waif whose properties are still being written.
  struct OpenWaif {
    std::vector<const Value*> values;
    std::size_t next = 0;
  };

  void begin(const Value& value);
  void begin_waif(const Waif& waif);
  const Value* next_part();
  const Value* next_waif_value();
  void real(double number);
  Int number_of(Object* anonymous);

  DenseLayout& layout_;
  Sink sink_;
  std::string buffer_;
  Int first_anonymous_;
  std::vector<Object*> anonymous_;
  std::unordered_map<const Object*, Int> anonymous_numbers_;
  // Every waif of the world, in order of address, and the number of each that has been written. A
  // hash table would take a third as much memory as the waifs themselves.
  std::vector<Waif*> waifs_;
  std::vector<std::uint32_t> waif_numbers_;
  std::uint32_t written_waifs_ = 0;
  // The parts that are left of each list and map that is being written, outermost first. An empty
  // span stands for the next of `open_waifs_`.
  std::deque<std::span<const Value>> open_;
  std::deque<OpenWaif> open_waifs_;
  bool altered_ = false;
};

}  // namespace mood::textdump
