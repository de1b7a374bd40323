#include "vm/classic/task_import.h"

#include <optional>

#include "parser/syntax/parser.h"
#include "vm/classic/code.h"
#include "vm/classic/servers.h"
#include "vm/classic/stack.h"
#include "vm/classic/task_error.h"
#include "vm/classic/variables.h"

namespace mood::classic {
namespace {

// Whether the dump's second program counter agrees with `place`. It may be missing (0), or point at
// the call or just after it.
bool is_at(const CallPlace& place, const textdump::ClassicPosition& position) {
  return position.call_pc == 0 || position.call_pc == place.call_pc || position.call_pc == place.pc;
}

}  // namespace

TaskImporter::TaskImporter(int format, DumpText dump_text, const Dialect& world_dialect)
    : format_(format),
      dump_text_(dump_text),
      world_dialect_(world_dialect),
      builds_(opcodes_of_builds(format)) {}

StoredTask TaskImporter::convert(textdump::ClassicTask classic) {
  std::vector<StoredFrame>& frames = classic.task.frames;
  const bool has_begun = !classic.positions.empty();
  for (std::size_t index = 0; index < frames.size(); ++index) {
    StoredFrame& frame = frames[index];
    Program& program =
        program_for(frame.source, has_begun ? classic.positions[index].language_version : format_);
    if (has_begun) {
      // The innermost frame waits in a builtin such as suspend(). So does a frame whose callee was
      // started by a builtin.
      const bool needs_builtin = index + 1 == frames.size() || frames[index + 1].continuation;
      locate(frame, program, classic.positions[index],
             index == 0 ? classic.vector : textdump::kMainVector, needs_builtin);
    }
    frame.source = program.source;
    frame.variables = variables_for(program.tree, frame.variables);
  }
  return std::move(classic.task);
}

TaskImporter::Program& TaskImporter::program_for(const Value& source, int version) {
  const std::pair key{version, source.view()};
  if (const auto known = programs_.find(key); known != programs_.end()) {
    return known->second;
  }
  ParseResult parsed = parse(
      source.view(), {.version = version, .text = dump_text_.text, .dialect = &world_dialect_});
  if (!parsed.tree) {
    throw TaskError("its code does not compile: " + parsed.errors.front().explained());
  }
  Value current = may_need_rewriting(source.view(), version)
                      ? dump_code(*parsed.tree, parsed.tree->body)
                      : source;
  return programs_[key] = {source, std::move(current), std::move(*parsed.tree)};
}

void TaskImporter::locate(StoredFrame& frame, Program& program,
                          const textdump::ClassicPosition& position, int vector,
                          bool needs_builtin) {
  // The dump lists variables in the order of the slots that its program counters assume.
  if (std::vector<std::uint32_t> slots = find_variables(program.tree, frame.variables);
      slots != program.slots) {
    program.slots = std::move(slots);
    program.layouts.clear();
  }
  for (std::size_t index = 0; index < builds_.size(); ++index) {
    if (index == program.layouts.size()) {
      program.layouts.emplace_back(program.tree, LayoutOptions{builds_[index], program.slots});
    }
    const std::optional<CallPlace> place = program.layouts[index].at_pc(vector, position.pc);
    if (!place || !is_at(*place, position) || (needs_builtin && !place->calls_builtin)) {
      continue;
    }
    if (std::optional<std::vector<Value>> operands =
            operands_from(position.stack, place->stack, dump_text_)) {
      frame.resume = {ResumePoint::Kind::Call, place->site};
      frame.fork = place->fork_site;
      frame.operands = std::move(*operands);
      return;
    }
  }
  throw TaskError("program counter " + std::to_string(position.pc) +
                  " and its stack fit no call in " + verb_title(frame));
}

}  // namespace mood::classic
