// The one list of instructions. Dispatch, tick costs and disassembly all come from it.
#pragma once

#include <cstdint>
#include <string_view>

#include "parser/bytecode/program.h"

// X(name, ticks, effect, role of a, role of b, role of c)
//
// The ticks are those of the LambdaMOO opcode that does the same job. The compiler adds the ticks
// of opcodes that need no instruction here, such as storing to a variable.
// clang-format off
#define MOOD_OPCODES(X)                                                                            \
  /* Only charges ticks. */                                                                        \
  X(Nop,            0, Local,   None,   None,   None)                                              \
  /* a = b. */                                                                                     \
  X(Move,           0, Local,   Result, Source, None)                                              \
  /* a = the variable b, which may have no value. */                                               \
  X(LoadVariable,   0, Local,   Result, Source, None)                                              \
  /* Raises E_VARNF if the variable b has no value. */                                             \
  X(CheckVariable,  0, Local,   None,   Source, None)                                              \
  /* Lets go of c temporaries from b. */                                                           \
  X(Drop,           0, Local,   None,   Source, Integer)                                           \
  /* a = b op c. */                                                                                \
  X(Add,            1, Local,   Result, Source, Source)                                            \
  X(Subtract,       1, Local,   Result, Source, Source)                                            \
  X(Multiply,       1, Local,   Result, Source, Source)                                            \
  X(Divide,         1, Local,   Result, Source, Source)                                            \
  X(Modulo,         1, Local,   Result, Source, Source)                                            \
  X(Power,          1, Local,   Result, Source, Source)                                            \
  X(BitOr,          1, Local,   Result, Source, Source)                                            \
  X(BitAnd,         1, Local,   Result, Source, Source)                                            \
  X(BitXor,         1, Local,   Result, Source, Source)                                            \
  X(BitShl,         1, Local,   Result, Source, Source)                                            \
  X(BitShr,         1, Local,   Result, Source, Source)                                            \
  X(Equal,          1, Local,   Result, Source, Source)                                            \
  X(NotEqual,       1, Local,   Result, Source, Source)                                            \
  X(Less,           1, Local,   Result, Source, Source)                                            \
  X(LessEqual,      1, Local,   Result, Source, Source)                                            \
  X(Greater,        1, Local,   Result, Source, Source)                                            \
  X(GreaterEqual,   1, Local,   Result, Source, Source)                                            \
  X(In,             1, Local,   Result, Source, Source)                                            \
  /* The same, where b is a register and c is the integer itself. A divisor is positive. */        \
  X(AddInt,         1, Local,   Result, Source, Integer)                                           \
  X(SubtractInt,    1, Local,   Result, Source, Integer)                                           \
  X(MultiplyInt,    1, Local,   Result, Source, Integer)                                           \
  X(DivideInt,      1, Local,   Result, Source, Integer)                                           \
  X(ModuloInt,      1, Local,   Result, Source, Integer)                                           \
  /* a = op b. */                                                                                  \
  X(Negate,         1, Local,   Result, Source, None)                                              \
  X(Not,            1, Local,   Result, Source, None)                                              \
  X(Complement,     1, Local,   Result, Source, None)                                              \
  /* Goes to a: always, if b is true, if b is false, or if b op c. */                              \
  X(Jump,           0, Outward, Label,  None,   None)                                              \
  X(JumpIf,         0, Outward, Label,  Source, None)                                              \
  X(JumpUnless,     0, Outward, Label,  Source, None)                                              \
  X(JumpEqual,      1, Outward, Label,  Source, Source)                                            \
  X(JumpNotEqual,   1, Outward, Label,  Source, Source)                                            \
  X(JumpLess,       1, Outward, Label,  Source, Source)                                            \
  X(JumpAtMost,     1, Outward, Label,  Source, Source)                                            \
  X(JumpGreater,    1, Outward, Label,  Source, Source)                                            \
  X(JumpAtLeast,    1, Outward, Label,  Source, Source)                                            \
  X(JumpEqualInt,   1, Outward, Label,  Source, Integer)                                           \
  X(JumpNotEqualInt,1, Outward, Label,  Source, Integer)                                           \
  X(JumpLessInt,    1, Outward, Label,  Source, Integer)                                           \
  X(JumpAtMostInt,  1, Outward, Label,  Source, Integer)                                           \
  X(JumpGreaterInt, 1, Outward, Label,  Source, Integer)                                           \
  X(JumpAtLeastInt, 1, Outward, Label,  Source, Integer)                                           \
  /* If the range in b and b+1 has a next value, puts it in the variable c and goes to a. */       \
  X(ForRange,       1, Outward, Label,  Source, Result)                                            \
  /* Sets up the temporaries of EachState from b, and goes to a. */                                \
  X(BeginEach,      0, Outward, Label,  Source, None)                                              \
  /* If the EachState from b has a next item, puts it in the variable c and goes to a. */          \
  X(ForEach,        1, Outward, Label,  Source, Result)                                            \
  /* a = a list of c temporaries from b. */                                                        \
  X(MakeList,       0, Local,   Result, Source, Integer)                                           \
  /* a = b, which must be a list. */                                                               \
  X(BeginSplice,    1, Local,   Result, Source, None)                                              \
  /* a = the list in the temporary b, and then the c temporaries after it. */                      \
  X(Append,         0, Local,   Result, Source, Integer)                                           \
  /* a = the list in the temporary b, and then the items of the list c. */                         \
  X(Splice,         0, Local,   Result, Source, Source)                                            \
  /* Adds b -> c to the map in a. */                                                               \
  X(MapInsert,      0, Local,   Result, Source, Source)                                            \
  /* a = b[c]. The second is for a container on the left of an assignment. */                      \
  X(Index,          1, Local,   Result, Source, Source)                                            \
  X(IndexForStore,  0, Local,   Result, Source, Source)                                            \
  /* a = b[c..c+1]. */                                                                             \
  X(Range,          1, Local,   Result, Source, Source)                                            \
  /* a = what `^` or `$` means for b. */                                                           \
  X(First,          0, Local,   Result, Source, None)                                              \
  X(Last,           0, Local,   Result, Source, None)                                              \
  /* a[b] = c, and a[b..b+1] = c. */                                                               \
  X(SetIndex,       1, Local,   Result, Source, Source)                                            \
  X(SetRange,       0, Local,   Result, Source, Source)                                            \
  /* Carries out StorePlan b and goes to a, if that needs no copy, verb or error. */               \
  X(StoreInPlace,   0, Outward, Label,  Table,  None)                                              \
  /* Spreads the list b as ScatterPlan c says. Without the `d` flag, an error goes to a. */        \
  X(Scatter,        1, Outward, Result, Source, Table)                                             \
  /* a = b.name, where c is a property site or the name itself. */                                 \
  X(GetProperty,    1, Local,   Result, Source, Table)                                             \
  X(GetNamed,       1, Local,   Result, Source, Source)                                            \
  /* b.name = c, where a is a property site or the name itself. */                                 \
  X(SetProperty,    1, Outward, Table,  Source, Source)                                            \
  X(SetNamed,       1, Outward, Source, Source, Source)                                            \
  /* a = b:name(...), as verb site c says. The second is for a name that is computed. */           \
  X(CallVerb,       1, Outward, Result, Source, Table)                                             \
  X(CallNamed,      1, Outward, Result, Source, Table)                                             \
  /* a = name(...), as builtin site c says. */                                                     \
  X(CallBuiltin,    1, Outward, Result, None,   Table)                                             \
  X(Pass,           1, Outward, Result, None,   Table)                                             \
  /* a = name(b). Anything unusual goes through builtin site c. */                                 \
  X(Length,         1, Local,   Result, Source, Table)                                             \
  X(TypeOf,         1, Local,   Result, Source, Table)                                             \
  X(Valid,          1, Local,   Result, Source, Table)                                             \
  /* Queues vector a to run in b seconds. Its id goes to the variable c, if there is one. */       \
  X(Fork,           1, Outward, Table,  Source, Result)                                            \
  /* Returns b. The second runs `finally` blocks on the way. */                                    \
  X(Return,         0, Outward, None,   Source, None)                                              \
  X(ReturnThrough,  0, Outward, None,   Source, None)                                              \
  /* Leaves the loop of site b (c: for its next round), running `finally` blocks on the way. */    \
  X(ExitThrough,    1, Outward, None,   Integer, Integer)                                          \
  /* Goes on with what the `finally` block put off: its reason is in b, its value in b+1. */       \
  X(EndFinally,     0, Outward, None,   Source, None)
// clang-format on

namespace mood {

enum class Op : std::uint8_t {
#define MOOD_OPCODE_NAME(name, ...) name,
  MOOD_OPCODES(MOOD_OPCODE_NAME)
#undef MOOD_OPCODE_NAME
};

enum class OperandRole : std::uint8_t {
  None,
  Result,   // A register that is written.
  Source,   // A register or a constant that is read.
  Integer,  // The number itself.
  Label,    // A distance in bytes from this instruction.
  Table,    // An index into one of the program's tables.
};

enum class OpEffect : std::uint8_t {
  Local,    // Changes only registers and goes straight on, so later ticks may be charged with it.
  Outward,  // Jumps, calls or changes the world.
};

struct OpInfo {
  std::string_view name;
  std::uint16_t ticks;
  OpEffect effect;
  OperandRole a;
  OperandRole b;
  OperandRole c;
};

inline constexpr OpInfo kOpInfo[] = {
#define MOOD_OPCODE_INFO(name, ticks, effect, a, b, c) \
  {#name, ticks, OpEffect::effect, OperandRole::a, OperandRole::b, OperandRole::c},
    MOOD_OPCODES(MOOD_OPCODE_INFO)
#undef MOOD_OPCODE_INFO
};

constexpr const OpInfo& info(Op op) {
  return kOpInfo[static_cast<std::size_t>(op)];
}

enum InstructionFlag : std::uint8_t {
  // The operand is a temporary that nothing reads again, so the instruction lets go of it.
  kUsesUpB = 1 << 0,
  kUsesUpC = 1 << 1,
  // The same for a name: that of SetNamed or CallNamed.
  kUsesUpName = 1 << 2,
  // The next instruction stores the result in a property, whose old value may be edited in place.
  kFeedsProperty = 1 << 3,
};

// A conditional jump keeps, in the high bits of its flags, the ticks that it costs only if taken.
constexpr unsigned kTakenTicksShift = 4;
constexpr unsigned kMaxTakenTicks = 15;

// The temporaries of a `for` loop over a collection.
enum EachState : Operand {
  kEachCollection = 0,
  kEachPosition = kOperandSize,    // Of the next item, from 1.
  kEachOffset = 2 * kOperandSize,  // Of a string's next character, or 0 if not known.
  kEachKey = 3 * kOperandSize,     // Of the current item.
  kEachSize = 4 * kOperandSize,
};

}  // namespace mood
