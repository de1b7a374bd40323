// Runs fibers. It knows nothing of queues or connections: see TaskHost.
#pragma once

#include <memory>
#include <vector>

#include "db/world/verbs.h"
#include "vm/platform/clock.h"
#include "vm/runtime/fiber.h"
#include "vm/runtime/outcome.h"

namespace mood {

class BuiltinTable;
class Log;
class ServerOptions;
class TaskHost;

namespace interpreter {
struct RunState;
}

// The first verb of a task.
struct Invocation {
  FoundVerb target;
  Value self;
  Value verb;
  Value args;
  ObjId player = kNothing;
  Value caller = kNothing;      // For a typed command, the player.
  Ref<CommandContext> context;  // Null for an empty one.
};

struct Budget {
  Int ticks = 0;
  Microseconds time = 0;
};

struct RunResult {
  enum class Kind : std::uint8_t {
    Returned,   // `value` is the result.
    Suspended,  // A builtin returned Result::Kind::Suspended. Only now has the fiber frames left.
    Uncaught,   // `value` is {code, message, value, traceback, lines}: $handle_uncaught_error's.
    Aborted,    // For an exhausted limit, `value` is {resource, traceback, lines}.
  };

  Kind kind = Kind::Returned;
  AbortReason reason = AbortReason::Killed;
  Value value;
  Int ticks_used = 0;
  bool needs_rollback = false;  // It was aborted with work half done, or to win back memory.
};

// One fiber runs at a time, and a builtin never starts another: runs do not nest.
class Interpreter {
 public:
  Interpreter(World& world, ServerOptions& options, const BuiltinTable& builtins,
              const Clock& clock, Log& log, TaskHost& host);
  ~Interpreter();

  std::unique_ptr<Fiber> start(Invocation invocation);
  std::unique_ptr<Fiber> start(Closure::Pointer body);
  // For code that belongs to no verb, as eval() runs it.
  std::unique_ptr<Fiber> start(const Ref<Routine>& routine, ObjId programmer, ObjId player);
  // Keeps a finished fiber's memory for the next task.
  void retire(std::unique_ptr<Fiber> fiber);

  RunResult run(Fiber& fiber, Budget budget);
  // Goes on with a suspended fiber, whose waiting builtin ends as `wake` says.
  RunResult resume(Fiber& fiber, Outcome wake, Budget budget);

  // Translates source for eval() or start(). On failure, `errors` gets the compiler's messages.
  Ref<Routine> compile_eval(const Value& source, std::vector<Diagnostic>& errors) const;

 private:
  std::unique_ptr<Fiber> new_fiber();

  std::unique_ptr<interpreter::RunState> state_;
  std::vector<std::unique_ptr<Fiber>> spare_fibers_;
  Symbol max_depth_option_;
};

}  // namespace mood
