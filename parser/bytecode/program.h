// A compiled program: register bytecode with its fork vectors, and the tables that describe it.
//
// Each frame has an array of *registers*, each of which holds one Value. The first registers are
// the program's variables. The rest are *temporaries*, which hold intermediate results and are
// allocated like a stack. An instruction has three *operands*, a, b and c, whose meanings opcodes.h
// gives. The type Operand is the commonest sort, which locates a register or a constant. An
// instruction *uses up* a temporary that nothing will read again: it drops the temporary's
// reference, so that a list which a variable also holds becomes unshared and can be edited in
// place.
//
// A *vector* (LambdaMOO's word) is a stretch of code at which a frame can start: the main code, or
// the body of one fork. A *handler* is a table entry that covers a range of instructions and says
// where control goes when an error, or for `finally` any exit, leaves that range. A *resume site*
// is an instruction at which a frame can be waiting, with a record of where the frame's
// half-finished results lie. It links the bytecode to a site of the syntax tree
// (parser/syntax/parser.h), which is how a stored task names its position. A property, verb or
// builtin site is a different thing: a table entry that describes one property access or call.
//
// disassembler.h prints a program. Nothing in this folder is ever stored, so all of it may change
// in any release.
#pragma once

#include <array>
#include <vector>

#include "db/value/value.h"
#include "parser/syntax/ast.h"

namespace mood {

enum class Op : std::uint8_t;  // See opcodes.h.

// Where a value lies, as a byte offset. An offset that is not negative counts from the frame's
// first register, and a negative one counts back from the end of Program::constants.
using Operand = std::int32_t;

constexpr Operand kOperandSize = sizeof(Value);
constexpr Operand kNoOperand = INT32_MIN;

struct Instruction {
  Op op{};
  std::uint8_t flags = 0;   // See InstructionFlag and kTakenTicksShift in opcodes.h.
  std::uint16_t ticks = 0;  // Charged before the instruction runs.
  std::int32_t a = 0;
  std::int32_t b = 0;
  std::int32_t c = 0;
};

// An instruction's line, and how many of its ticks it charges on behalf of other code.
struct Position {
  int line = 0;
  int earlier_line = 0;
  // Ticks for code on `earlier_line` that ran before the instruction and needed no instruction of
  // its own. A task that runs out during these ticks is reported at the earlier line.
  std::uint16_t earlier_ticks = 0;
  // Ticks charged in advance for what follows. They are given back if the instruction raises.
  std::uint16_t later_ticks = 0;
};

// The main code, or one fork's body.
struct Vector {
  std::uint32_t entry = 0;      // The index of its first instruction.
  std::uint32_t fork_site = 0;  // The Stmt::site of its fork. Unused for the main code.
  int line = 0;
};

// One `except` arm, catch expression or `finally` block. Its kind says what the handler's code is
// given in `result`.
struct Handler {
  enum class Kind : std::uint8_t {
    Finally,     // Gets a FinallyReason, and the reason's value in the next register.
    CatchAll,    // Gets all of the error: {code, message, value, traceback}.
    CatchCode,   // Gets the error's code alone.
    CatchQuiet,  // Gets nothing.
  };

  bool covers(std::uint32_t index) const { return index >= begin && index < end; }

  Kind kind = Kind::Finally;
  std::uint32_t begin = 0;  // The index of the first instruction that it covers.
  std::uint32_t end = 0;
  std::uint32_t target = 0;    // The first instruction of the handler's own code.
  Operand codes = kNoOperand;  // The list of errors to catch. Any other value catches every error.
  // The temporary that receives what the handler gets. On entry to the handler, this temporary and
  // all those above it are dropped first.
  Operand result = 0;
};

// A `break` or `continue` that may have to run `finally` blocks on its way.
struct LoopExit {
  std::uint32_t loop_site = 0;
  bool continues = false;
  // The first instruction of the loop's body. A handler that begins earlier lies outside the loop,
  // so its `finally` block does not run.
  std::uint32_t loop_begin = 0;
  std::uint32_t target = 0;  // The instruction to go to once the `finally` blocks have run.
  Operand first_dead = 0;    // The temporaries from here up are dropped before going there.
};

// The name and arguments of one verb call or builtin call. The arguments lie in `count` temporaries
// starting at `first`. If `count` is kSpliced, `first` holds them all as one list.
struct CallSite {
  static constexpr std::uint32_t kSpliced = UINT32_MAX;

  Operand name = kNoOperand;
  Operand first = 0;
  std::uint32_t count = 0;
};

// One variable on the left of a scattering assignment, such as `{a, ?b = 1, @c} = list`.
struct ScatterTarget {
  enum class Kind : std::uint8_t { Required, Optional, Rest };

  Kind kind = Kind::Required;
  Operand variable = 0;
  std::uint32_t default_code = 0;  // The first instruction of its default, or 0 if it has none.
};

// A scattering assignment. The code for its defaults follows the Scatter instruction, in the order
// of the targets.
struct ScatterPlan {
  std::vector<ScatterTarget> targets;
  std::uint32_t required = 0;  // How many of the targets are Required.
  bool has_rest = false;
  std::uint32_t done = 0;  // The first instruction after the defaults.
};

// An assignment through indexes, for StoreInPlace. `x[i][j] = v` has two levels, outermost first:
// the container x with the key i, then x[i] with j. The containers lie in temporaries.
struct StorePlan {
  struct Level {
    Operand container = 0;
    Operand key = 0;
  };

  // The variable being assigned. If it is kNoOperand, `object` and `name` give a property instead.
  Operand variable = kNoOperand;
  Operand object = kNoOperand;
  Operand name = kNoOperand;
  std::vector<Level> levels;
  Operand value = 0;
  Operand first_dead = 0;  // The store uses up the temporaries from here to before `end_dead`.
  Operand end_dead = 0;
  std::uint32_t ticks = 0;  // The cost of the ordinary instructions that StoreInPlace skips.
};

// Where one of a waiting frame's half-finished results lies. Each becomes one item of
// StoredFrame::operands (db/loading/stored_task.h). Most are simply the value at `where`. A list
// that is being built is in two parts: the list at `where`, if there is one, and then `count` more
// items in the temporaries starting at `items`.
struct PendingOperand {
  Operand where = kNoOperand;
  Operand items = kNoOperand;
  std::uint32_t count = 0;
  // `outer` is the index in Program::pending of the operand that was evaluated before this one and
  // is still pending, or kOutermost if there is none.
  static constexpr std::uint32_t kOutermost = UINT32_MAX;
  std::uint32_t outer = kOutermost;
};

// An instruction at which a frame can be waiting: a call, or the reading or assigning of an index,
// which on a waif calls a verb.
struct ResumeSite {
  enum class Kind : std::uint8_t { Call, Index, IndexStore };

  Kind kind = Kind::Call;
  std::uint32_t ordinal = 0;  // The Expr::site of the call or index.
  std::uint32_t instruction = 0;
  // The index in Program::pending of the last operand pending here. Its `outer` links lead to the
  // others.
  std::uint32_t innermost = PendingOperand::kOutermost;
};

struct Program {
  Operand register_of(Predefined variable) const {
    return predefined[static_cast<VariableId>(variable)];
  }
  std::size_t variable_count() const { return variable_names.size(); }

  std::vector<Instruction> code;
  std::vector<Position> positions;  // One for each instruction.
  std::vector<Value> constants;
  std::vector<Vector> vectors;        // The main code first.
  std::vector<Value> variable_names;  // In the order of their registers.
  std::uint32_t register_count = 0;
  // Each predefined variable's register, or kNoOperand. `args` always has the first register. The
  // others have one only if the program names them (a constant such as NUM, only if the program
  // assigns it), or if it was compiled with `open_environment`.
  std::array<Operand, kPredefinedCount> predefined{};
  std::uint32_t named_predefined = 0;              // A bit for each that has a register.
  std::uint32_t assigned_predefined = 0;           // A bit for each that the program may assign.
  const Dialect* dialect = &toaststunt_dialect();  // The one that it was compiled for.

  std::vector<Handler> handlers;  // A handler comes before those that enclose it.
  std::vector<LoopExit> exits;
  std::vector<Operand> property_sites;  // The constant that names each site's property.
  std::vector<CallSite> verb_sites;
  std::vector<CallSite> builtin_sites;
  std::vector<ScatterPlan> scatters;
  std::vector<StorePlan> stores;
  std::vector<PendingOperand> pending;
  std::vector<ResumeSite> resume_sites;  // In the order of their instructions.
};

}  // namespace mood
