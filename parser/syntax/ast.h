// The syntax tree of a MOO program.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/value/value.h"

namespace mood {

// An index into Tree::variables.
using VariableId = std::uint32_t;

// Every tree's variables start with these, in a textdump's order.
enum class Predefined : VariableId {
  Num,
  Obj,
  Str,
  List,
  Err,
  Player,
  This,
  Caller,
  Verb,
  Args,
  Argstr,
  Dobj,
  Dobjstr,
  Prepstr,
  Iobj,
  Iobjstr,
  Int,
  Float,
  Map,
  Anon,
  Waif,
  Bool,
  True,
  False,
};

constexpr VariableId kPredefinedCount = static_cast<VariableId>(Predefined::False) + 1;

// "NUM", "player" and so on.
std::string_view predefined_name(Predefined variable);

// Each kind lists its operands, in source order.
enum class ExprKind : std::uint8_t {
  Literal,      // None: `value`.
  Variable,     // None: `variable`.
  First,        // None: `^` in the nearest brackets.
  Last,         // None: `$` in the nearest brackets.
  List,         // The items, any of which may be a Splice.
  Splice,       // The list after `@`.
  Map,          // Key, value, key, value...
  Property,     // Object, name. `$x` is #0.x, and `w.:x` is w.(":x").
  VerbCall,     // Object, name, a List of arguments.
  BuiltinCall,  // A List of arguments. `value` is the name in lower case.
  Index,        // Base, index.
  Range,        // Base, from, to.
  Conditional,  // Condition, consequent, alternative.
  Catch,        // Body, codes (a List, or the Literal 0 for ANY), and the default if there is one.
  Assign,       // Target (Variable, Property, Index, Range or Scatter), value.
  Scatter,      // The targets, each a Variable (required), Optional or Rest.
  Optional,     // The default if there is one: `?variable`.
  Rest,         // None: `@variable`.
  // One operand.
  Negate,
  Not,
  Complement,
  // Left, right.
  And,
  Or,
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Power,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  In,
  BitOr,
  BitAnd,
  BitXor,
  ShiftLeft,
  ShiftRight,
};

// Stored tasks name their resume points by `site`, so its numbering never changes: calls of both
// kinds share one count, indexes, forks and loops each have their own, and all count from 0 over
// the whole tree, a node before its operands and those in source order.
struct Expr {
  ExprKind kind = ExprKind::Literal;
  std::uint16_t height = 1;  // The levels in this subtree.
  VariableId variable = 0;
  std::uint32_t site = 0;
  Value value;
  std::vector<Expr> operands;
};

struct Stmt;
using Block = std::vector<Stmt>;

// One part of a compound statement.
struct Arm {
  // The condition of an `if` or `elseif`, or an `except`'s codes (as in ExprKind::Catch).
  std::optional<Expr> test;
  std::optional<VariableId> variable;  // Of an `except`.
  Block body;
  int line = 0;  // Of the keyword that opens it.
};

enum class StmtKind : std::uint8_t {
  Expression,  // expressions: one.
  Return,      // expressions: none or one.
  If,          // arms: `if`, each `elseif`, and an `else`, which has no test, unless it is empty.
  ForEach,     // variable, key; expressions: the collection; arms: the body.
  ForRange,    // variable; expressions: from, to; arms: the body.
  While,       // variable: its label; expressions: the condition; arms: the body.
  Fork,        // variable: its name; expressions: the delay; arms: the body.
  TryExcept,   // arms: the body, then each `except`.
  TryFinally,  // arms: the body, then the `finally` block.
  Break,       // variable: the label; site: that of the loop that it leaves.
  Continue,    // The same.
};

// Lines are those of the unparsed program, which is what tracebacks count, from 1.
struct Stmt {
  StmtKind kind = StmtKind::Expression;
  std::optional<VariableId> variable;
  std::optional<VariableId> key;
  std::uint32_t site = 0;
  int line = 0;
  int end_line = 0;  // Of `endif` and the like; otherwise the same as `line`.
  std::vector<Expr> expressions;
  std::vector<Arm> arms;
};

// No tree has more levels than this, blocks and expressions together, so code that walks one may
// recurse.
constexpr int kMaxTreeDepth = 1200;

struct Tree {
  std::vector<std::string> variables;  // Each as it was first spelled.
  Block body;
};

}  // namespace mood
