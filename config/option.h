// One setting as an operator meets it: its key, its flag, its help and the values that it takes.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "config/settings.h"

namespace mood {

// An Option points at one member of a Settings, which must outlive it. Its const functions may
// change that member.
struct Option {
  // Which values the setting accepts. For a list, this applies to each item.
  enum class Form : std::uint8_t {
    Path,          // Neither empty nor "-".
    OptionalPath,  // Any text but "-".
    Output,        // Any text; "-" is standard output.
    Address,       // Numeric, IPv4 or IPv6.
    Network,       // An address, with or without a prefix length.
    Port,
    OptionalPort,   // 0 is none.
    Count,          // From 1.
    OptionalCount,  // From 0.
    Threads,
    Switch,  // True or false.
    Choice,  // One of a fixed set of names.
  };

  // Points at a one-byte enum. `names` has the name of each enumerator, in the enum's order.
  struct Choice {
    unsigned char* index;
    std::span<const std::string_view> names;
  };

  using Target = std::variant<bool*, Settings::Number*, std::string*, Choice,
                              std::vector<Settings::Number>*, std::vector<std::string>*>;
  // One value from the file or a flag. A list is given as one Scalar for each item.
  using Scalar = std::variant<bool, Settings::Number, std::string>;

  bool is_list() const;
  // What stands for the value in the flag's help, such as "PORT" or "full|process".
  std::string placeholder() const;
  // What the value must be, worded for an error message: "a whole number from 1 to 65535".
  std::string expectation() const;
  // The current value, in TOML.
  std::string literal() const;

  // Converts a flag's text to the type that the setting takes. Text that does not convert stays a
  // string, for take() to refuse.
  Scalar scalar_from(std::string_view text) const;
  // Empties the setting if it is a list, and otherwise does nothing.
  void clear() const;
  // Sets the value, or adds it to a list unless it is there already. If the value is refused,
  // returns the reason.
  [[nodiscard]] std::optional<std::string> take(const Scalar& value) const;

  std::string_view key;   // "listen.ports"
  std::string_view flag;  // "--port". A switch also has a "--no-" form.
  Target target;
  Form form;
  std::string_view help;
  bool reloads = false;  // A running server takes a new value at SIGHUP.
};

// An Option for every member of `settings`, in the order of the example file.
std::vector<Option> options_of(Settings& settings);

}  // namespace mood
