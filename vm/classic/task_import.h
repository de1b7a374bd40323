// Converts a textdump's tasks into stored tasks.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "db/textdump/classic_task.h"
#include "vm/classic/layout.h"
#include "vm/classic/stack.h"

namespace mood::classic {

// Parses each distinct program once, however many tasks run it.
class TaskImporter {
 public:
  TaskImporter(int format, DumpText dump_text, const Dialect& world_dialect);

  // Throws TaskError if a frame's code does not compile, or its position fits no call in that code.
  StoredTask convert(textdump::ClassicTask classic);

 private:
  struct Program {
    Value written;  // The dump's text, which this program's key in `programs_` points into.
    Value source;  // The text for stored frames: `written`, or a rewriting in the current language.
    Tree tree;
    // One layout for each of `builds_` that has been tried. All of them assume that the variables
    // are numbered as in `slots`.
    std::vector<Layout> layouts;
    std::vector<std::uint32_t> slots;
  };

  Program& program_for(const Value& source, int version);
  // Sets the frame's resume point, fork and operands from its classic position, by trying each
  // build until one fits. `needs_builtin` says that the frame must be waiting in a call of a
  // builtin.
  void locate(StoredFrame& frame, Program& program, const textdump::ClassicPosition& position,
              int vector, bool needs_builtin);

  int format_;
  DumpText dump_text_;
  const Dialect& world_dialect_;
  std::vector<Opcodes> builds_;                                   // The likeliest first.
  std::map<std::pair<int, std::string_view>, Program> programs_;  // By language version and text.
};

}  // namespace mood::classic
