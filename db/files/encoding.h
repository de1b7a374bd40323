// Turns a file's text into valid UTF-8, naming the place where that cannot be done.
#pragma once

#include <string>
#include <string_view>

#include "db/diagnostics/log.h"

namespace mood {

// These two throw FileError with the line of the first invalid text. `name` is the file's name, for
// the message.
void require_utf8(std::string_view text, std::string_view name);
// Converts from `encoding`, which is a name that iconv knows.
std::string transcode_to_utf8(std::string_view text, const std::string& encoding,
                              std::string_view name);

// Whether `encoding` is a name for UTF-8. An empty name counts as one.
bool names_utf8(std::string_view encoding);

// Makes UTF-8 of text in the encoding that a person named, or only checks it if that is UTF-8. If
// they named a code page, non-ASCII text that is valid UTF-8 already is ambiguous: the file is
// refused if all of it is valid UTF-8, and otherwise such lines get a warning.
std::string convert_to_utf8(std::string text, const std::string& encoding, std::string_view name,
                            Log& log);

}  // namespace mood
