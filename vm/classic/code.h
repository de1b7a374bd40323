// A program's text on its way out of a dump or into one.
#pragma once

#include <string>
#include <string_view>

#include "parser/syntax/ast.h"

namespace mood::classic {

// As ToastStunt writes it: fully parenthesized, with no indentation and no comments.
std::string dump_code(const Tree& tree, const Block& block);

// Adds the indentation that a dump leaves out. Code that has some, or whose blocks do not
// balance, stays as it is.
std::string indent_code(std::string_view code);

// Whether code written for that format could mean something else today, since a later format
// made keywords of some names.
bool may_need_rewriting(std::string_view code, int format);

// For source that does not compile, a program that any server accepts: it raises an error, and
// carries each line of the source as a string.
std::string quoted_code(std::string_view source);

// Whether every build of ToastStunt has the builtin.
bool is_toaststunt_builtin(std::string_view name);

}  // namespace mood::classic
