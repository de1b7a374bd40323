#include "vm/runtime/fiber.h"
#include "db/value/allocation.h"

#include <algorithm>
#include <memory>
#include <new>

namespace mood {
namespace {

constexpr std::size_t kFirstFrames = 2;
constexpr std::size_t kFirstRegisters = 16;

template <typename T>
T* allocate(std::size_t count) {
  return static_cast<T*>(::operator new(count * sizeof(T)));
}

bool is_same_holder(const Value& left, const Value& right) {
  return left.is(Type::Obj) ? right.is(Type::Obj) && left.as_obj() == right.as_obj()
                            : left.shares(right);
}

bool is_same_call(const Activation& left, const Activation& right) {
  return left.routine.get() == right.routine.get() && left.receiver == right.receiver &&
         left.player == right.player && left.programmer == right.programmer &&
         is_same_holder(left.self, right.self) && is_same_holder(left.definer, right.definer) &&
         left.verb.shares(right.verb);
}

}  // namespace

CommandContext::CommandContext(Value argstr) {
  const Value empty = "";
  values = {std::move(argstr), kNothing, empty, empty, kNothing, empty};
}

Fiber::~Fiber() {
  clear();
  ::operator delete(frames_);
  ::operator delete(registers_);
}

void Fiber::clear() {
  while (end_ != frames_) {
    pop();
  }
  context = {};
  root_caller = 0;
}

std::size_t Fiber::memory_bytes() const {
  return sizeof(Fiber) + static_cast<std::size_t>(frames_limit_ - frames_) * sizeof(Frame) +
         static_cast<std::size_t>(registers_limit_ - registers_) * sizeof(Value);
}

void Fiber::grow(std::size_t register_count) {
  const auto frame_capacity = static_cast<std::size_t>(frames_limit_ - frames_);
  const auto register_capacity = static_cast<std::size_t>(registers_limit_ - registers_);
  const std::size_t needed = static_cast<std::size_t>(free_ - registers_) + register_count;
  expect_block(needed * sizeof(Value));
  reallocate(end_ == frames_limit_ ? std::max(2 * frame_capacity, kFirstFrames) : frame_capacity,
             needed > register_capacity ? std::max({needed, 2 * register_capacity, kFirstRegisters})
                                        : register_capacity);
}

void Fiber::shrink() {
  // Shrinking makes a copy, which for a huge fiber could take more memory than there is.
  constexpr std::size_t kMostRegistersCopied = 65'536;
  const auto used = static_cast<std::size_t>(free_ - registers_);
  if ((end_ != frames_limit_ || free_ != registers_limit_) && used <= kMostRegistersCopied) {
    reallocate(depth(), used);
  }
}

void Fiber::reallocate(std::size_t frame_capacity, std::size_t register_capacity) {
  auto* new_frames = allocate<Frame>(frame_capacity);
  auto* new_registers = allocate<Value>(register_capacity);
  // A moved-from frame or value holds nothing, so the old ones need no destructor.
  Value* new_free = std::uninitialized_move(registers_, free_, new_registers);
  std::uninitialized_default_construct(new_free, new_registers + register_capacity);
  Frame* new_end = std::uninitialized_move(frames_, end_, new_frames);
  for (Frame& frame : std::span(new_frames, new_end)) {
    frame.registers = new_registers + (frame.registers - registers_);
  }
  ::operator delete(frames_);
  ::operator delete(registers_);
  frames_ = new_frames;
  end_ = new_end;
  frames_limit_ = new_frames + frame_capacity;
  registers_ = new_registers;
  free_ = new_free;
  registers_limit_ = new_registers + register_capacity;
}

void ForkOrigin::update(Ref<ForkOrigin>& origin, const Activation& activation,
                        Ref<CommandContext> context, std::uint32_t vector) {
  if (!origin || origin->vector != vector || origin->context.get() != context.get() ||
      !is_same_call(*origin, activation)) {
    origin = Ref(new ForkOrigin{activation, std::move(context), vector});
  }
}

Closure::Pointer Closure::make(Ref<ForkOrigin> origin, std::span<const Value> variables) {
  void* memory = ::operator new(sizeof(Closure) + variables.size_bytes());
  auto* closure = new (memory) Closure(std::move(origin));
  std::uninitialized_copy(variables.begin(), variables.end(), closure->variables().data());
  return Pointer(closure);
}

void Closure::Deleter::operator()(Closure* closure) const noexcept {
  std::ranges::destroy(closure->variables());
  closure->~Closure();
  ::operator delete(closure);
}

std::span<Value> Closure::variables() const {
  return {reinterpret_cast<Value*>(const_cast<Closure*>(this) + 1),
          origin_->routine->program.variable_count()};
}

int Closure::line() const {
  const Routine& routine = *origin_->routine;
  return routine.first_line - 1 + routine.program.vectors[origin_->vector].line;
}

std::size_t Closure::memory_bytes() const {
  return sizeof(ForkOrigin) + sizeof(Closure) + variables().size_bytes();
}

}  // namespace mood
