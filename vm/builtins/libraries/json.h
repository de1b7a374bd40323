// MOO values to and from JSON text, without recursion however deep they nest.
#pragma once

#include <string>
#include <string_view>

#include "db/value/text.h"
#include "db/value/value.h"

namespace mood {

class Call;

enum class JsonMode : std::uint8_t {
  CommonSubset,   // Objects and errors become plain strings.
  EmbeddedTypes,  // They carry their type, as in "#1|obj".
};

enum class JsonStatus : std::uint8_t { Done, Invalid, TooLarge, Stopped };

// Asks, after every so many values, whether a task is out of time.
class JsonPatience {
 public:
  JsonPatience() = default;  // Never runs out.
  explicit JsonPatience(const Call& call) : call_(&call) {}

  bool has_run_out();

 private:
  const Call* call_ = nullptr;
  std::size_t values_ = 0;
};

struct JsonReading {
  // With the world's string mode and limits.
  static JsonReading for_call(const Call& call, JsonMode mode);

  Text text;
  JsonMode mode = JsonMode::CommonSubset;
  Int max_depth = 0;
  std::size_t max_string_bytes = 0;
  std::size_t max_list_weight = 0;
  std::size_t max_map_weight = 0;
  // Refuses comments, and text after the value.
  bool strict = false;
};

struct JsonWriting {
  JsonMode mode = JsonMode::CommonSubset;
  // Whether `~00` to `~1F` in a string stand for control characters.
  bool binary_escapes = true;
  std::size_t max_bytes = 0;
};

JsonStatus read_json(std::string_view json, const JsonReading& settings, Value& result,
                     JsonPatience patience = {});
JsonStatus write_json(const Value& value, const JsonWriting& settings, std::string& out,
                      JsonPatience patience = {});

// The type that a string's ending, such as `|obj`, names; Type::None if it has none.
Type embedded_type(std::string_view string);
std::string_view embedded_suffix(Type type);

}  // namespace mood
