// A *dialect* says which older server a world was written for: LambdaMOO, Stunt or ToastStunt.
//
// Wherever those servers disagree, mood does as the world's own server did. differences.h has the
// one table of such disagreements, and defines Dialect, which is a column of that table. This
// header is for code that only passes a dialect along.
//
// A world keeps its dialect for as long as it is in memory, so bytecode and builtins are fitted to
// it once, and other worlds pay nothing. What the old server could not express stays available: in
// a LambdaMOO world a program may still write a map, or call sort() or commit().
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace mood {

struct Dialect;

// Oldest first. There is one Dialect for each server, so dialects are compared by address.
std::span<const Dialect* const> all_dialects();
const Dialect& lambdamoo_dialect();
const Dialect& stunt_dialect();
// It is the dialect of any world that names none.
const Dialect& toaststunt_dialect();

// As files and the command line spell it: "lambdamoo".
std::string_view name_of(const Dialect& dialect);
// Null if there is no such dialect.
const Dialect* find_dialect(std::string_view name);
// For a message: "lambdamoo, stunt or toaststunt".
std::string dialect_names();

// The dialect of the server that writes textdumps of this format.
const Dialect& dialect_of_format(int format);

}  // namespace mood
