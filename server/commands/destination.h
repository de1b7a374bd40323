// Where, and in what form, a command exports a world.
#pragma once

#include <string>

#include "server/commands/command.h"
#include "vm/classic/export.h"

namespace mood {

Parameter format_parameter();
ExportFormat format_of(const Arguments& arguments);

// Throws Failure if `path` was probably named by mistake: it belongs to a world, is a file that is
// neither empty nor a textdump, or cannot hold the format.
void check_destination(const std::string& path, ExportFormat format);

}  // namespace mood
