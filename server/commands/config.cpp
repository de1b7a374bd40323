// `mood config`: shows the example file, or the settings that a file and flags come to.
#include <iostream>

#include "config/option.h"
#include "server/commands/command.h"

namespace mood {
namespace {

int run_config(const Arguments& arguments) {
  if (arguments.source.file.empty() && arguments.source.flags.empty()) {
    std::cout << example_settings();
    return 0;
  }
  Settings settings = arguments.settings;
  for (const Option& option : options_of(settings)) {
    std::cout << option.key << " = " << option.literal() << '\n';
  }
  return 0;
}

}  // namespace

Command config_command() {
  return {
      .name = "config",
      .summary = "Print an example config, or check one and print its settings.",
      .settings = {""},
      .examples = {"mood config > mood.toml", "mood config --config mood.toml --port 8888"},
      .run = run_config,
  };
}

}  // namespace mood
