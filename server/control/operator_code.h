// Running code that an operator types outside the world.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "parser/syntax/parser.h"
#include "vm/runtime/routine.h"

namespace mood {

class Interpreter;
class Vm;
class World;
struct TaskResult;

// The wizard with the lowest number.
std::optional<ObjId> first_wizard(const World& world);

// Takes an expression, whose value the routine returns, or statements. If the code is neither, the
// routine is null and `errors` says why.
Ref<Routine> compile_operator_code(const Interpreter& interpreter, Text text, std::string_view code,
                                   std::vector<Diagnostic>& errors);

// Starts such code as the first wizard. Only `on_end` hears how it ends. Throws Failure if there is
// no wizard, or if the code does not compile.
void start_operator_code(const World& world, Vm& vm, std::string_view code,
                         std::function<void(const TaskResult&)> on_end);

}  // namespace mood
