// How a subcommand of `mood` declares its name, parameters, help and code.
//
// A *command* here is a subcommand, such as `mood export`, and not a line that a player types. Each
// is a Command value, returned by a function in the file of its name. To add one, write its file in
// this folder and list it in command_table.cpp. A command has two kinds of input. Its *parameters*
// are the flags and positional words that it declares for itself. Its *settings* are the part of
// the server's configuration (config/) that it uses, and come from flags, a config file or the
// defaults. command_line.h parses both into Arguments, and makes --help from the same declaration.
// A command reports an error by throwing.
//
// The other headers are what commands share. console.h prints warnings and progress. remote.h talks
// to a running server, and stopped_world.h runs code in a world that has no server. destination.h
// checks where an export goes, and export_record.h remembers what it wrote. world_names.h catches
// slips in a world's name, and start_check.h finds what would stop a server from starting.
// passwords.h sets passwords, and builtin_reference.h writes the builtins' reference page.
// starter_files.h and set_password_code.h declare MOO code that the build embeds.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "config/load.h"

namespace mood {

// Exit statuses: the command failed, or the command line itself was wrong.
constexpr int kExitFailure = 1;
constexpr int kExitUsage = 2;

struct Parameter {
  // A Switch takes no value. Optional and Required take one, and Repeated takes several.
  enum class Kind : std::uint8_t { Switch, Optional, Required, Repeated };

  std::string_view name;  // "--format" for a flag, or "DEST" for a positional word.
  Kind kind;
  std::string_view help;
  std::string_view placeholder;           // How help shows a flag's value.
  std::vector<std::string_view> choices;  // If there are any, the first is the default.
};

// What the operator typed, by each parameter's name.
struct Arguments {
  bool has(std::string_view name) const { return values.contains(name); }
  std::vector<std::string> all(std::string_view name) const {
    const auto found = values.find(name);
    return found != values.end() ? found->second : std::vector<std::string>();
  }
  // The parameter's last value, or an empty string if it was not given and has no default.
  std::string text(std::string_view name) const { return has(name) ? all(name).back() : ""; }

  std::map<std::string, std::vector<std::string>, std::less<>> values;
  SettingsSource source;  // The config file and the settings' flags that were given.
  Settings settings;      // As loaded from the source.
};

struct Command {
  std::string_view name;
  std::string_view summary;
  // Prefixes of the keys of the settings that the command uses; "" matches them all. The command
  // accepts the flag of each such setting and, unless this list is empty, --config.
  std::vector<std::string_view> settings;
  std::vector<Parameter> parameters;
  std::vector<std::string_view> examples;
  // Runs the command and returns the exit status. If it throws a std::exception, the message is
  // shown and the status is 1.
  int (*run)(const Arguments& arguments);
  // Whether `--config -` may read standard input. Most commands have another use for that, or like
  // a server must be able to read their config again.
  bool takes_piped_config = false;
  // Whether the command works without a world, so that its errors need not suggest a near name.
  bool allows_missing_world = false;
};

// In the order that --help lists them.
std::vector<Command> all_commands();

}  // namespace mood
