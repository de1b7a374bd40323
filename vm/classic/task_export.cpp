#include "vm/classic/task_export.h"

#include <algorithm>
#include <functional>
#include <string>
#include <utility>

#include "db/dialect/differences.h"
#include "parser/syntax/expression_walk.h"
#include "vm/classic/code.h"
#include "vm/classic/servers.h"
#include "vm/classic/stack.h"
#include "vm/classic/task_error.h"
#include "vm/classic/variables.h"

namespace mood::classic {
namespace {

// The step at which move() waits for `accept`, and so has yet to move anything.
constexpr int kAcceptStep = 2;

const Stmt* find_fork(const Block& block, std::uint32_t site) {
  for (const Stmt& stmt : block) {
    if (stmt.kind == StmtKind::Fork && stmt.site == site) {
      return &stmt;
    }
    for (const Arm& arm : stmt.arms) {
      if (const Stmt* found = find_fork(arm.body, site)) {
        return found;
      }
    }
  }
  return nullptr;
}

// Throws TaskError unless the format has a form for this state of a builtin that is waiting for a
// verb to return.
void check_continuation(const StoredContinuation& continuation, int format) {
  const auto& [name, step, state] = continuation;
  const bool is_move = name == "move" && state.is(Type::List) && state.as_list().size() == 3;
  const bool has_object =
      state.is_object() && (name == "create" || name == "recreate" || name == "recycle");
  if (!(is_move || has_object || name == "eval") || !server_has_builtin(format, name)) {
    throw TaskError("it waits inside " + name + "()");
  }
  if (is_move && format <= textdump::kStuntFormat && step == kAcceptStep &&
      state.as_list()[2].is_true()) {
    throw TaskError("it waits inside a move() to a position");
  }
}

}  // namespace

textdump::ClassicTask TaskExporter::convert(const StoredTask& task) {
  textdump::ClassicTask classic{task};
  if (task.frames.empty()) {
    throw TaskError("it has no frames");
  }
  if (task.state == StoredTask::State::Forked) {
    convert_forked(classic.task.frames.front());
    return classic;
  }
  for (StoredFrame& frame : classic.task.frames) {
    const CallPlace place = convert_waiting(frame, classic.positions.emplace_back());
    if (classic.positions.size() == 1) {
      classic.vector = place.vector;
    }
  }
  return classic;
}

std::string TaskExporter::builtin_awaited_by(const StoredTask& task) {
  const StoredFrame& top = task.frames.back();
  std::string builtin;
  visit_expressions(program_for(top.source).tree.body, [&](const Expr& node, int /*line*/) {
    if (node.kind == ExprKind::BuiltinCall && node.site == top.resume.ordinal) {
      builtin = called_builtin(node);
    }
  });
  return builtin;
}

Tree TaskExporter::parse_or_throw(std::string_view source, ParseOptions options) const {
  options.text = text_;
  options.dialect = world_dialect_;
  ParseResult parsed = parse(source, options);
  if (!parsed.tree) {
    throw TaskError("its code does not compile: " + parsed.errors.front().explained());
  }
  rename_keywords_of(format_, *parsed.tree);
  return std::move(*parsed.tree);
}

void TaskExporter::check_code(const StoredFrame& frame, const Tree& tree, const Block& block) {
  if (format_ == textdump::kCurrentFormat) {
    return;
  }
  for (Novelty& novelty : novelties_in(tree, block, format_)) {
    if (novelty.is_obstacle) {
      throw TaskError("it runs code that has " + novelty.what + ", at line " +
                      std::to_string(frame.first_line + novelty.line - 1) + " of " +
                      verb_title(frame));
    }
    unknown_names_.push_back(std::move(novelty));
  }
}

TaskExporter::Program& TaskExporter::program_for(const Value& source) {
  if (const auto known = programs_.find(source.view()); known != programs_.end()) {
    return known->second;
  }
  Tree tree = parse_or_throw(source.view());
  Value code = dump_code(tree, tree.body);
  std::vector<std::uint32_t> slots = classic_slots(tree, format_);
  return programs_[source.view()] = {source, std::move(tree), std::move(code), std::move(slots)};
}

// Program counters must fit the text that the server will read, so the layout is made by parsing
// that text and not the original source. In that text floats are rounded, and the builtins that
// the server may lack are called through call_function().
void TaskExporter::lay_out(Program& program) const {
  const auto is_builtin = [&](std::string_view name) { return server_has_builtin(format_, name); };
  const Tree spelled_out =
      parse_or_throw(program.code.view(), {.is_builtin = is_builtin, .lenient = true});
  program.tree = parse_or_throw(program.code.view());
  program.slots = classic_slots(program.tree, format_);
  program.layout.emplace(program.tree, LayoutOptions{opcodes_of_builds(format_).front(),
                                                     program.slots, std::not_fn(is_builtin)});
  program.spelled_out_code = dump_code(spelled_out, spelled_out.body);
}

// A dump gives a forked task that has not begun only the body of its fork, not the whole verb.
void TaskExporter::convert_forked(StoredFrame& frame) {
  Program& program = program_for(frame.source);
  if (!program.forks.contains(frame.fork)) {
    const Stmt* fork = frame.fork ? find_fork(program.tree.body, *frame.fork) : nullptr;
    if (frame.fork && fork == nullptr) {
      throw TaskError("its code has no such fork");
    }
    const Block& block = fork != nullptr ? fork->arms[0].body : program.tree.body;
    check_code(frame, program.tree, block);
    program.forks[frame.fork] = {dump_code(program.tree, block), fork != nullptr ? fork->line : 0};
  }
  // A stored frame lists the variables that ToastStunt predefines. If the dump's server or the
  // world's dialect has fewer, the list is made again as that server would number it.
  if (std::min(format_, world_dialect_->language_version) < textdump::kCurrentFormat) {
    frame.variables = variables_by_slot(program.tree, program.slots, frame.variables);
  }
  const auto& [body, lines_before] = program.forks[frame.fork];
  frame.source = body;
  frame.first_line += lines_before;
}

CallPlace TaskExporter::convert_waiting(StoredFrame& frame, textdump::ClassicPosition& position) {
  if (frame.resume.kind != ResumePoint::Kind::Call) {
    throw TaskError("it waits inside a waif's index verb");
  }
  if (frame.continuation) {
    check_continuation(*frame.continuation, format_);
  }
  Program& program = program_for(frame.source);
  if (!program.layout) {
    check_code(frame, program.tree, program.tree.body);
    lay_out(program);
  }
  std::optional<CallPlace> place = program.layout.value().at_site(frame.resume.ordinal);
  auto stack = place ? stack_from(frame.operands, place->stack, text_) : std::nullopt;
  if (!place || !stack) {
    throw TaskError("its resume point does not fit its code");
  }
  position = {format_, place->pc, place->call_pc, std::move(*stack)};
  frame.variables = variables_by_slot(program.tree, program.slots, frame.variables);
  frame.source = program.spelled_out_code;
  return std::move(*place);
}

}  // namespace mood::classic
