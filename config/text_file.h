// Reads a small text file, whichever common encoding and line endings it was saved with.
#pragma once

#include <string>

namespace mood {

// Gives UTF-8 with plain newlines, whether the file has CRLF, a byte-order mark or UTF-16.
// The path "-" is standard input. Throws SettingsError, naming the file, if it cannot be read.
std::string read_text_file(const std::string& path);

}  // namespace mood
