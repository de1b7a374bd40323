// Reads the words and values of one file of a tree, and counts lines so that errors can name them.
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

// Every function that must read something throws FileError if that is not what comes next.
class Scanner {
 public:
  // Both strings must outlive the scanner. Without a builder, a value that names a waif or an
  // anonymous object is an error.
  Scanner(std::string_view text, std::string_view file, Text mode = {},
          WorldBuilder* builder = nullptr)
      : rest_(text), file_(file), mode_(mode), builder_(builder) {}

  // Skips blank lines and comments. Returns false at the end of the file.
  bool next_statement();
  bool at_line_end();
  // Moves to the next line, and fails if more than spaces and a comment remain on this one.
  void end_statement();
  // Reads the next line as it stands, or returns nothing at the end of the file. Call it after
  // end_statement(), to get a whole line.
  std::optional<std::string_view> raw_line();

  // Skips spaces, then consumes `token` if it comes next, and says whether it did. A word does not
  // match the start of a longer word.
  bool accept(std::string_view token);
  // Like accept(), but only if no space comes before the token.
  bool accept_at_margin(std::string_view token) {
    return rest_.starts_with(token) && accept(token);
  }
  void expect(std::string_view token);
  std::string_view word();
  // Reads a bare word or a quoted string, and returns either as a string.
  Value name();
  // Reads any value. A list or a map may go on over several lines, and is read without recursion
  // however deep it nests.
  Value value();
  Value value_of(Type type);
  ObjId object() { return value_of(Type::Obj).as_obj(); }
  Int integer() { return value_of(Type::Int).as_int(); }
  std::vector<ObjId> objects();
  // After this call, `clear` and `none` may be a list's item or a map's value.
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
    std::size_t line = 0;      // Where it was opened.
    std::optional<Value> key;  // In a map, the key that awaits its value.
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
