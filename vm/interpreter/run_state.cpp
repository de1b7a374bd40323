#include "vm/interpreter/run_state.h"

#include <string>
#include <utility>

#include "vm/interpreter/builtin_calls.h"
#include "vm/interpreter/verb_calls.h"

namespace mood::interpreter {

RunState::RunState(World& its_world, ServerOptions& its_options, const BuiltinTable& its_builtins,
                   const Clock& clock, Log& its_log, TaskHost& its_host)
    : RunContext(its_world, its_options, its_builtins, clock, its_host), log(its_log) {
  for (std::size_t byte = 0; byte < characters.size(); ++byte) {
    characters[byte] = std::string(1, static_cast<char>(byte));
  }
}

Error RunState::prepare_verb(const Value& receiver, Value name, Value args, Step next) {
  return interpreter::prepare_verb(*this, receiver, std::move(name), std::move(args),
                                   std::move(next));
}

Error RunState::prepare_eval(Routine& routine, Step next) {
  return interpreter::prepare_eval(*this, routine, std::move(next));
}

Result RunState::prepare_pass(Value args) {
  return interpreter::prepare_pass(*this, std::move(args));
}

Result RunState::invoke(const Builtin& builtin, std::span<Value> args) {
  return invoke_builtin(*this, builtin, args);
}

}  // namespace mood::interpreter
