// `mood restore --at --object`: puts one object, property or verb back, served or stopped.
#pragma once

#include <string>
#include <string_view>

#include "server/commands/command.h"

namespace mood {

int run_restore_object(const Arguments& arguments);

// The start of a `mood restore` command line for the same world, as a shell would take it.
std::string restore_command_line(const Arguments& arguments);
// Quotes the word for a shell, if it needs that.
std::string shell_word(std::string_view word);

}  // namespace mood
