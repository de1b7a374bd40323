// The state of one task's MOO code: a stack of frames, or a fork's body that has yet to begin.
#pragma once

#include <array>
#include <memory>
#include <span>

#include "db/value/ref.h"
#include "db/value/value.h"
#include "vm/runtime/call.h"
#include "vm/runtime/routine.h"

namespace mood {

// What the command parser found. Each verb inherits these from its caller.
struct CommandContext : Shared {
  static constexpr std::size_t kCount = 6;

  // With no direct object, preposition or indirect object.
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
  ObjId programmer = kNothing;
};

// The builtin that called a frame's verb.
struct Continuation {
  const Builtin* builtin = nullptr;
  Step step;
};

struct Frame : Activation {
  // The instruction that is running or waiting. The interpreter saves it before any slow path.
  const Instruction* pc = nullptr;
  Value* registers = nullptr;
  std::unique_ptr<Continuation> continuation;
  bool threaded = true;  // What set_thread_mode() sets.
  bool watched = false;  // Its end is reported to TaskHost::watched_frame_ended().
};

// Frames and registers move when the fiber grows. Registers above the top frame hold no block.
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
  std::size_t memory_bytes() const;

  // Makes room for one more frame with `count` registers, and returns the first of them.
  Value* reserve(std::size_t count) {
    if (end_ == frames_limit_ || free_ + count > registers_limit_) [[unlikely]] {
      grow(count);
    }
    return free_;
  }
  // After reserve(). The new frame's registers are as reserve() left them.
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

  Ref<CommandContext> context;
  Value root_caller;
  std::size_t max_depth = 0;

 private:
  void grow(std::size_t register_count);
  void reallocate(std::size_t frame_capacity, std::size_t register_capacity);

  Frame* frames_ = nullptr;
  Frame* end_ = nullptr;
  Frame* frames_limit_ = nullptr;
  Value* registers_ = nullptr;
  Value* free_ = nullptr;
  Value* registers_limit_ = nullptr;
};

// Which fork statement ran, in which call. The forks that a loop makes share one.
struct ForkOrigin : Activation {
  // Makes `origin` describe this fork, unless it does already.
  static void update(Ref<ForkOrigin>& origin, const Activation& activation,
                     Ref<CommandContext> context, std::uint32_t vector);

  Ref<CommandContext> context;
  std::uint32_t vector = 0;  // An index into the program's vectors.
  mutable std::uint32_t refs = 0;
};

// A forked task before it begins, in one allocation: its variables follow it.
class Closure {
 public:
  struct Deleter {
    void operator()(Closure* closure) const noexcept;
  };
  using Pointer = std::unique_ptr<Closure, Deleter>;

  // `variables` has one value for each of the routine's.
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
