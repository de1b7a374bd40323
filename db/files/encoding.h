// Turns a file's text into valid UTF-8, naming the place where that cannot be done.
#pragma once

#include <string>
#include <string_view>

#include "db/diagnostics/log.h"

namespace mood {

// Each throws FileError with the line of the first invalid text. `name` is the file's.
void require_utf8(std::string_view text, std::string_view name);
// `encoding` is one of iconv's names.
std::string transcode_to_utf8(std::string_view text, const std::string& encoding,
                              std::string_view name);

// An empty name means UTF-8 too.
bool names_utf8(std::string_view encoding);

// Checks or transcodes, for an encoding that a person chose. Given a code page, text that is UTF-8
// already is ambiguous: a whole file of it is refused, and single lines get a warning.
std::string convert_to_utf8(std::string text, const std::string& encoding, std::string_view name,
                            Log& log);

}  // namespace mood
