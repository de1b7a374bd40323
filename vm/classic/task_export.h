// Converts stored tasks into the form that a textdump holds, so that its server can run them.
#pragma once

#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "db/textdump/classic_task.h"
#include "db/value/text.h"
#include "parser/syntax/parser.h"
#include "vm/classic/code_survey.h"
#include "vm/classic/layout.h"

namespace mood::classic {

// Parses each distinct program once, however many tasks run it.
class TaskExporter {
 public:
  explicit TaskExporter(Text text, const Dialect& world_dialect = toaststunt_dialect(),
                        int format = textdump::kCurrentFormat)
      : text_(text), world_dialect_(&world_dialect), format_(format) {}

  // Throws TaskError if the task has no form in the format. Its values are not checked.
  textdump::ClassicTask convert(const StoredTask& task);

  // Of a task that has been converted and is not a fork: the builtin in which it waits.
  std::string builtin_awaited_by(const StoredTask& task);
  // What the code that has been parsed since the last call names, and the server lacks.
  std::vector<Novelty> take_unknown_names() { return std::exchange(unknown_names_, {}); }

 private:
  struct Program {
    Value source;  // Keeps alive the text that this program's key in `programs_` points into.
    Tree tree;
    Value code;  // The source in a dump's form.
    std::vector<std::uint32_t> slots;
    // lay_out() makes the next two when a suspended frame first needs them. `spelled_out_code` is
    // `code` with call_function() in place of each builtin that the server may lack.
    Value spelled_out_code;
    std::optional<Layout> layout;
    // For each fork that a task has needed, by its site: the text of the fork's body, and how many
    // lines of the program come before that body. A fork from a dump has no site, since its body is
    // the whole program.
    std::map<std::optional<std::uint32_t>, std::pair<Value, int>> forks;
  };

  Program& program_for(const Value& source);
  Tree parse_or_throw(std::string_view source, ParseOptions options = {}) const;
  void check_code(const StoredFrame& frame, const Tree& tree, const Block& block);
  void lay_out(Program& program) const;
  void convert_forked(StoredFrame& frame);
  CallPlace convert_waiting(StoredFrame& frame, textdump::ClassicPosition& position);

  Text text_;
  const Dialect* world_dialect_;
  int format_;
  std::vector<Novelty> unknown_names_;
  std::map<std::string_view, Program> programs_;
};

}  // namespace mood::classic
