// The builtins that work on values alone: numbers, strings, patterns, lists and maps.
//
// None of them changes the world. Their arguments can be of any size, so a builtin that can build a
// large result checks its size, or its *weight* (the size that quotas count), against a limit, and
// one that can take long asks now and then whether the task is out of time. Positions count from 1,
// as in MOO. Strings are measured in characters, which are bytes or UTF-8 code points according to
// the world's string mode (db/value/text.h). A *binary string* holds arbitrary bytes as printable
// text, with `~XX` in hexadecimal for a byte that is not printable.
//
// The families and their files are:
//
//   Values           conversions.cpp, comparison.cpp
//   Numbers          math.cpp, geometry.cpp, noise.cpp
//   Time and chance  time.cpp, chance.cpp
//   Strings          strings.cpp, matching.cpp, ansi.cpp, binary.cpp
//   Lists and maps   lists.cpp, sort.cpp, maps.cpp
#pragma once

namespace mood {

class BuiltinTable;
class Clock;
class Random;

// The clock and the source of randomness must outlive the table.
void add_value_builtins(BuiltinTable& table, const Clock& clock, Random& random);

}  // namespace mood
