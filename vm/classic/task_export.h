// Converts stored tasks into the form that a textdump holds, so that ToastStunt can run them.
#pragma once

#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "db/textdump/classic_task.h"
#include "db/value/text.h"
#include "vm/classic/layout.h"

namespace mood::classic {

// Parses each distinct program once, however many tasks run it.
class TaskExporter {
 public:
  explicit TaskExporter(Text text) : text_(text) {}

  // Throws TaskError if the task has no classic form.
  textdump::ClassicTask convert(const StoredTask& task);

 private:
  struct Program {
    Value source;  // Keeps alive the text that this program's key in `programs_` points into.
    Tree tree;
    Value code;  // The source in a dump's form.
    // lay_out() makes the next three when a suspended frame first needs them. `spelled_out_code` is
    // `code` with call_function() in place of each builtin that ToastStunt may lack.
    Value spelled_out_code;
    std::vector<std::uint32_t> slots;
    std::optional<Layout> layout;
    // For each fork that a task has needed, by its site: the text of the fork's body, and how many
    // lines of the program come before that body.
    std::map<std::uint32_t, std::pair<Value, int>> forks;
  };

  Program& program_for(const Value& source);
  void lay_out(Program& program) const;
  void convert_forked(StoredFrame& frame);
  CallPlace convert_waiting(StoredFrame& frame, textdump::ClassicPosition& position);

  Text text_;
  std::map<std::string_view, Program> programs_;
};

}  // namespace mood::classic
