// Lists a program's bytecode for people to read.
#pragma once

#include <string>
#include <vector>

#include "parser/bytecode/program.h"

namespace mood {

// A heading for each vector, then a line an instruction: its index, name, operands and ticks.
std::vector<std::string> disassemble(const Program& program);

}  // namespace mood
