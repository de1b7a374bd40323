#include "server/control/operator_code.h"

#include <string>
#include <utility>

#include "db/world/world.h"
#include "server/process/failure.h"
#include "vm/vm.h"

namespace mood {

std::optional<ObjId> first_wizard(const World& world) {
  for (Int id = 0; id <= number(world.max_object()); ++id) {
    if (world.is_wizard(ObjId{id})) {
      return ObjId{id};
    }
  }
  return std::nullopt;
}

Ref<Routine> compile_operator_code(const Interpreter& interpreter, Text text, std::string_view code,
                                   std::vector<Diagnostic>& errors) {
  const std::string_view bare = code.substr(0, code.find_last_not_of("; \t\r\n") + 1);
  // Try the code as an expression, and then as statements that may lack their last semicolon. The
  // parentheses keep "x = 1; return x" from passing for an expression.
  for (const std::string& source :
       {"return (" + std::string(bare) + "\n);", std::string(code) + "\n;"}) {
    if (Ref<Routine> routine = interpreter.compile_eval(text.admit(source), errors)) {
      errors.clear();
      return routine;
    }
  }
  // Both failed. Compile the code as it was typed, so that the errors are not about what was added.
  return interpreter.compile_eval(text.admit(code), errors);
}

void start_operator_code(const World& world, Vm& vm, std::string_view code,
                         std::function<void(const TaskResult&)> on_end) {
  const std::optional<ObjId> wizard = first_wizard(world);
  if (!wizard) {
    throw Failure("the world has no wizard to run the code");
  }
  std::vector<Diagnostic> errors;
  const Ref<Routine> routine = compile_operator_code(vm.interpreter(), world.text(), code, errors);
  if (!routine) {
    throw Failure(errors.front().explained());
  }
  vm.scheduler().run_program(routine, *wizard, *wizard,
                             {.kind = TaskKind::Verb,
                              .calls_handlers = false,
                              .tells_player = false,
                              .on_end = std::move(on_end)});
}

}  // namespace mood
