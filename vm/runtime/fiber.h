// The state of one task's MOO code: a stack of frames, or a fork's body that has yet to begin.
//
// This folder holds what the interpreter, the scheduler and the builtins share. A *routine* is
// compiled code linked to one world (routine.h). An *activation* says which routine is running, on
// which object, and with whose permissions. A *frame* is one call in progress: an activation, the
// instruction that it has reached, and its registers, which hold its variables and temporaries. A
// *fiber* is a task's frames and registers. MOO calls never use the C++ stack, so a waiting task
// needs only its fiber. A forked task that has not begun has no fiber, but a smaller *closure*: the
// fork's body and a copy of the variables.
//
// A builtin is declared in builtin_table.h, and sees its task through a Call (call.h). To call a
// verb, as move() does, a builtin returns to the interpreter with a *step*: a number that says
// where the builtin is to go on, and a MOO value for its state. The verb's frame keeps the builtin
// and the step as its *continuation*, which is run when the verb returns. An *outcome* is a value
// to return or an error to raise (outcome.h), such as a waiting builtin ends with when its task
// wakes.
//
// run_context.h and task_host.h are the interfaces through which this folder reaches the
// interpreter and the scheduler. meter.h counts ticks, environment.h works out predefined
// variables, traceback.h describes frames, and server_options.h reads the world's settings.
// memory_guard.h and size_limits.h bound the memory that a run takes, and the values that it makes.
#pragma once

#include <array>
#include <memory>
#include <span>

#include "db/value/ref.h"
#include "db/value/value.h"
#include "vm/runtime/call.h"
#include "vm/runtime/routine.h"

namespace mood {

// What the command parser found in a typed line. Each verb inherits these variables from its
// caller.
struct CommandContext : Shared {
  static constexpr std::size_t kCount = 6;

  // Makes a context with no direct object, preposition or indirect object.
  explicit CommandContext(Value argstr = "");

  // argstr, dobj, dobjstr, prepstr, iobj and iobjstr, in that order.
  std::array<Value, kCount> values;
};

// Which verb is running, and for whom.
struct Activation {
  Ref<Routine> routine;
  Value self;                 // `this`
  Value definer;              // The object that holds the verb.
  Value verb;                 // The name that it was called by; for a waif, with its prefix.
  ObjId receiver = kNothing;  // Where lookup began: `this`, a waif's class or a prototype.
  ObjId player = kNothing;
  ObjId programmer = kNothing;  // Whose permissions the verb has.
};

// The builtin that called a frame's verb, and where that builtin goes on when the verb returns.
struct Continuation {
  const Builtin* builtin = nullptr;
  Step step;
};

struct Frame : Activation {
  // The instruction that is running or waiting. The interpreter saves it before any slow path.
  const Instruction* pc = nullptr;
  Value* registers = nullptr;
  std::unique_ptr<Continuation> continuation;  // Null unless a builtin goes on after this frame.
  bool threaded = true;                        // What set_thread_mode() sets.
  bool watched = false;  // If so, TaskHost::watched_frame_ended() is called when the frame ends.
};

// Frames and registers move when the fiber grows or shrinks, so a pointer to one does not outlast
// reserve() or shrink(). The registers above the top frame hold no block, so they can be
// overwritten without being released.
class Fiber {
 public:
  Fiber() = default;
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;
  ~Fiber();

  // Outermost first.
  std::span<Frame> frames() const { return {frames_, end_}; }
  std::size_t depth() const { return static_cast<std::size_t>(end_ - frames_); }
  Frame& root() const { return *frames_; }
  Frame& top() const { return end_[-1]; }
  // The registers of all the frames.
  std::span<const Value> registers() const { return {registers_, free_}; }
  std::size_t memory_bytes() const;

  // Makes room for one more frame with `count` registers, and returns the first of them.
  Value* reserve(std::size_t count) {
    if (end_ == frames_limit_ || free_ + count > registers_limit_) [[unlikely]] {
      grow(count);
    }
    return free_;
  }
  // Pushes a frame whose Activation is made of `fields`. Call reserve() first. The new frame's
  // registers are not initialised here: they keep whatever has been put in them.
  template <typename... Fields>
  [[gnu::always_inline]] Frame& push(Fields&&... fields) {
    auto* frame = new (end_++) Frame{{std::forward<Fields>(fields)...}};
    frame->registers = free_;
    free_ += frame->routine->program.register_count;
    return *frame;
  }
  [[gnu::always_inline]] void pop() {
    Frame& frame = *--end_;
    for (Value* value = frame.registers; value != free_; ++value) {
      value->drop();
    }
    free_ = frame.registers;
    frame.~Frame();
  }
  void clear();
  // Gives back memory that the frames do not use, before a long wait.
  void shrink();

  Ref<CommandContext> context;  // The context that the root frame began with.
  Value root_caller;            // The root frame's `caller`; Type::None when a fork begins.
  std::size_t max_depth = 0;    // A call that would need more frames than this raises E_MAXREC.

 private:
  void grow(std::size_t register_count);
  void reallocate(std::size_t frame_capacity, std::size_t register_capacity);

  Frame* frames_ = nullptr;
  Frame* end_ = nullptr;
  Frame* frames_limit_ = nullptr;
  Value* registers_ = nullptr;
  Value* free_ = nullptr;  // The first register above the top frame.
  Value* registers_limit_ = nullptr;
};

// Which fork statement ran, and in which call. The forks that a loop makes share one origin.
struct ForkOrigin : Activation {
  // Points `origin` at a new ForkOrigin for this fork, unless the one that it holds is the same.
  static void update(Ref<ForkOrigin>& origin, const Activation& activation,
                     Ref<CommandContext> context, std::uint32_t vector);

  Ref<CommandContext> context;
  std::uint32_t vector = 0;  // The fork's body, as an index into Program::vectors.
  mutable std::uint32_t refs = 0;
};

// A forked task before it begins. It is one allocation: the variables lie just after the Closure.
class Closure {
 public:
  struct Deleter {
    void operator()(Closure* closure) const noexcept;
  };
  using Pointer = std::unique_ptr<Closure, Deleter>;

  // `variables` must have one value for each of the routine's variables.
  static Pointer make(Ref<ForkOrigin> origin, std::span<const Value> variables);

  const ForkOrigin& origin() const { return *origin_; }
  std::span<Value> variables() const;
  // The line on which the body begins.
  int line() const;
  std::size_t memory_bytes() const;

 private:
  explicit Closure(Ref<ForkOrigin> origin) : origin_(std::move(origin)) {}

  Ref<ForkOrigin> origin_;
};

}  // namespace mood
