// Compiles and starts MOO code that an operator gives from outside the world, as to `mood eval`.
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

// `code` is either an expression, whose value the routine returns, or statements. If it is neither,
// the routine is null and `errors` says why.
Ref<Routine> compile_operator_code(const Interpreter& interpreter, Text text, std::string_view code,
                                   std::vector<Diagnostic>& errors);

// Compiles the code and starts it as the first wizard. Only `on_end` is told how the task ends: no
// error handler on #0 is called, and no player sees a traceback. Throws Failure if there is no
// wizard, or if the code does not compile.
void start_operator_code(const World& world, Vm& vm, std::string_view code,
                         std::function<void(const TaskResult&)> on_end);

}  // namespace mood
