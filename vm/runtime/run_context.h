// The part of the interpreter that a Call reaches. Builtins see only the Call.
#pragma once

#include <array>
#include <span>
#include <utility>

#include "vm/runtime/call.h"
#include "vm/runtime/fiber.h"
#include "vm/runtime/meter.h"

namespace mood {

class TaskHost;
struct Object;
struct Slot;

struct SlotPlace {
  Object* object = nullptr;
  Slot* slot = nullptr;
};

// The interpreter's RunState derives from this class, so that nothing in this folder need include
// the interpreter.
class RunContext {
 public:
  RunContext(World& its_world, ServerOptions& its_options, const BuiltinTable& its_builtins,
             const Clock& clock, TaskHost& its_host);
  virtual ~RunContext() = default;

  // These four need the interpreter itself. See the functions of Call that have the same names.
  virtual Error prepare_verb(const Value& receiver, Value name, Value args, Step next) = 0;
  virtual Error prepare_eval(Routine& routine, Step next) = 0;
  virtual Result prepare_pass(Value args) = 0;
  virtual Result invoke(const Builtin& builtin, std::span<Value> args) = 0;

  Frame& frame() const { return fiber->top(); }
  // Keeps the error's details in `raised`, so that a Result can stay small.
  Result hold_raised(Raised details) {
    raised = std::move(details);
    return Result(Result::Kind::Raised);
  }
  // The error's standard message, which is allocated only once.
  const Value& message_of(Error error);

  World& world;
  const Text text;
  ServerOptions& options;
  const Limits& limits;
  const BuiltinTable& builtins;
  TaskHost& host;
  Meter meter;
  Fiber* fiber = nullptr;  // Null between runs.
  Raised raised;           // The details that go with Result::Kind::Raised.
  bool has_freed = false;  // Whether this run has called a builtin that frees memory.
  // While a builtin edits a property's value that the transaction has not saved, the property.
  SlotPlace lender;
  const Dialect& dialect;

 private:
  std::array<Value, static_cast<std::size_t>(Error::Intrpt) + 1> messages_;
};

}  // namespace mood
