// Compiles expressions. The work is split by subject over expressions.cpp, conditions.cpp,
// calls.cpp and assignments.cpp.
#pragma once

#include <optional>
#include <vector>

#include "parser/compiler/emitter.h"
#include "parser/compiler/variables.h"

namespace mood {

// The ticks that LambdaMOO spends between having a condition's value and reaching the code that
// follows: `taken` if the branch jumps, and `fallen` if it falls through.
struct BranchTicks {
  unsigned taken = 1;
  unsigned fallen = 1;
};

class ExpressionCompiler {
 public:
  ExpressionCompiler(Emitter& out, Variables& variables, bool debug)
      : out_(out), variables_(variables), debug_(debug) {}

  // These four take a full expression, which is one that a statement holds directly.
  // compile_effect() discards the expression's value.
  void compile_effect(const Expr& expr);
  // Returns where the value lies: in a constant, a variable or a new temporary.
  Operand compile_value(const Expr& expr);
  // Always puts the value in a new temporary.
  Operand compile_temporary(const Expr& expr);
  // Emits code that jumps to `label` if the value is false.
  void compile_jump_unless(const Expr& expr, Label& label);

  // Stores `source` in a variable, and charges the tick that LambdaMOO's assignment costs. A
  // temporary source is used up unless `keep_source` is set.
  void store(VariableId variable, Operand source, bool keep_source = false);

 private:
  // Compiles an expression, and returns where its value lies. `wanted` is the register of a
  // variable that is about to be assigned the value. If one final instruction produces the value,
  // that instruction may write it straight there; the caller must check whether it did.
  Operand value(const Expr& expr, Operand wanted = kNoOperand);
  Operand temporary(const Expr& expr);
  // Frees the temporaries from `mark` up, and returns the register for an instruction's result:
  // `wanted` if there is one, and otherwise a new temporary.
  Operand result(Operand mark, Operand wanted);
  // Frees the temporaries from `mark` up, but keeps the value of `source`: if it is a temporary, it
  // is moved down to `mark`, which stays allocated. Returns where the value then lies.
  Operand settle(Operand mark, Operand source);
  // The value of a literal, of a predefined constant that is never assigned, or of a small flat
  // list of those.
  std::optional<Value> constant_value(const Expr& expr) const;
  // The value of a constant integer that fits in an instruction's operand.
  std::optional<std::int32_t> small_integer(const Expr& expr) const;

  Operand variable(VariableId variable);
  Operand unary(Op op, const Expr& expr, Operand wanted);
  Operand binary(const Expr& expr, Operand wanted);
  Operand index(const Expr& expr, Operand wanted);
  Operand bounds(const Expr& range, Operand base);
  Operand range(const Expr& expr, Operand wanted);
  Operand property(const Expr& expr, Operand wanted);
  Instruction& get_property(Operand target, Operand object, Operand name);
  // Adds a property site and returns its index, if `name` is a constant string.
  std::optional<std::int32_t> property_site(Operand name);
  Operand map(const Expr& expr);
  Operand catch_expression(const Expr& expr);

  void branch(const Expr& expr, bool when, Label& label, BranchTicks ticks);
  void branch_on_value(const Expr& expr, bool when, Label& label, BranchTicks ticks);
  Operand short_circuit(const Expr& expr);
  Operand conditional(const Expr& expr);

  Operand list(const Expr& expr, Operand wanted);
  std::uint32_t items(std::span<const Expr> exprs, Operand list);
  CallSite arguments(const Expr& list);
  Operand verb_call(const Expr& expr, Operand wanted);
  Operand builtin_call(const Expr& expr, Operand wanted);

  // `keep` says that the assignment's own value is needed, as in `a = b = c`. Each of these returns
  // where that value lies, or kNoOperand without `keep`. A scatter always returns its list.
  Operand assignment(const Expr& expr, bool keep);
  Operand assign_variable(VariableId variable, const Expr& source, bool keep);
  Operand assign_property(const Expr& target, const Expr& source, bool keep);
  Operand assign_part(const Expr& target, const Expr& source, bool keep);
  Operand scatter(const Expr& target, const Expr& source);
  void set_property(Operand object, Operand name, Operand source, bool keep);
  StorePlan store_path(std::span<const Expr* const> steps, const Expr& root);
  void store_steps(std::span<const Expr* const> steps, const StorePlan& plan, bool keep);

  Emitter& out_;
  Variables& variables_;
  bool debug_;
  Operand subject_ = kNoOperand;  // The value being indexed, which `^` and `$` refer to.
};

}  // namespace mood
