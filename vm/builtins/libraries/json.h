// Converts MOO values to and from JSON text, without recursion however deep they nest.
#pragma once

#include <string>
#include <string_view>

#include "db/dialect/integer_range.h"
#include "db/value/text.h"
#include "db/value/value.h"

namespace mood {

class Call;

// How to represent the MOO types that JSON lacks.
enum class JsonMode : std::uint8_t {
  CommonSubset,   // Objects and errors become plain strings.
  EmbeddedTypes,  // Such strings end in the name of their type, as in "#1|obj".
};

// TooLarge means that a size limit was passed, and Stopped that the task ran out of time.
enum class JsonStatus : std::uint8_t { Done, Invalid, TooLarge, Stopped };

// Lets a long conversion stop when its task is out of time. has_run_out() is called for each value,
// and looks at the clock only once in many calls.
class JsonPatience {
 public:
  JsonPatience() = default;  // Never runs out.
  explicit JsonPatience(const Call& call) : call_(&call) {}

  bool has_run_out();

 private:
  const Call* call_ = nullptr;
  std::size_t values_ = 0;
};

// The settings for read_json().
struct JsonReading {
  // Makes settings with the world's string mode and limits. A size limit below its default does
  // not count (vm/runtime/size_limits.h).
  static JsonReading for_call(const Call& call, JsonMode mode);

  Text text;
  JsonMode mode = JsonMode::CommonSubset;
  Int max_depth = 0;
  std::size_t max_string_bytes = 0;
  std::size_t max_list_weight = 0;
  std::size_t max_map_weight = 0;
  // Whether to refuse comments, and any text after the value.
  bool strict = false;
  // If not, `true`, `false` and `null` are read as strings, and `|bool` is no suffix.
  bool has_booleans = true;
  IntegerRange integers;  // A whole number outside it is read as a float.
};

// The settings for write_json().
struct JsonWriting {
  JsonMode mode = JsonMode::CommonSubset;
  // Whether `~00` to `~1F` in a string stand for control characters.
  bool binary_escapes = true;
  // Whether `\~` in a string stands for a plain tilde.
  bool guarded_tildes = true;
  bool has_booleans = true;  // Whether the reader will take `|bool` for a suffix.
  std::size_t max_bytes = 0;
};

JsonStatus read_json(std::string_view json, const JsonReading& settings, Value& result,
                     JsonPatience patience = {});
JsonStatus write_json(const Value& value, const JsonWriting& settings, std::string& out,
                      JsonPatience patience = {});

// Gives the type named by a suffix such as `|obj`, or Type::None if the string has no such suffix.
Type embedded_type(std::string_view string, bool has_booleans);
// Gives the suffix for a type. It is empty for a collection, or a type that cannot be written as
// JSON.
std::string_view embedded_suffix(Type type);

}  // namespace mood
