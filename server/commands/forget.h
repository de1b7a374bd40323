// `mood history --forget`: erases part of a world's past, whether or not it is being served.
#pragma once

#include <vector>

#include "server/commands/command.h"

namespace mood {

// The flags that `mood history` has for this. It declares OBJECT and --json itself.
std::vector<Parameter> forget_parameters();
// Whether any of those flags was given, so that the command is run_forget()'s to do or to refuse.
bool is_about_forgetting(const Arguments& arguments);
int run_forget(const Arguments& arguments);

}  // namespace mood
