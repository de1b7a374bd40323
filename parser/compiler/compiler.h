// Turns a syntax tree into register bytecode.
//
// parser/bytecode/program.h describes the result and defines its words. variables.h first gives
// each variable a register. Then one walk of the tree emits the code: compiler.cpp handles
// statements, expressions.h expressions, and emitter.h assembles the instructions.
//
// An instruction reads a variable straight from the variable's register wherever that is safe. A
// variable is *bound* at a point if it has a value on every path to that point; any other read
// needs a check for E_VARNF. A *full expression* is one that is not part of another expression. A
// variable is *unsteady* in a full expression that also assigns it, as in `x + (x = 1)`, and there
// each read takes a copy.
//
// The compiler keeps two things as LambdaMOO has them. One is ticks, the units in which a task's
// work is counted: the ticks of LambdaMOO opcodes that need no instruction here are *charged* to a
// neighbouring instruction. The other is the operand stack, which stored tasks record. While it
// compiles one part of an expression, the compiler *holds* the earlier results that LambdaMOO would
// have on its stack, and each resume site notes where the held values lie.
#pragma once

#include "parser/bytecode/program.h"
#include "parser/syntax/ast.h"

namespace mood {

struct CompileOptions {
  // The verb's `d` (debug) flag. Without the flag an error is not raised: it becomes the value of
  // the operation that failed, and the code goes on.
  bool debug = true;
  // Gives every predefined variable a register, and assumes nothing about its value. It is for a
  // stored frame in which those variables do not have their usual values.
  bool open_environment = false;
};

Program compile(const Tree& tree, CompileOptions options = {});

// The value of a predefined variable that starts the same in every call, such as NUM or true. Gives
// Type::None for the others, such as `this`, and for those that the dialect lacks.
Value predefined_constant(Predefined variable, const Dialect& dialect = toaststunt_dialect());

}  // namespace mood
