// ToastStunt's command line, read as ToastStunt reads it, with the flags of LambdaMOO and Stunt.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/settings.h"
#include "db/dialect/dialect.h"

namespace mood {

struct ClassicOptions {
  enum class Action : std::uint8_t { Run, ShowHelp, ShowVersion };

  struct Script {
    bool is_file;
    std::string text;  // A line of code, or the file's path.
  };

  Action action = Action::Run;
  std::string input;
  std::string output;
  bool emergency = false;
  bool fresh = false;
  bool hold_tasks = false;
  bool clear_move = false;
  bool chooses_outbound = false;  // Whether a flag allowed or forbade outbound connections.
  std::optional<int> waif_type;
  const Dialect* dialect = nullptr;  // Null unless --dialect was given.
  // The IPv6 address for the listen() builtin, which --no-ipv6 does not restrict.
  std::string ipv6_interface;
  std::vector<Script> scripts;  // In the order that they run.
  Settings settings;            // Has ToastStunt's defaults. Its `world` is the store's path.
};

// Throws Failure or SettingsError.
ClassicOptions parse_classic_options(int argc, char** argv);

std::string_view classic_help();

}  // namespace mood
