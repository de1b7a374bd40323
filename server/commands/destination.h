// Where, and in what form, a command exports a world.
#pragma once

#include <string>

#include "server/commands/command.h"
#include "vm/classic/export.h"

namespace mood {

Parameter format_parameter();
ExportFormat format_of(const Arguments& arguments);

// Throws Failure if `path` is a regular file that is neither empty nor a textdump. An export may
// replace an earlier export, but any other file there was probably named by mistake.
void refuse_foreign_file(const std::string& path);

}  // namespace mood
