// Reads a dump, a transcript or a file of a tree, however it was saved.
//
// This folder holds what the text formats have in common. A *dump* is a LambdaMOO or ToastStunt
// database file (db/textdump/), a *tree* is a world as a directory of text files (db/tree/), and a
// *transcript* is a script for `mood test`. Such files may have been compressed, or saved by any
// editor on any system. So a file is first *cleaned*, here: a reader then sees plain bytes in which
// every line ends with "\n".
//
// Cleaning does not check the text's encoding. For a UTF-8 world, encoding.h checks it or converts
// it from a code page. output_file.h replaces a file atomically, and file_error.h has the exception
// that names a file and a line. The readers of dumps and trees both use link_cycles.h to find loops
// among parents and locations, and verb_program.h to hand verbs' code to their caller. An export
// knows its own work by digest.h, and saves anything else with aside.h.
#pragma once

#include <string>
#include <string_view>

#include "db/files/file_error.h"

namespace mood {

// Reads a file, unpacks it if it is gzipped, and cleans it with clean_input(). The path "-" is
// standard input. Throws FileError.
std::string read_input_file(const std::string& path);
// Drops a byte-order mark, turns UTF-16 and UTF-32 into UTF-8 and CRLF or CR into LF, and ends the
// last line. Other bytes pass through. Throws FileError, in which the file is called `name`.
std::string clean_input(std::string bytes, std::string_view name);

// The start of a line from a file, quoted for a message.
std::string quote_excerpt(std::string_view line);

}  // namespace mood
