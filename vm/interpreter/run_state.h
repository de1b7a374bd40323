// What the dispatch loop and its slow paths work on while a fiber runs.
//
// A *slow path* is a function that handles whatever an instruction's fast path in dispatch.cpp does
// not. Each lies in the file of its subject, takes the RunState, and returns a Flow.
#pragma once

#include <array>
#include <cstdint>

#include "db/dialect/differences.h"
#include "db/value/map.h"
#include "parser/bytecode/opcodes.h"
#include "vm/interpreter/interpreter.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/environment.h"
#include "vm/runtime/run_context.h"
#include "vm/runtime/server_options.h"

namespace mood::interpreter {

// What the dispatch loop does after a slow path.
enum class Flow : std::uint8_t {
  Next,    // Goes on with the next instruction.
  Reload,  // Goes on at the top frame's `pc`, which may be another frame's.
  Stop,    // The run is over.
};

// A verb that has been found, and is about to be called.
struct Callee {
  FoundVerb found;
  ObjId receiver = kNothing;  // As in Activation.
  Value self;
  Value name;
};

// A call that a builtin has asked for, which is made once the builtin has returned.
struct PendingCall {
  Callee callee;
  Ref<Routine> eval;  // If set, this code runs in place of the callee's verb.
  Value args;
  Step next;
  const Builtin* builtin = nullptr;  // The builtin that is continued at `next`.
  bool threaded = true;
};

struct RunState final : RunContext {
  RunState(World& its_world, ServerOptions& its_options, const BuiltinTable& its_builtins,
           const Clock& clock, Log& its_log, TaskHost& its_host);

  Error prepare_verb(const Value& receiver, Value name, Value args, Step next) override;
  Error prepare_eval(Routine& routine, Step next) override;
  Result prepare_pass(Value args) override;
  Result invoke(const Builtin& builtin, std::span<Value> args) override;

  // An operand of the top frame. A source is only read and may be a constant; a target is a
  // register.
  const Value& source(Operand operand) const { return operand_at(frame(), operand); }
  Value& target(Operand operand) const { return register_at(frame().registers, operand); }
  // The operand's value. It is moved out if the instruction *uses it up*, which means that it is a
  // temporary that no later instruction reads. Otherwise it is copied.
  Value take(Operand operand, bool used_up) const {
    if (used_up) {
      return std::move(target(operand));
    }
    return source(operand);
  }
  // Lets go of the temporaries that no later instruction reads.
  void use_up(const Instruction& instruction) const {
    if ((instruction.flags & kUsesUpB) != 0) {
      target(instruction.b).drop();
    }
    if ((instruction.flags & kUsesUpC) != 0) {
      target(instruction.c).drop();
    }
  }
  // Ends an instruction by putting its result in operand a.
  Flow produce(const Instruction& instruction, Value value) const {
    use_up(instruction);
    target(instruction.a) = std::move(value);
    return Flow::Next;
  }
  // These two end an instruction by jumping: go_to() to an index in the code, and jump() by the
  // byte offset in operand a.
  Flow go_to(std::uint32_t index) const {
    frame().pc = frame().routine->program.code.data() + index;
    return Flow::Reload;
  }
  Flow jump(const Instruction& instruction) const {
    frame().pc = &instruction + instruction.a / static_cast<std::int32_t>(sizeof(Instruction));
    return Flow::Reload;
  }
  void drop_temporaries(Operand first, Operand end) const {
    for (Operand operand = first; operand < end; operand += kOperandSize) {
      target(operand).drop();
    }
  }
  // The bytes as a string value. A string of one byte needs no allocation.
  Value character(std::string_view bytes) const {
    return bytes.size() == 1 ? characters[static_cast<unsigned char>(bytes[0])] : Value(bytes);
  }
  // Whether the value may be a map's key, in this world's dialect.
  bool is_key(const Value& value) const {
    return is_map_key(value) && (!value.is(Type::Anon) || dialect.has_anonymous_keys);
  }
  bool is_too_deep() const { return fiber->depth() >= fiber->max_depth; }

  Log& log;
  RunResult result;  // Set by whatever answers Flow::Stop.
  PendingCall pending;

  // The rest are kept only to save allocations.
  Value empty_list = Value::list_of();
  Ref<CommandContext> empty_context = make_ref<CommandContext>();
  Ref<ForkOrigin> last_fork;  // The origin of this run's latest fork, for the next to share.
  Value last_traceback;
  std::array<Value, 256> characters;  // The strings of one byte.
};

}  // namespace mood::interpreter
