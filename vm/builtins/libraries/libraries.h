// The builtins that compute with the help of a library: JSON, hashes, regular expressions,
// spelling.
//
//   JSON       json.cpp has the builtins, json_reader.cpp reads with nlohmann/json, and
//              json_writer.cpp writes without a library.
//   Hashes     hashes.cpp uses OpenSSL, crypt.cpp libxcrypt, and argon2.cpp libargon2.
//   Regexes    pcre.cpp has the builtins, regex.h compiles and caches patterns, regex_search.h
//              searches with them, regex_program.h calls PCRE2, and substitution.h parses the
//              commands of pcre_replace(). MOO's own patterns are in vm/builtins/patterns/.
//   Spelling   spelling.cpp uses aspell.
//
// A library knows nothing of a task's time limit, and while it runs on the scheduler's thread no
// other task can. So the JSON and regular expression code checks the task's time as it goes. A
// password hash cannot be interrupted, so its *cost*, the parameters that say how much work it
// takes, is checked first, and one that would take more than a few seconds is refused.
//
// Bytes that are not text come and go as *binary strings*, in which `~XX` stands for the byte with
// that hexadecimal value (db/value/binary.h).
#pragma once

namespace mood {

class BuiltinTable;
class Log;
class Random;

// The source of randomness and the log must outlive the table.
void add_library_builtins(BuiltinTable& table, Random& random, Log& log);

}  // namespace mood
