// Applies a TOML file to the settings.
#pragma once

#include <span>
#include <string>

#include "config/option.h"

namespace mood {

// Sets each option that the file names. Throws SettingsError, naming the file and the line.
void apply_toml_file(const std::string& path, std::span<const Option> options);

}  // namespace mood
