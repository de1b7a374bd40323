#include "vm/classic/task_export.h"

#include <utility>

#include "parser/syntax/parser.h"
#include "vm/classic/code.h"
#include "vm/classic/stack.h"
#include "vm/classic/task_error.h"
#include "vm/classic/variables.h"

namespace mood::classic {
namespace {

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

Tree parse_or_throw(std::string_view source, const ParseOptions& options) {
  ParseResult parsed = parse(source, options);
  if (!parsed.tree) {
    throw TaskError("its code does not compile: " + parsed.errors.front().explained());
  }
  return std::move(*parsed.tree);
}

// Whether a textdump has a form for this state of a builtin that is waiting for a verb to return.
bool is_classic(const StoredContinuation& continuation) {
  const std::string& name = continuation.builtin;
  const Value& state = continuation.state;
  if (name == "move") {
    return state.is(Type::List) && state.as_list().size() == 3;
  }
  return name == "eval" ||
         (state.is_object() && (name == "create" || name == "recreate" || name == "recycle"));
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

TaskExporter::Program& TaskExporter::program_for(const Value& source) {
  if (const auto known = programs_.find(source.view()); known != programs_.end()) {
    return known->second;
  }
  Tree tree = parse_or_throw(source.view(), {.text = text_});
  Value code = dump_code(tree, tree.body);
  return programs_[source.view()] = {source, std::move(tree), std::move(code)};
}

// Program counters must fit the text that ToastStunt will read, so the layout is made by parsing
// that text and not the original source. In that text floats are rounded, and the builtins that
// ToastStunt may lack are called through call_function().
void TaskExporter::lay_out(Program& program) const {
  const Tree spelled_out = parse_or_throw(
      program.code.view(), {.is_builtin = is_toaststunt_builtin, .lenient = true, .text = text_});
  program.tree = parse_or_throw(program.code.view(), {.text = text_});
  program.slots = classic_slots(program.tree);
  const auto is_spelled_out = [](std::string_view name) { return !is_toaststunt_builtin(name); };
  program.layout.emplace(program.tree, LayoutOptions{kToastStunt, program.slots, is_spelled_out});
  program.spelled_out_code = dump_code(spelled_out, spelled_out.body);
}

// A dump gives a forked task that has not begun only the body of its fork, not the whole verb.
void TaskExporter::convert_forked(StoredFrame& frame) {
  Program& program = program_for(frame.source);
  if (!frame.fork) {
    frame.source = program.code;
    return;
  }
  if (!program.forks.contains(*frame.fork)) {
    const Stmt* fork = find_fork(program.tree.body, *frame.fork);
    if (fork == nullptr) {
      throw TaskError("its code has no such fork");
    }
    program.forks[*frame.fork] = {dump_code(program.tree, fork->arms[0].body), fork->line};
  }
  const auto& [body, lines_before] = program.forks[*frame.fork];
  frame.source = body;
  frame.first_line += lines_before;
}

CallPlace TaskExporter::convert_waiting(StoredFrame& frame, textdump::ClassicPosition& position) {
  if (frame.resume.kind != ResumePoint::Kind::Call) {
    throw TaskError("it waits inside a waif's index verb");
  }
  if (frame.continuation && !is_classic(*frame.continuation)) {
    throw TaskError("it waits inside " + frame.continuation->builtin + "()");
  }
  Program& program = program_for(frame.source);
  if (!program.layout) {
    lay_out(program);
  }
  std::optional<CallPlace> place = program.layout.value().at_site(frame.resume.ordinal);
  auto stack = place ? stack_from(frame.operands, place->stack, text_) : std::nullopt;
  if (!place || !stack) {
    throw TaskError("its resume point does not fit its code");
  }
  position = {.pc = place->pc, .call_pc = place->call_pc, .stack = std::move(*stack)};

  std::vector<StoredVariable> variables = variables_for(program.tree, frame.variables);
  frame.variables.resize(variables.size());
  for (std::size_t id = 0; id < variables.size(); ++id) {
    frame.variables[program.slots[id]] = std::move(variables[id]);
  }
  frame.source = program.spelled_out_code;
  return std::move(*place);
}

}  // namespace mood::classic
