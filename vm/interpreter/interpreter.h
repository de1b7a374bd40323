// Runs fibers. It knows nothing of queues or connections, and asks a TaskHost for what it needs.
//
// A *run* executes one fiber's bytecode until the task ends or waits. The dispatch loop
// (dispatch.cpp) holds only each instruction's *fast path*: its common case, such as adding two
// integers, done inline. For every other case, errors included, it calls a *slow path*: a named
// function that takes the RunState (run_state.h) and says where to go on. Slow paths are filed by
// subject, in operators.h, indexing.h, collections.h, property_access.h, verb_calls.h,
// builtin_calls.h, unwinding.h (errors, returns and `finally`) and run.h (limits and `fork`).
//
// A *tick* is MOO's unit of work. Each instruction costs the ticks of the LambdaMOO opcodes that it
// stands for, and a run that uses up its Budget of ticks or time is aborted. A *batch* is the ticks
// between two looks at the clock and at memory (vm/runtime/meter.h).
//
// An *inline cache* belongs to one place in the code that names a property or a verb, and remembers
// what the last lookup there found. The answer holds for any object whose shape has the same stamp
// (db/objects/object.h), so most lookups need no search. The caches lie in the Routine, and
// property_cache.h reads those for properties.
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

// The verb call with which a task begins.
struct Invocation {
  FoundVerb target;
  Value self;
  Value verb;
  Value args;
  ObjId player = kNothing;
  Value caller = kNothing;      // For a typed command, the player.
  Ref<CommandContext> context;  // Null for an empty one.
};

// The ticks and the time that one run may use.
struct Budget {
  Int ticks = 0;
  Microseconds time = 0;
};

struct RunResult {
  enum class Kind : std::uint8_t {
    Returned,   // `value` is the result.
    Suspended,  // A builtin made the task wait. Only in this case does the fiber keep its frames.
    Uncaught,   // `value` is $handle_uncaught_error's {code, message, value, traceback, lines}.
    Aborted,    // For an exhausted limit, `value` is {resource, traceback, lines}.
  };

  Kind kind = Kind::Returned;
  AbortReason reason = AbortReason::Killed;  // Meaningful only for Kind::Aborted.
  Value value;
  Int ticks_used = 0;
  bool needs_rollback = false;  // The task was aborted with work half done, or to win back memory.
};

// One fiber runs at a time, and a builtin never starts another: runs do not nest.
class Interpreter {
 public:
  Interpreter(World& world, ServerOptions& options, const BuiltinTable& builtins,
              const Clock& clock, Log& log, TaskHost& host);
  ~Interpreter();

  // Each makes a fiber that is ready for run(). None of them runs any code.
  std::unique_ptr<Fiber> start(Invocation invocation);
  std::unique_ptr<Fiber> start(Closure::Pointer body);
  // For code that belongs to no verb, as eval() runs it.
  std::unique_ptr<Fiber> start(const Ref<Routine>& routine, ObjId programmer, ObjId player);
  // Keeps a finished fiber's memory for the next task.
  void retire(std::unique_ptr<Fiber> fiber);

  RunResult run(Fiber& fiber, Budget budget);
  // Continues a suspended fiber. The builtin that it waits in returns or raises `wake`.
  RunResult resume(Fiber& fiber, Outcome wake, Budget budget);
  // The work time since the latest run began.
  Microseconds time_used() const;

  // Translates source for eval() or start(). On failure, `errors` gets the compiler's messages.
  Ref<Routine> compile_eval(const Value& source, std::vector<Diagnostic>& errors) const;

 private:
  std::unique_ptr<Fiber> new_fiber();

  std::unique_ptr<interpreter::RunState> state_;
  std::vector<std::unique_ptr<Fiber>> spare_fibers_;
  Symbol max_depth_option_;
};

}  // namespace mood
