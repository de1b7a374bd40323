// Converts a program's text as it is read from a textdump or written to one.
#pragma once

#include <string>
#include <string_view>

#include "parser/syntax/ast.h"

namespace mood::classic {

// The text of `block` as ToastStunt writes it in a dump: fully parenthesised, with no indentation
// and no comments.
std::string dump_code(const Tree& tree, const Block& block);

// An older dialect lets a variable be called `e_file`, which is a keyword in later formats. This
// adds underscores to each variable's name that the format reserves, as its server would on
// loading.
void rename_keywords_of(int format, Tree& tree);

// Adds the indentation that a dump leaves out. Code that already has indentation or an empty line,
// or whose blocks do not balance, is returned unchanged.
std::string indent_code(std::string_view code);

// Whether code written for the textdump format `format` could mean something else in the current
// language, because later formats made keywords of some names. It is a quick test that errs towards
// true.
bool may_need_rewriting(std::string_view code, int format);

// For source that does not compile, a program that any server accepts: it raises an error, and
// carries each line of the source as a string.
std::string quoted_code(std::string_view source);

}  // namespace mood::classic
