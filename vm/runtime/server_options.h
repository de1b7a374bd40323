// The settings that a world keeps as properties of $server_options.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "db/objects/symbols.h"
#include "db/value/value.h"

namespace mood {

class World;

// The settings that take effect only at start-up and at load_server_options().
struct Limits {
  static constexpr std::size_t kDefaultSize = 64'537'861;
  static constexpr std::size_t kDefaultQueuedOutput = 65'536;
  // These two are for max_list_length, in a dialect that has that limit.
  static constexpr Int kDefaultListLength = 4'194'302;
  static constexpr Int kLeastListLength = 1022;

  bool protects(Symbol builtin_property) const {
    return ((protected_properties >> static_cast<unsigned>(builtin_property)) & 1U) != 0;
  }

  std::size_t max_string_bytes = kDefaultSize;
  std::size_t max_list_weight = kDefaultSize;  // Compare with Value::weight().
  // A list no heavier than this is within both max_list_weight and max_list_length, so a fast path
  // needs only the one test.
  std::size_t safe_list_weight = kDefaultSize;
  std::size_t max_map_weight = kDefaultSize;
  std::size_t max_queued_output = kDefaultQueuedOutput;  // For each connection, in bytes.
  // If true, passing a size limit raises E_QUOTA. Otherwise the task ends as if out of seconds.
  bool quota_is_catchable = false;
  bool tracebacks_have_variables = false;
  std::uint32_t protected_properties = 0;  // A bit for each built-in property, by its Symbol.
  // LambdaMOO's max_list_concat. Only what lengthens a list by appending or splicing checks it.
  std::size_t max_list_length = SIZE_MAX;
};

class ServerOptions {
 public:
  explicit ServerOptions(World& world);

  const Limits& limits() const { return limits_; }
  // Reads the Limits from the world again.
  void reload();

  // The object that holds the settings now, or null.
  struct Object* holder(ObjId listener = kNothing) const;
  // The setting's present value, or null. If `listener` has a `server_options` property, that is
  // used instead of #0's.
  const Value* find(std::string_view name, ObjId listener = kNothing) const;
  const Value* find(Symbol name) const;
  // Each gives `fallback` if the setting is missing. integer() and real() also do if it has the
  // wrong type, whereas flag() takes any value by its truth.
  Int integer(std::string_view name, Int fallback) const;
  Int integer(Symbol name, Int fallback) const;
  double real(std::string_view name, double fallback) const;
  bool flag(std::string_view name, bool fallback = false) const;

 private:
  // A cache entry: the value that the holder inherits for a setting, which is usually null. It is
  // right for as long as the holder's shape has this stamp.
  struct Inherited {
    Symbol name{};
    std::uint64_t stamp = 0;
    const Value* value = nullptr;
  };

  World& world_;
  Symbol holder_name_;
  mutable std::array<Inherited, 32> inherited_;
  Limits limits_;
};

}  // namespace mood
