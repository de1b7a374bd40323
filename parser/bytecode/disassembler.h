// Lists a program's bytecode for people to read.
#pragma once

#include <string>
#include <vector>

#include "parser/bytecode/program.h"

namespace mood {

// Returns a heading for each vector, followed by one line for each of the vector's instructions:
// its index, name, operands and ticks. A temporary is written as %0, %1 and so on.
std::vector<std::string> disassemble(const Program& program);

}  // namespace mood
