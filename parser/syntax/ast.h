// The syntax tree of a MOO program.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/dialect/dialect.h"
#include "db/value/value.h"

namespace mood {

// An index into Tree::variables.
using VariableId = std::uint32_t;

// The variables that MOO gives every program: the type codes, true and false, and facts about the
// call such as `this` and `args`. They are the first of every tree's variables, in this order,
// which is also their order in a textdump.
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

// The variable's usual spelling: "NUM", "player" and so on.
std::string_view predefined_name(Predefined variable);

// Whether the dialect's server had the variable. One that it lacked, such as `true` in LambdaMOO,
// keeps its id but is an ordinary variable, with no value until it is assigned.
bool is_predefined_in(const Dialect& dialect, Predefined variable);

// The comment on each kind says what Expr::operands holds, in source order, and names any other
// field of Expr that the kind uses.
enum class ExprKind : std::uint8_t {
  Literal,      // No operands. Uses `value`.
  Variable,     // No operands. Uses `variable`.
  First,        // No operands. It is `^`, the first index of what the nearest brackets index.
  Last,         // No operands. It is `$`, the last index of what the nearest brackets index.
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
  Optional,     // The default, if there is one. It is `?variable`, and uses `variable`.
  Rest,         // No operands. It is `@variable`, and uses `variable`.
  // These have one operand.
  Negate,
  Not,
  Complement,
  // These have a left and a right operand.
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

// One node of an expression.
//
// Stored tasks name their resume points by `site`, here and in Stmt, so the way that sites are
// numbered must never change. There are four separate counts: verb and builtin calls together,
// Index nodes, forks, and loops. Each count runs from 0 over the whole tree, and takes a node
// before its operands, and the operands in source order.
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

// One clause of a compound statement: a block, with what the line that opens the block says.
struct Arm {
  // The condition of an `if` or `elseif`, or an `except`'s codes (as in ExprKind::Catch).
  std::optional<Expr> test;
  std::optional<VariableId> variable;  // The variable that an `except` binds, if any.
  Block body;
  int line = 0;  // The line of the keyword that opens the arm.
};

// The comment on each kind says which fields of Stmt it uses, and what they hold.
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
  Continue,    // variable: the label; site: that of the loop that it continues.
};

// One statement. Its line numbers count from 1 in the program's listing (see parser.h), as those of
// tracebacks do.
struct Stmt {
  StmtKind kind = StmtKind::Expression;
  std::optional<VariableId> variable;
  std::optional<VariableId> key;  // The `k` of `for v, k in (...)`.
  std::uint32_t site = 0;
  int line = 0;
  int end_line = 0;  // The line of `endif` and the like. In a simple statement it equals `line`.
  std::vector<Expr> expressions;
  std::vector<Arm> arms;
};

// No tree has more levels than this, blocks and expressions together, so code that walks one may
// recurse.
constexpr int kMaxTreeDepth = 1200;

struct Tree {
  std::vector<std::string> variables;  // Their names, each as it was first spelled.
  Block body;
  const Dialect* dialect = &toaststunt_dialect();  // The one that it was parsed in.
};

}  // namespace mood
