// The builtins that compute with the help of a library: JSON, hashes, regular expressions,
// spelling.
#pragma once

namespace mood {

class BuiltinTable;
class Log;
class Random;

// The randomness and the log outlive the table.
void add_library_builtins(BuiltinTable& table, Random& random, Log& log);

}  // namespace mood
