#include "vm/interpreter/interpreter.h"

#include <algorithm>
#include <new>

#include "parser/syntax/parser.h"
#include "vm/interpreter/frame_entry.h"
#include "vm/interpreter/run.h"

namespace mood {
namespace {

constexpr Int kDefaultMaxDepth = 50;
constexpr std::size_t kMaxSpareFibers = 16;
constexpr std::size_t kMaxSpareFiberBytes = 65'536;

// Compiles the verb with which a task begins. If there is no memory for that, it gives a routine
// that says so, and the next call of the verb tries again.
Ref<Routine> compile_first_verb(const RunContext& context, const Verb& verb) {
  try {
    const RefusalScope scope(Refusable::Anything);
    return Ref<Routine>(&compile_verb(verb, context.text, context.builtins));
  } catch (const std::bad_alloc&) {
    std::vector<Diagnostic> errors;
    return make_routine("raise(E_QUOTA, \"Not enough memory to compile this verb\");",
                        {.verb_names = verb.names}, context.text, context.builtins, errors);
  }
}

}  // namespace

Interpreter::Interpreter(World& world, ServerOptions& options, const BuiltinTable& builtins,
                         const Clock& clock, Log& log, TaskHost& host)
    : state_(std::make_unique<interpreter::RunState>(world, options, builtins, clock, log, host)),
      max_depth_option_(world.symbols().intern("max_stack_depth")) {}

Interpreter::~Interpreter() = default;

std::unique_ptr<Fiber> Interpreter::new_fiber() {
  std::unique_ptr<Fiber> fiber;
  if (spare_fibers_.empty()) {
    fiber = std::make_unique<Fiber>();
  } else {
    fiber = std::move(spare_fibers_.back());
    spare_fibers_.pop_back();
  }
  const Int depth = state_->options.integer(max_depth_option_, kDefaultMaxDepth);
  fiber->max_depth = static_cast<std::size_t>(std::max(depth, kDefaultMaxDepth));
  return fiber;
}

void Interpreter::retire(std::unique_ptr<Fiber> fiber) {
  fiber->clear();
  if (spare_fibers_.size() < kMaxSpareFibers && fiber->memory_bytes() <= kMaxSpareFiberBytes) {
    spare_fibers_.push_back(std::move(fiber));
  }
}

std::unique_ptr<Fiber> Interpreter::start(Invocation invocation) {
  std::unique_ptr<Fiber> fiber = new_fiber();
  if (invocation.context) {
    fiber->context = std::move(invocation.context);
  } else {
    fiber->context = state_->empty_context;
  }
  fiber->root_caller = std::move(invocation.caller);
  ObjId receiver = invocation.self.is(Type::Obj) ? invocation.self.as_obj() : kNothing;
  if (invocation.self.is(Type::Waif)) {
    receiver = invocation.self.as_waif().class_id;
  }
  const Verb& verb = *invocation.target.verb;
  interpreter::enter_frame(
      *fiber,
      verb.compiled ? routine_of(verb, state_->text, state_->builtins)
                    : *compile_first_verb(*state_, verb),
      {invocation.target, receiver, std::move(invocation.self), std::move(invocation.verb)},
      verb.owner, invocation.player, std::move(invocation.args));
  return fiber;
}

std::unique_ptr<Fiber> Interpreter::start(Closure::Pointer body) {
  std::unique_ptr<Fiber> fiber = new_fiber();
  const ForkOrigin& origin = body->origin();
  fiber->context = origin.context;
  fiber->root_caller = Value::none();
  const std::span<Value> variables = body->variables();
  const Program& program = origin.routine->program;
  std::ranges::move(variables, fiber->reserve(program.register_count));
  Frame& frame = fiber->push(static_cast<const Activation&>(origin));
  frame.pc = &program.code[program.vectors[origin.vector].entry];
  return fiber;
}

std::unique_ptr<Fiber> Interpreter::start(const Ref<Routine>& routine, ObjId programmer,
                                          ObjId player) {
  std::unique_ptr<Fiber> fiber = new_fiber();
  fiber->context = state_->empty_context;
  fiber->root_caller = kNothing;
  interpreter::enter_frame(*fiber, *routine, {.self = kNothing, .name = ""}, programmer, player,
                           Value::list_of());
  return fiber;
}

RunResult Interpreter::run(Fiber& fiber, Budget budget) {
  return run_fiber(*state_, fiber, budget, nullptr);
}

RunResult Interpreter::resume(Fiber& fiber, Outcome wake, Budget budget) {
  return run_fiber(*state_, fiber, budget, &wake);
}

Microseconds Interpreter::time_used() const {
  return state_->meter.time_used();
}

Ref<Routine> Interpreter::compile_eval(const Value& source, std::vector<Diagnostic>& errors) const {
  return make_eval_routine(source, state_->text, state_->builtins, errors);
}

}  // namespace mood
