// What the compiler knows of each variable: its register, and whether reading it needs a check or a
// copy.
#pragma once

#include <vector>

#include "parser/compiler/compiler.h"

namespace mood {

class Variables {
 public:
  // Gives the variables their registers in `program`.
  Variables(const Tree& tree, CompileOptions options, Program& program);

  // kNoOperand for a predefined constant that the program never assigns.
  Operand register_of(VariableId variable) const { return facts_[variable].where; }

  // Whether the variable has a value on every path to the code being compiled.
  bool is_bound(VariableId variable) const { return facts_[variable].bound; }
  void bind(VariableId variable);
  // Call mark() before compiling code that may not run, and forget_since() after it. That undoes
  // each bind() made in between.
  std::size_t mark() const { return trail_.size(); }
  void forget_since(std::size_t mark);

  // Call it before compiling each full expression, to find the variables that are unsteady there.
  // `assigns_last` says that if `expr` is itself an assignment, nothing is read after its store, so
  // that store does not make its variable unsteady. The targets of a scatter are always unsteady.
  void begin_expression(const Expr& expr, bool assigns_last);
  // Whether the current full expression may assign the variable while an earlier read of it is
  // still waiting to be used.
  bool is_unsteady(VariableId variable) const { return facts_[variable].changed_in == expression_; }

 private:
  struct Facts {
    Operand where = kNoOperand;
    bool named = false;     // Whether any expression in the program mentions it.
    bool assigned = false;  // Whether anything in the program may assign it.
    bool bound = false;
    // The number of the last full expression in which it was unsteady.
    std::uint32_t changed_in = 0;
  };

  void survey(const Block& block);
  void survey(const Expr& expr);
  void note_assigned(std::optional<VariableId> variable);
  void note_changes(const Expr& expr);

  std::vector<Facts> facts_;
  std::vector<VariableId> trail_;  // The variables that bind() has bound, in order.
  std::uint32_t expression_ = 1;   // The number of the current full expression.
};

}  // namespace mood
