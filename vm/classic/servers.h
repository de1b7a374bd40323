// What the server that writes each format of textdump has: its builtins and its opcodes.
#pragma once

#include <string_view>
#include <vector>

#include "vm/classic/layout.h"

namespace mood::classic {

// Whether every build of the format's server has the builtin. The name is in lower case.
bool server_has_builtin(int format, std::string_view name);

// The opcodes of that server's builds. The first are those of its default build.
std::vector<Opcodes> opcodes_of_builds(int format);

}  // namespace mood::classic
