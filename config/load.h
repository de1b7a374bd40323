// Works out the settings: flags override a TOML file, which overrides the defaults.
#pragma once

#include <string>
#include <vector>

#include "config/settings.h"

namespace mood {

// Where the settings come from. A running server keeps this, and loads from it again at SIGHUP.
struct SettingsSource {
  struct Flag {
    std::string key;                  // The setting's key in the file, such as "listen.ports".
    std::vector<std::string> values;  // For a switch, "true" or "false".
  };

  std::string file;  // The TOML file's path, or empty if there is none.
  std::vector<Flag> flags;
};

// Throws SettingsError.
Settings load_settings(const SettingsSource& source);

// Copies from `loaded` into `running` the settings that can change without a restart. Returns the
// keys of the other settings that differ, which need one.
std::vector<std::string> adopt_reloadable(Settings& running, Settings loaded);

// The text of a TOML file that gives every setting, commented out, with its help and its default.
std::string example_settings();

}  // namespace mood
