// Takes the words and values of one file of a tree, and knows its line when one is wrong.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/loading/world_builder.h"
#include "db/value/text.h"

namespace mood::tree {

// Every function that takes something throws FileError if it is not there.
class Scanner {
 public:
  // Both strings outlive the scanner. Without a builder, no value may name an entity.
  Scanner(std::string_view text, std::string_view file, Text mode = {},
          WorldBuilder* builder = nullptr)
      : rest_(text), file_(file), mode_(mode), builder_(builder) {}

  // Skips blank lines and comments. False at the end of the file.
  bool next_statement();
  bool at_line_end();
  void end_statement();
  // The next line as it stands, after end_statement(); nothing at the end of the file.
  std::optional<std::string_view> raw_line();

  bool accept(std::string_view token);
  // The same, only if no space comes first.
  bool accept_at_margin(std::string_view token) {
    return rest_.starts_with(token) && accept(token);
  }
  void expect(std::string_view token);
  std::string_view word();
  // A word or a string.
  Value name();
  // A list or a map may go on over several lines. Nothing recurses, however deep they nest.
  Value value();
  Value value_of(Type type);
  ObjId object() { return value_of(Type::Obj).as_obj(); }
  Int integer() { return value_of(Type::Int).as_int(); }
  std::vector<ObjId> objects();
  // From now on, `clear` and `none` may be a list's item or a map's value.
  void allow_blank_items() { allows_blank_items_ = true; }

  std::string_view file() const { return file_; }
  std::size_t line() const { return line_; }
  // The line on which each waif was first referred to.
  const std::map<Int, std::size_t>& waif_uses() const { return waif_uses_; }
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  // A list or a map whose parts are still being read.
  struct Open {
    Value whole;
    std::size_t line = 0;
    std::optional<Value> key;
  };

  void skip_spaces();
  void add_part(Open& open, Value part);
  Value scalar();
  Value named_value();
  Value entity(Type type);
  Value numeral();
  Value string();
  char escape();

  std::string_view rest_;
  std::string_view file_;
  Text mode_;
  WorldBuilder* builder_;
  std::size_t line_ = 1;
  bool allows_blank_items_ = false;
  std::map<Int, std::size_t> waif_uses_;
};

}  // namespace mood::tree
