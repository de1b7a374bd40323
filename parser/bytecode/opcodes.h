// The one list of instructions. Dispatch, tick costs and disassembly all come from it.
#pragma once

#include <cstdint>
#include <string_view>

#include "parser/bytecode/program.h"

// X(name, ticks, effect, role of a, role of b, role of c)
//
// A comment covers the instructions from it to the next comment. In the comments, a, b and c are
// the instruction's operands, whose roles OperandRole explains, and "b+1" is the register after b.
// Tables such as `stores` and `verb_sites` are members of Program.
//
// The ticks are those of the LambdaMOO opcode that does the same job. The compiler adds the ticks
// of opcodes that need no instruction here, such as storing to a variable.
// clang-format off
#define MOOD_OPCODES(X)                                                                            \
  /* Does nothing. It carries ticks that no other instruction can. */                              \
  X(Nop,            0, Local,   None,   None,   None)                                              \
  /* a = b. */                                                                                     \
  X(Move,           0, Local,   Result, Source, None)                                              \
  /* a = the variable b. Raises E_VARNF if b has no value. */                                      \
  X(LoadVariable,   0, Local,   Result, Source, None)                                              \
  /* Raises E_VARNF if the variable b has no value. */                                             \
  X(CheckVariable,  0, Local,   None,   Source, None)                                              \
  /* Drops the values of the c temporaries that start at b. */                                     \
  X(Drop,           0, Local,   None,   Source, Integer)                                           \
  /* a = b op c, where op is the operator that the instruction is named after. */                  \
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
  /* a = b op c, where b is a register, never a constant, and c is the integer itself. For */      \
  /* DivideInt and ModuloInt, c is positive. */                                                    \
  X(AddInt,         1, Local,   Result, Source, Integer)                                           \
  X(SubtractInt,    1, Local,   Result, Source, Integer)                                           \
  X(MultiplyInt,    1, Local,   Result, Source, Integer)                                           \
  X(DivideInt,      1, Local,   Result, Source, Integer)                                           \
  X(ModuloInt,      1, Local,   Result, Source, Integer)                                           \
  /* a = -b, a = !b and a = ~b. */                                                                 \
  X(Negate,         1, Local,   Result, Source, None)                                              \
  X(Not,            1, Local,   Result, Source, None)                                              \
  X(Complement,     1, Local,   Result, Source, None)                                              \
  /* Jumps to a. */                                                                                \
  X(Jump,           0, Outward, Label,  None,   None)                                              \
  /* Jumps to a if b is true. */                                                                   \
  X(JumpIf,         0, Outward, Label,  Source, None)                                              \
  /* Jumps to a if b is false. */                                                                  \
  X(JumpUnless,     0, Outward, Label,  Source, None)                                              \
  /* Jumps to a if b == c, b != c, b < c, b <= c, b > c or b >= c respectively. */                 \
  X(JumpEqual,      1, Outward, Label,  Source, Source)                                            \
  X(JumpNotEqual,   1, Outward, Label,  Source, Source)                                            \
  X(JumpLess,       1, Outward, Label,  Source, Source)                                            \
  X(JumpAtMost,     1, Outward, Label,  Source, Source)                                            \
  X(JumpGreater,    1, Outward, Label,  Source, Source)                                            \
  X(JumpAtLeast,    1, Outward, Label,  Source, Source)                                            \
  /* The same six jumps, where b is a register and c is the integer itself. */                     \
  X(JumpEqualInt,   1, Outward, Label,  Source, Integer)                                           \
  X(JumpNotEqualInt,1, Outward, Label,  Source, Integer)                                           \
  X(JumpLessInt,    1, Outward, Label,  Source, Integer)                                           \
  X(JumpAtMostInt,  1, Outward, Label,  Source, Integer)                                           \
  X(JumpGreaterInt, 1, Outward, Label,  Source, Integer)                                           \
  X(JumpAtLeastInt, 1, Outward, Label,  Source, Integer)                                           \
  /* Steps `for c in [from..to]`. The temporary b holds the next value and b+1 the last. Unless */ \
  /* the range is finished, puts the next value in the variable c, advances b and jumps to a, */   \
  /* which is the loop's body. */                                                                  \
  X(ForRange,       1, Outward, Label,  Source, Result)                                            \
  /* Starts a `for` loop over the collection in the temporary b: sets up the EachState that */     \
  /* begins at b, and jumps to a, which is the loop's ForEach. */                                  \
  X(BeginEach,      0, Outward, Label,  Source, None)                                              \
  /* Steps the loop whose EachState begins at b. If there is another item, puts it in the */       \
  /* variable c and jumps to a, which is the loop's body. Otherwise drops the EachState. */        \
  X(ForEach,        1, Outward, Label,  Source, Result)                                            \
  /* a = a list of the c temporaries that start at b. */                                           \
  X(MakeList,       0, Local,   Result, Source, Integer)                                           \
  /* a = {@b}, for a list that starts with a splice. Raises E_TYPE unless b is a list. */          \
  X(BeginSplice,    1, Local,   Result, Source, None)                                              \
  /* a = the list in the temporary b, followed by the c temporaries that start at b+1. */          \
  X(Append,         0, Local,   Result, Source, Integer)                                           \
  /* a = {@b, @c}, where b is a temporary. */                                                      \
  X(Splice,         0, Local,   Result, Source, Source)                                            \
  /* Adds the key b with the value c to the map that is being built in a. */                       \
  X(MapInsert,      0, Local,   Result, Source, Source)                                            \
  /* a = b[c]. */                                                                                  \
  X(Index,          1, Local,   Result, Source, Source)                                            \
  /* a = b[c], to fetch an inner container on the left of an assignment: the x[i] of */            \
  /* `x[i][j] = v`. It keeps b and c for the store, and b may not be a string. */                  \
  X(IndexForStore,  0, Local,   Result, Source, Source)                                            \
  /* a = b[from..to], where the temporaries c and c+1 hold `from` and `to`. */                     \
  X(Range,          1, Local,   Result, Source, Source)                                            \
  /* a = the first or the last index (for a map, key) of b: the value of `^` or `$`. */            \
  X(First,          0, Local,   Result, Source, None)                                              \
  X(Last,           0, Local,   Result, Source, None)                                              \
  /* a[b] = c. The container in the register a is both read and changed. */                        \
  X(SetIndex,       1, Local,   Result, Source, Source)                                            \
  /* a[from..to] = c, where the temporaries b and b+1 hold `from` and `to`. */                     \
  X(SetRange,       0, Local,   Result, Source, Source)                                            \
  /* Tries the whole assignment stores[b], editing its containers in place. If it succeeds it */   \
  /* jumps to a. If the assignment could raise, call a verb or need the old value kept, it does */ \
  /* nothing, and the ordinary instructions that follow do the work. */                            \
  X(StoreInPlace,   0, Outward, Label,  Table,  None)                                              \
  /* Assigns the items of the list b to the targets of scatters[c], then goes to the first */      \
  /* default that is needed, or past them all. Without the `d` flag, an error is put in a; with */ \
  /* the flag, a is unused. */                                                                     \
  X(Scatter,        1, Outward, Result, Source, Table)                                             \
  /* a = b.name, where the name is property_sites[c]. */                                           \
  X(GetProperty,    1, Local,   Result, Source, Table)                                             \
  /* a = b.(c), for a name that is computed. */                                                    \
  X(GetNamed,       1, Local,   Result, Source, Source)                                            \
  /* b.name = c, where the name is property_sites[a]. */                                           \
  X(SetProperty,    1, Outward, Table,  Source, Source)                                            \
  /* b.(a) = c, for a name that is computed. */                                                    \
  X(SetNamed,       1, Outward, Source, Source, Source)                                            \
  /* a = b:name(...), where verb_sites[c] locates the name and the arguments. The name is a */     \
  /* constant string for CallVerb, and computed for CallNamed. */                                  \
  X(CallVerb,       1, Outward, Result, Source, Table)                                             \
  X(CallNamed,      1, Outward, Result, Source, Table)                                             \
  /* a = name(...), where builtin_sites[c] locates the builtin's name and its arguments. */        \
  X(CallBuiltin,    1, Outward, Result, None,   Table)                                             \
  /* a = pass(...), where builtin_sites[c] locates the arguments. */                               \
  X(Pass,           1, Outward, Result, None,   Table)                                             \
  /* a = length(b), typeof(b) or valid(b). If the builtin is protected, or the instruction has */  \
  /* no fast path for the type of b, it makes the ordinary call builtin_sites[c]. */               \
  X(Length,         1, Local,   Result, Source, Table)                                             \
  X(TypeOf,         1, Local,   Result, Source, Table)                                             \
  X(Valid,          1, Local,   Result, Source, Table)                                             \
  /* Queues a task to run vectors[a] in b seconds. The task's id is put in the variable c, */      \
  /* unless c is kNoOperand. */                                                                    \
  X(Fork,           1, Outward, Table,  Source, Result)                                            \
  /* Returns b from the frame. */                                                                  \
  X(Return,         0, Outward, None,   Source, None)                                              \
  /* Returns b from inside `try ... finally`, running the `finally` blocks on the way. */          \
  X(ReturnThrough,  0, Outward, None,   Source, None)                                              \
  /* A `break` (c is 0) or `continue` (c is 1) of the loop whose site is b, which runs */          \
  /* `finally` blocks on the way. The matching entry of `exits` says where it goes. */             \
  X(ExitThrough,    1, Outward, None,   Integer, Integer)                                          \
  /* Ends a `finally` block, and goes on with the error, return or loop exit that the block put */ \
  /* off, if any. The temporary b holds the FinallyReason, and b+1 the reason's value. */          \
  X(EndFinally,     0, Outward, None,   Source, None)                                              \
  /* The rest are twins of the instructions above, for the older dialects. These six are Add, */   \
  /* Subtract, Multiply and their Int forms, with a result that wraps round at 32 bits. */         \
  X(Add32,          1, Local,   Result, Source, Source)                                            \
  X(Subtract32,     1, Local,   Result, Source, Source)                                            \
  X(Multiply32,     1, Local,   Result, Source, Source)                                            \
  X(AddInt32,       1, Local,   Result, Source, Integer)                                           \
  X(SubtractInt32,  1, Local,   Result, Source, Integer)                                           \
  X(MultiplyInt32,  1, Local,   Result, Source, Integer)                                           \
  /* Modulo and ModuloInt, with a result that has the sign of b and not of c. */                   \
  X(Remainder,      1, Local,   Result, Source, Source)                                            \
  X(RemainderInt,   1, Local,   Result, Source, Integer)                                           \
  /* ForEach, except that it raises E_TYPE for a string. */                                        \
  X(ForEachItem,    1, Outward, Label,  Source, Result)
// clang-format on

namespace mood {

enum class Op : std::uint8_t {
#define MOOD_OPCODE_NAME(name, ...) name,
  MOOD_OPCODES(MOOD_OPCODE_NAME)
#undef MOOD_OPCODE_NAME
};

// How an instruction interprets one of its operands a, b and c.
enum class OperandRole : std::uint8_t {
  None,
  Result,   // A register that is written.
  Source,   // A register or a constant that is read.
  Integer,  // The number itself.
  Label,    // Where to jump to, as a distance in bytes from this instruction.
  Table,    // An index into one of the program's tables.
};

enum class OpEffect : std::uint8_t {
  // Changes only registers and goes on to the next instruction, so the ticks of the code after it
  // may be charged in advance along with its own.
  Local,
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
  // Operand b, or c, is a temporary that nothing reads again, so the instruction drops its value.
  kUsesUpB = 1 << 0,
  kUsesUpC = 1 << 1,
  // The computed name of a SetNamed or CallNamed is such a temporary.
  kUsesUpName = 1 << 2,
  // The next instruction stores the result in a property, whose old value may be edited in place.
  kFeedsProperty = 1 << 3,
};

// The high four bits of a conditional jump's flags hold the extra ticks that the jump costs when it
// is taken.
constexpr unsigned kTakenTicksShift = 4;
constexpr unsigned kMaxTakenTicks = 15;

// The temporaries of a `for` loop over a list, map or string, as offsets from the first of them.
enum EachState : Operand {
  kEachCollection = 0,
  kEachPosition = kOperandSize,    // The position of the next item, from 1.
  kEachOffset = 2 * kOperandSize,  // The byte offset of a string's next character; 0 if unknown.
  kEachKey = 3 * kOperandSize,     // The key or position of the current item.
  kEachSize = 4 * kOperandSize,    // The size of all four together.
};

}  // namespace mood
