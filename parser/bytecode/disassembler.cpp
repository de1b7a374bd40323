#include "parser/bytecode/disassembler.h"

#include <algorithm>
#include <cctype>

#include "db/value/print.h"
#include "parser/bytecode/opcodes.h"

namespace mood {
namespace {

std::string describe_place(const Program& program, Operand operand) {
  const Int index = operand / kOperandSize;
  if (index < 0) {
    return to_literal(program.constants.end()[index]);
  }
  const Int temporary = index - static_cast<Int>(program.variable_count());
  return temporary < 0 ? std::string(program.variable_names.begin()[index].view())
                       : "%" + std::to_string(temporary);
}

std::string describe_site(const Program& program, const CallSite& site) {
  std::string text = describe_place(program, site.name) + "(";
  if (site.count == CallSite::kSpliced) {
    return text + "@" + describe_place(program, site.first) + ")";
  }
  for (std::uint32_t index = 0; index < site.count; ++index) {
    text += index > 0 ? " " : "";
    text += describe_place(program, site.first + static_cast<Operand>(index) * kOperandSize);
  }
  return text + ")";
}

std::string describe_entry(const Program& program, Op op, std::size_t entry) {
  switch (op) {
    case Op::GetProperty:
    case Op::SetProperty:
      return describe_place(program, program.property_sites[entry]);
    case Op::CallVerb:
    case Op::CallNamed:
      return describe_site(program, program.verb_sites[entry]);
    case Op::CallBuiltin:
    case Op::Pass:
      return describe_site(program, program.builtin_sites[entry]);
    default:
      return "[" + std::to_string(entry) + "]";
  }
}

std::string describe_operand(const Program& program, Int index, OperandRole role,
                             std::int32_t operand) {
  switch (role) {
    case OperandRole::Result:
    case OperandRole::Source:
      return operand == kNoOperand ? "" : describe_place(program, operand);
    case OperandRole::Integer:
      return std::to_string(operand);
    case OperandRole::Label:
      return "-> " + std::to_string(index + operand / static_cast<Int>(sizeof(Instruction)));
    case OperandRole::Table:
      return describe_entry(program, program.code.begin()[index].op,
                            static_cast<std::size_t>(operand));
    default:
      return "";
  }
}

std::string describe_instruction(const Program& program, Int index) {
  const Instruction& instruction = program.code.begin()[index];
  const OpInfo& about = info(instruction.op);
  std::string line = std::to_string(index) + ": ";
  for (const char letter : about.name) {
    line += static_cast<char>(std::toupper(letter));
  }
  const char* separator = " ";
  for (const auto& [role, operand] :
       {std::pair(about.a, instruction.a), {about.b, instruction.b}, {about.c, instruction.c}}) {
    if (const std::string text = describe_operand(program, index, role, operand); !text.empty()) {
      line += separator + text;
      separator = ", ";
    }
  }
  if (instruction.ticks > 0) {
    line += " ; ticks " + std::to_string(instruction.ticks);
  }
  return line;
}

}  // namespace

std::vector<std::string> disassemble(const Program& program) {
  std::vector<std::string> lines;
  std::size_t vector = 0;
  for (std::uint32_t index = 0; index < program.code.size(); ++index) {
    if (vector < program.vectors.size() && program.vectors[vector].entry == index) {
      lines.push_back(vector == 0 ? "Main code vector:"
                                  : "Forked code vector " + std::to_string(vector) + ":");
      ++vector;
    }
    lines.push_back(describe_instruction(program, index));
  }
  return lines;
}

}  // namespace mood
