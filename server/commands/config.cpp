// `mood config`: shows the example file, or checks and shows the settings of a file and flags.
#include <filesystem>
#include <iostream>

#include "config/option.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/start_check.h"
#include "server/commands/world_names.h"

namespace mood {
namespace {

int run_config(const Arguments& arguments) {
  if (arguments.source.file.empty() && arguments.source.flags.empty()) {
    std::cout << example_settings();
    return 0;
  }
  Settings settings = arguments.settings;
  Console console;
  for (const std::string& doubt : check_start(settings, configured_listeners(settings))) {
    console.warning(doubt);
  }
  if (!std::filesystem::exists(settings.world)) {
    if (const std::optional<std::string> near = near_world(settings.world)) {
      console.warning(settings.world +
                      " does not exist, so `mood serve` would make a new world; did you mean " +
                      *near + '?');
    }
  }
  for (const Option& option : options_of(settings)) {
    std::cout << option.key << " = " << option.literal() << '\n';
  }
  return 0;
}

}  // namespace

Command config_command() {
  return {
      .name = "config",
      .summary = "Print an example config, or check one as `serve` would and print its settings.",
      .settings = {""},
      .examples = {"mood config > mood.toml", "mood config --config mood.toml --port 8888"},
      .run = run_config,
      .takes_piped_config = true,
      .allows_missing_world = true,
  };
}

}  // namespace mood
