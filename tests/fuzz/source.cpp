// MOO source: it is refused with a line, or its listings mean the same and its bytecode is sound.
#include <optional>

#include "parser/bytecode/disassembler.h"
#include "parser/bytecode/opcodes.h"
#include "parser/compiler/compiler.h"
#include "parser/syntax/parser.h"
#include "parser/syntax/unparser.h"
#include "tests/fuzz/target.h"

namespace mood::fuzz {
namespace {

std::string listing(const Tree& tree, UnparseOptions form) {
  std::string text;
  for (const std::string& line : unparse(tree, tree.body, form)) {
    text.append(line) += '\n';
  }
  return text;
}

bool lies_within(const Program& program, std::size_t index, OperandRole role, Int operand) {
  switch (role) {
    case OperandRole::Label: {
      const Int target = static_cast<Int>(index) + (operand / Int{sizeof(Instruction)});
      return target >= 0 && target < std::ssize(program.code);
    }
    case OperandRole::Result:
    case OperandRole::Source: {
      const Int lowest = role == OperandRole::Source ? -std::ssize(program.constants) : 0;
      return operand == kNoOperand ||
             (operand / kOperandSize >= lowest && operand / kOperandSize < program.register_count);
    }
    default:
      return true;
  }
}

// The interpreter checks no operand.
void check_bytecode(const Program& program) {
  require(program.positions.size() == program.code.size(), "each instruction has a position");
  for (std::size_t index = 0; index < program.code.size(); ++index) {
    const Instruction& instruction = program.code[index];
    const OpInfo& roles = info(instruction.op);
    require(lies_within(program, index, roles.a, instruction.a) &&
                lies_within(program, index, roles.b, instruction.b) &&
                lies_within(program, index, roles.c, instruction.c),
            "operands lie within the frame, the constants or the code");
  }
  for (const Handler& handler : program.handlers) {
    require(handler.begin <= handler.end && handler.target < program.code.size(),
            "handlers lie within the code");
  }
  require(std::ranges::is_sorted(program.resume_sites, {}, &ResumeSite::instruction),
          "resume sites are in order");
  require(disassemble(program).size() >= program.code.size(), "each instruction is listed");
}

void check_listings(const Tree& tree, Text text) {
  const std::string explicit_form = listing(tree, kDumpForm);
  for (const UnparseOptions form : {UnparseOptions{}, kDumpForm}) {
    const std::string listed = listing(tree, form);
    const ParseResult again = parse(listed, {.text = text, .dialect = tree.dialect});
    if (!again.tree) {
      require(false, "a listing parses, but " + again.errors.front().explained() + "\n" + listed);
    }
    require_same(explicit_form, listing(*again.tree, kDumpForm), "a listing means the same");
  }
}

void check_in_dialect(std::string_view input, Text text, const Dialect& dialect) {
  const ParseResult parsed = parse(text.admit(input).view(), {.text = text, .dialect = &dialect});
  require(parsed.tree.has_value() == parsed.errors.empty(), "there is a tree or an error");
  for (const Diagnostic& error : parsed.errors) {
    require(error.line > 0 && error.source_line <= std::ranges::count(input, '\n') + 2,
            "an error's line is in the source, or just after it");
    require(!error.message.empty(), "an error has a message");
  }
  if (parsed.tree) {
    check_bytecode(compile(*parsed.tree, {.debug = true}));
    check_bytecode(compile(*parsed.tree, {.debug = false, .open_environment = true}));
    check_listings(*parsed.tree, text);
  }
}

}  // namespace

void check(std::string_view input) {
  // The size chooses the string mode, so that any program is an input as it stands.
  const Text text(input.size() % 2 == 0 ? StringMode::Bytes : StringMode::Utf8);
  for (const Dialect* dialect : all_dialects()) {
    check_in_dialect(input, text, *dialect);
  }
}

}  // namespace mood::fuzz
