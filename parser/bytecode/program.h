// A compiled program: register bytecode with its fork vectors, and the tables that describe it.
// None of this is ever stored, so it may change in any release.
#pragma once

#include <array>
#include <vector>

#include "db/value/value.h"
#include "parser/syntax/ast.h"

namespace mood {

enum class Op : std::uint8_t;  // See opcodes.h.

// A byte offset: from a frame's first register if not negative, otherwise back from the end of the
// program's constants. Variables come first among the registers, then temporaries.
using Operand = std::int32_t;

constexpr Operand kOperandSize = sizeof(Value);
constexpr Operand kNoOperand = INT32_MIN;

struct Instruction {
  Op op{};
  std::uint8_t flags = 0;
  std::uint16_t ticks = 0;  // Charged before it runs.
  std::int32_t a = 0;
  std::int32_t b = 0;
  std::int32_t c = 0;
};

// Where an instruction came from, and whose ticks it charges.
struct Position {
  int line = 0;
  int earlier_line = 0;
  std::uint16_t earlier_ticks = 0;  // Owed by code on `earlier_line` that needed no instruction.
  std::uint16_t later_ticks = 0;    // Charged ahead, and given back if the instruction raises.
};

// The main code, or one fork's body.
struct Vector {
  std::uint32_t entry = 0;
  std::uint32_t fork_site = 0;
  int line = 0;
};

// One `except` arm, catch expression or `finally` block. Inner ones come first.
struct Handler {
  enum class Kind : std::uint8_t {
    Finally,     // Gets a FinallyReason and its value.
    CatchAll,    // Gets {code, message, value, traceback}.
    CatchCode,   // Gets the code alone.
    CatchQuiet,  // Gets nothing.
  };

  bool covers(std::uint32_t index) const { return index >= begin && index < end; }

  Kind kind = Kind::Finally;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  std::uint32_t target = 0;
  Operand codes = kNoOperand;  // Anything but a list catches every error.
  Operand result = 0;          // Where what it gets is put. Temporaries from here up are dropped.
};

// A `break` or `continue` that may have to run `finally` blocks on its way.
struct LoopExit {
  std::uint32_t loop_site = 0;
  bool continues = false;
  std::uint32_t loop_begin = 0;  // Handlers that start before this lie outside the loop.
  std::uint32_t target = 0;
  Operand first_dead = 0;
};

// Arguments lie in `count` temporaries from `first`, or there as one list.
struct CallSite {
  static constexpr std::uint32_t kSpliced = UINT32_MAX;

  Operand name = kNoOperand;
  Operand first = 0;
  std::uint32_t count = 0;
};

struct ScatterTarget {
  enum class Kind : std::uint8_t { Required, Optional, Rest };

  Kind kind = Kind::Required;
  Operand variable = 0;
  std::uint32_t default_code = 0;  // 0 if it has none.
};

struct ScatterPlan {
  std::vector<ScatterTarget> targets;
  std::uint32_t required = 0;
  bool has_rest = false;
  std::uint32_t done = 0;
};

// An assignment through indexes, whose containers lie in temporaries, outermost first.
struct StorePlan {
  struct Level {
    Operand container = 0;
    Operand key = 0;
  };

  Operand variable = kNoOperand;  // Or else a property: `object` and `name`.
  Operand object = kNoOperand;
  Operand name = kNoOperand;
  std::vector<Level> levels;
  Operand value = 0;
  Operand first_dead = 0;  // The temporaries from here to `end_dead` are used up.
  Operand end_dead = 0;
  std::uint32_t ticks = 0;
};

// One operand of a stored frame. A list being built is `count` temporaries from `items`, after
// whatever list `where` holds.
struct PendingOperand {
  Operand where = kNoOperand;
  Operand items = kNoOperand;
  std::uint32_t count = 0;
  // An earlier PendingOperand of the same site, or kOutermost.
  static constexpr std::uint32_t kOutermost = UINT32_MAX;
  std::uint32_t outer = kOutermost;
};

// An instruction at which a frame can be waiting.
struct ResumeSite {
  enum class Kind : std::uint8_t { Call, Index, IndexStore };

  Kind kind = Kind::Call;
  std::uint32_t ordinal = 0;
  std::uint32_t instruction = 0;
  std::uint32_t innermost = PendingOperand::kOutermost;  // An index into Program::pending.
};

struct Program {
  Operand register_of(Predefined variable) const {
    return predefined[static_cast<VariableId>(variable)];
  }
  std::size_t variable_count() const { return variable_names.size(); }

  std::vector<Instruction> code;
  std::vector<Position> positions;
  std::vector<Value> constants;
  std::vector<Vector> vectors;  // The main code first.
  std::vector<Value> variable_names;
  std::uint32_t register_count = 0;
  // A predefined variable has a register only if the program names it; `args` is always the first.
  std::array<Operand, kPredefinedCount> predefined{};
  std::uint32_t named_predefined = 0;     // A bit for each that has a register.
  std::uint32_t assigned_predefined = 0;  // A bit for each that may not keep its first value.

  std::vector<Handler> handlers;
  std::vector<LoopExit> exits;
  std::vector<Operand> property_sites;  // Each one's name.
  std::vector<CallSite> verb_sites;
  std::vector<CallSite> builtin_sites;
  std::vector<ScatterPlan> scatters;
  std::vector<StorePlan> stores;
  std::vector<PendingOperand> pending;
  std::vector<ResumeSite> resume_sites;  // In the order of their instructions.
};

}  // namespace mood
