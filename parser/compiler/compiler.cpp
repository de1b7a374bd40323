// Compiles statements, and the vectors that they make up.
#include "parser/compiler/compiler.h"

#include <algorithm>

#include "db/dialect/differences.h"
#include "parser/compiler/expressions.h"

namespace mood {
namespace {

class StatementCompiler {
 public:
  StatementCompiler(Emitter& out, Variables& variables, bool debug)
      : out_(out), variables_(variables), expressions_(out, variables, debug), debug_(debug) {}

  void compile_vectors(const Block& main) {
    bodies_.push_back(&main);
    out_.program().vectors.push_back({.line = 1});
    // Each fork statement adds its body to `bodies_`, so the list grows during this loop.
    for (std::size_t index = 0; index < bodies_.size(); ++index) {
      out_.program().vectors[index].entry = out_.landing();
      out_.set_line(out_.program().vectors[index].line);
      optional_block(*bodies_[index]);
      out_.emit(Op::Return, 0, out_.constant(0));
    }
  }

 private:
  struct Loop {
    std::uint32_t site = 0;
    std::uint32_t begin = 0;            // The first instruction of the loop's body.
    Operand state = 0;                  // The first of the temporaries that the loop itself keeps.
    Operand end_state = 0;              // The first temporary that its body may use.
    int finally_depth = 0;              // The value of `finally_depth_` where the loop begins.
    bool left_through_finally = false;  // Whether an ExitThrough names this loop.
    Label next;                         // Where `continue` goes.
    Label done;                         // Where `break` goes.
  };

  void block(const Block& body) {
    for (const Stmt& stmt : body) {
      out_.set_line(stmt.line);
      const Operand mark = out_.top();
      statement(stmt);
      out_.free_from(mark);
    }
  }

  // Compiles a block that may not run, or may not run to its end. Variables that it assigns
  // therefore do not count as bound after it.
  void optional_block(const Block& body) {
    const std::size_t bound = variables_.mark();
    block(body);
    variables_.forget_since(bound);
  }

  void statement(const Stmt& stmt) {
    switch (stmt.kind) {
      case StmtKind::Expression:
        expressions_.compile_effect(stmt.expressions[0]);
        break;
      case StmtKind::Return:
        return_statement(stmt);
        break;
      case StmtKind::If:
        if_statement(stmt);
        break;
      case StmtKind::ForEach:
      case StmtKind::ForRange:
        for_loop(stmt);
        break;
      case StmtKind::While:
        while_loop(stmt);
        break;
      case StmtKind::Fork:
        fork_statement(stmt);
        break;
      case StmtKind::TryExcept:
        try_except(stmt);
        break;
      case StmtKind::TryFinally:
        try_finally(stmt);
        break;
      case StmtKind::Break:
      case StmtKind::Continue:
        loop_exit(stmt);
        break;
    }
  }

  void return_statement(const Stmt& stmt) {
    const Operand source = stmt.expressions.empty()
                               ? out_.constant(0)
                               : expressions_.compile_value(stmt.expressions[0]);
    out_.emit(finally_depth_ > 0 ? Op::ReturnThrough : Op::Return, 0, source);
  }

  void if_statement(const Stmt& stmt) {
    Label done;
    std::optional<std::size_t> bound;
    for (const Arm& arm : stmt.arms) {
      Label next;
      out_.set_line(arm.line);
      if (arm.test) {
        expressions_.compile_jump_unless(*arm.test, next);
      }
      // The first condition is the only part that always runs.
      bound = bound.value_or(variables_.mark());
      optional_block(arm.body);
      if (&arm != &stmt.arms.back()) {
        out_.jump(Op::Jump, done);
      }
      out_.bind(next);
    }
    out_.bind(done);
    variables_.forget_since(bound.value_or(variables_.mark()));
  }

  Loop open_loop(const Stmt& stmt, Operand state) const {
    return {.site = stmt.site,
            .state = state,
            .end_state = out_.top(),
            .finally_depth = finally_depth_};
  }

  void loop_body(Loop& loop, const Block& body) {
    loop.begin = out_.next_index();
    loops_.push_back(&loop);
    optional_block(body);
    loops_.pop_back();
  }

  void close_loop(Loop& loop) {
    out_.bind(loop.done);
    if (loop.left_through_finally) {
      std::vector<LoopExit>& exits = out_.program().exits;
      exits.push_back({loop.site, true, loop.begin, loop.next.index, loop.end_state});
      exits.push_back({loop.site, false, loop.begin, loop.done.index, loop.state});
    }
  }

  // The loop's test is placed after its body, so that each iteration takes only one jump.
  void for_loop(const Stmt& stmt) {
    const bool is_range = stmt.kind == StmtKind::ForRange;
    const Operand state = expressions_.compile_temporary(stmt.expressions[0]);
    out_.hold(state);
    if (is_range) {
      expressions_.compile_temporary(stmt.expressions[1]);
    } else {
      out_.allocate(kEachSize - kOperandSize);
    }
    out_.hold(state + kOperandSize);
    Loop loop = open_loop(stmt, state);
    out_.jump(is_range ? Op::Jump : Op::BeginEach, loop.next, is_range ? 0 : state);

    Label body;
    out_.bind(body);
    const std::size_t bound = variables_.mark();
    const VariableId variable = stmt.variable.value_or(0);
    variables_.bind(variable);
    if (stmt.key) {
      out_.emit(Op::Move, variables_.register_of(*stmt.key), state + kEachKey);
      variables_.bind(*stmt.key);
    }
    loop_body(loop, stmt.arms[0].body);
    variables_.forget_since(bound);
    out_.release(2);

    out_.bind(loop.next);
    out_.set_line(stmt.line);
    out_.jump(step_of(stmt), body, state, variables_.register_of(variable));
    close_loop(loop);
  }

  // A server that refused to loop over a string had no `for x, i`, so that form takes one anywhere.
  Op step_of(const Stmt& loop) const {
    if (loop.kind == StmtKind::ForRange) {
      return Op::ForRange;
    }
    return loop.key || out_.program().dialect->loops_over_strings ? Op::ForEach : Op::ForEachItem;
  }

  void while_loop(const Stmt& stmt) {
    Loop loop = open_loop(stmt, out_.top());
    out_.bind(loop.next);
    if (stmt.variable) {
      const Operand condition = expressions_.compile_value(stmt.expressions[0]);
      expressions_.store(*stmt.variable, condition);
      out_.free_from(loop.state);
      out_.jump(Op::JumpUnless, loop.done, variables_.register_of(*stmt.variable));
    } else {
      expressions_.compile_jump_unless(stmt.expressions[0], loop.done);
    }
    loop_body(loop, stmt.arms[0].body);
    out_.jump(Op::Jump, loop.next);
    close_loop(loop);
  }

  void loop_exit(const Stmt& stmt) {
    const bool continues = stmt.kind == StmtKind::Continue;
    Loop& loop = **std::ranges::find(loops_, stmt.site, &Loop::site);
    if (loop.finally_depth != finally_depth_) {
      loop.left_through_finally = true;
      out_.emit(Op::ExitThrough, 0, static_cast<std::int32_t>(loop.site), continues ? 1 : 0);
      return;
    }
    out_.charge(1);
    drop_from(continues ? loop.end_state : loop.state);
    out_.jump(Op::Jump, continues ? loop.next : loop.done);
  }

  void drop_from(Operand first) {
    if (first < out_.top()) {
      out_.emit(Op::Drop, 0, first, (out_.top() - first) / kOperandSize);
    }
  }

  void fork_statement(const Stmt& stmt) {
    const Operand delay = expressions_.compile_value(stmt.expressions[0]);
    const Operand name = stmt.variable ? variables_.register_of(*stmt.variable) : kNoOperand;
    out_.emit(Op::Fork, static_cast<std::int32_t>(bodies_.size()), delay, name);
    bodies_.push_back(&stmt.arms[0].body);
    out_.program().vectors.push_back({.fork_site = stmt.site, .line = stmt.line + 1});
    if (stmt.variable && debug_) {
      variables_.bind(*stmt.variable);
    }
  }

  void try_except(const Stmt& stmt) {
    const Operand mark = out_.top();
    const std::span<const Arm> excepts = std::span(stmt.arms).subspan(1);
    std::vector<Handler> handlers;
    for (const Arm& arm : excepts) {
      out_.set_line(arm.line);
      handlers.push_back(
          {.kind = arm.variable ? Handler::Kind::CatchAll : Handler::Kind::CatchQuiet,
           .codes = arm.test ? expressions_.compile_value(*arm.test) : out_.constant(0)});
      out_.hold(handlers.back().codes);
    }
    out_.set_line(stmt.line);
    out_.charge(1);
    const std::uint32_t begin = out_.next_index();
    optional_block(stmt.arms[0].body);
    const std::uint32_t end = out_.next_index();
    out_.release(handlers.size());

    Label done;
    for (std::size_t index = 0; index < handlers.size(); ++index) {
      out_.jump(Op::Jump, done);
      Handler& handler = handlers[index];
      handler.begin = begin;
      handler.end = end;
      handler.target = out_.landing();
      handler.result = out_.top();
      out_.program().handlers.push_back(handler);
      except_arm(excepts[index]);
    }
    out_.bind(done);
    drop_from(mark);
  }

  void except_arm(const Arm& arm) {
    const std::size_t bound = variables_.mark();
    out_.set_line(arm.line);
    if (arm.variable) {
      const Operand caught = out_.allocate();
      expressions_.store(*arm.variable, caught);
      out_.free_from(caught);
    }
    block(arm.body);
    variables_.forget_since(bound);
  }

  void try_finally(const Stmt& stmt) {
    out_.charge(1);
    Handler handler{.kind = Handler::Kind::Finally, .begin = out_.next_index()};
    ++finally_depth_;
    optional_block(stmt.arms[0].body);
    --finally_depth_;
    handler.end = out_.next_index();

    // When the body ends normally, the `finally` block starts with FinallyReason::FellThrough and
    // the value 0. Any other way out enters at the handler's target, with its own reason and value.
    const Operand reason = handler.result = out_.allocate(2 * kOperandSize);
    const Operand zero = out_.constant(0);
    out_.emit(Op::Move, reason, zero);
    out_.emit(Op::Move, reason + kOperandSize, zero);
    handler.target = out_.landing();
    out_.program().handlers.push_back(handler);

    out_.hold(reason);
    out_.hold(reason + kOperandSize);
    block(stmt.arms[1].body);
    out_.release(2);
    out_.set_line(stmt.end_line);
    out_.emit(Op::EndFinally, 0, reason);
  }

  Emitter& out_;
  Variables& variables_;
  ExpressionCompiler expressions_;
  bool debug_;
  std::vector<const Block*> bodies_;  // The body of each of the program's vectors.
  std::vector<Loop*> loops_;          // The loops around the current statement, outermost first.
  int finally_depth_ = 0;  // How many `try ... finally` bodies enclose the current statement.
};

}  // namespace

Program compile(const Tree& tree, CompileOptions options) {
  Program program;
  program.dialect = tree.dialect;
  Variables variables(tree, options, program);
  Emitter out(program);
  StatementCompiler(out, variables, options.debug).compile_vectors(tree.body);
  out.finish();
  return program;
}

}  // namespace mood
