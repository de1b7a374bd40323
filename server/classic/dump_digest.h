// Recognises a dump by its contents, whatever it has been renamed to.
#pragma once

#include <string>

namespace mood {

// The SHA-256 of the file, in hexadecimal. Empty unless the path is a regular file that can be
// read.
std::string dump_digest(const std::string& path);

}  // namespace mood
