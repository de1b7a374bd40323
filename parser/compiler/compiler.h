// Turns a syntax tree into register bytecode.
#pragma once

#include "parser/bytecode/program.h"
#include "parser/syntax/ast.h"

namespace mood {

struct CompileOptions {
  // The verb's `d` flag. Without it an error is a value, and the code goes on.
  bool debug = true;
  // Gives every predefined variable a register, and assumes nothing about its value.
  bool open_environment = false;
};

Program compile(const Tree& tree, CompileOptions options = {});

// What NUM, true and the like hold; Type::None for the predefined variables that vary by call.
Value predefined_constant(Predefined variable);

}  // namespace mood
