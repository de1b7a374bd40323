#include "vm/tasks/storage/thaw.h"

#include <algorithm>
#include <unordered_map>

#include "db/value/compare.h"
#include "db/value/list.h"
#include "parser/compiler/compiler.h"
#include "parser/syntax/parser.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/environment.h"
#include "vm/tasks/storage/resume_sites.h"

namespace mood {
namespace {

constexpr std::size_t kMinimumDepth = 50;

// A stored frame's variables, found by name.
class StoredVariables {
 public:
  explicit StoredVariables(const StoredFrame& frame) : variables_(frame.variables) {
    for (const StoredVariable& variable : variables_) {
      if (!variable.name.is(Type::Str)) {
        throw ThawError("a variable's name is not a string");
      }
    }
  }

  // The search starts after the last match, since names are mostly asked for in their stored order.
  Value find(std::string_view name) {
    for (std::size_t tried = 0; tried < variables_.size(); ++tried) {
      const StoredVariable& variable = variables_[next_++ % variables_.size()];
      if (Text().equal(variable.name.view(), name)) {
        return variable.value;
      }
    }
    return Value::none();
  }
  Value find(Predefined variable) { return find(predefined_name(variable)); }

  void fill(const Program& program, Value* registers) {
    for (std::size_t index = 0; index < program.variable_count(); ++index) {
      registers[index] = find(program.variable_names[index].view());
    }
    // A task from an older version of the language lacks some of the predefined constants.
    for (VariableId id = 0; id < kPredefinedCount; ++id) {
      const Operand where = program.predefined[id];
      if (where != kNoOperand && register_at(registers, where).is(Type::None)) {
        register_at(registers, where) =
            predefined_constant(static_cast<Predefined>(id), *program.dialect);
      }
    }
  }

 private:
  const std::vector<StoredVariable>& variables_;
  std::size_t next_ = 0;
};

bool is_identical(const Value& left, const Value& right) {
  return left.type() == right.type() && equal(left, right, Text(), Case::Match);
}

// Whether what the compiler assumed about predefined variables holds for the stored frame. It may
// not for a fork from a textdump, whose source lacks the code that came before the fork.
bool fits(const Program& program, const StoredFrame& frame, const CommandContext* inherited) {
  StoredVariables variables(frame);
  for (VariableId id = 0; id < kPredefinedCount; ++id) {
    const auto variable = static_cast<Predefined>(id);
    if (!is_predefined_in(*program.dialect, variable)) {
      continue;  // It is an ordinary variable here, of which the compiler assumes nothing.
    }
    const Value stored = variables.find(variable);
    Value assumed = variable == Predefined::Player ? frame.player : predefined_constant(variable);
    if (inherited != nullptr && (bit(variable) & kContextBits) != 0) {
      assumed = inherited->values[id - static_cast<VariableId>(kFirstOfContext)];
    }
    if (stored.is(Type::None)) {
      if (assumed.is(Type::None) && (program.named_predefined & bit(variable)) != 0) {
        return false;
      }
    } else if (!assumed.is(Type::None) && (program.assigned_predefined & bit(variable)) == 0 &&
               !is_identical(stored, assumed)) {
      return false;
    }
  }
  return true;
}

std::uint32_t vector_of(const Program& program, const StoredFrame& frame) {
  if (!frame.fork) {
    return 0;
  }
  const auto found = std::find_if(program.vectors.begin() + 1, program.vectors.end(),
                                  [&](const Vector& body) { return body.fork_site == frame.fork; });
  if (found == program.vectors.end()) {
    throw ThawError("its source has no such fork");
  }
  return static_cast<std::uint32_t>(found - program.vectors.begin());
}

void restore_operand(Frame& frame, const PendingOperand& pending, Value value) {
  if (pending.count > 0 && value.is(Type::List)) {
    const std::span<const Value> items = value.as_list().items();
    if (items.size() < pending.count) {
      throw ThawError("a list that it was building is too short");
    }
    std::ranges::copy(items.last(pending.count), &register_at(frame.registers, pending.items));
    value = list_copying(items.first(items.size() - pending.count));
  }
  // An operand that is a constant already has its value. So has one that is a variable, unless the
  // task came from a server that moves a variable's value to its stack at the last use.
  const auto variables = static_cast<Operand>(frame.routine->program.variable_count());
  if (pending.where >= variables * kOperandSize ||
      (pending.where >= 0 && register_at(frame.registers, pending.where).is(Type::None))) {
    register_at(frame.registers, pending.where) = std::move(value);
  }
}

void restore_position(Frame& frame, const StoredFrame& stored) {
  const Program& program = frame.routine->program;
  const auto site = std::ranges::find(program.resume_sites, stored.resume, resume_point);
  if (site == program.resume_sites.end() ||
      vector_holding(program, site->instruction) != vector_of(program, stored)) {
    throw ThawError("its source has no such resume point");
  }
  frame.pc = &program.code[site->instruction];
  const std::vector<const PendingOperand*> pending = pending_at(program, *site);
  if (pending.size() != stored.operands.size()) {
    throw ThawError("it has " + std::to_string(stored.operands.size()) +
                    " operands where its resume point needs " + std::to_string(pending.size()));
  }
  for (std::size_t index = 0; index < pending.size(); ++index) {
    restore_operand(frame, *pending[index], stored.operands[index]);
  }
}

}  // namespace

struct Thawer::State {
  struct Compiled {
    Ref<Routine> routine;
    bool open_environment;
  };

  Ref<Routine> compile(const StoredFrame& frame, bool open_environment) {
    std::vector<Compiled>& candidates = compiled[world.text().hash(frame.source.as_str())];
    for (const auto& [routine, open] : candidates) {
      if (open == open_environment && routine->debug == frame.debug &&
          routine->first_line == frame.first_line && is_identical(routine->source, frame.source) &&
          is_identical(routine->verb_names, frame.verb_names)) {
        return routine;
      }
    }
    RoutineOptions options{.verb_names = frame.verb_names,
                           .first_line = frame.first_line,
                           .debug = frame.debug,
                           .open_environment = open_environment};
    std::vector<Diagnostic> errors;
    Ref<Routine> routine = make_routine(frame.source, options, world.text(), builtins, errors);
    // The task may be from before a change of dialect, with code that only the former one accepts.
    for (const Dialect* dialect : all_dialects()) {
      if (!routine && dialect != &builtins.dialect()) {
        options.written_in = dialect;
        std::vector<Diagnostic> ignored;
        routine = make_routine(frame.source, options, world.text(), builtins, ignored);
      }
    }
    if (!routine) {
      throw ThawError("its source does not compile: " + errors.front().explained());
    }
    candidates.push_back({routine, open_environment});
    return routine;
  }

  // `inherited` is null for a root frame, whose own variables make the context.
  Activation activation(const StoredFrame& frame, const CommandContext* inherited) {
    if (!frame.source.is(Type::Str) || !frame.verb.is(Type::Str) ||
        !frame.verb_names.is(Type::Str)) {
      throw ThawError("its source or its verb's name is not a string");
    }
    Ref<Routine> routine = compile(frame, false);
    if (!fits(routine->program, frame, inherited)) {
      routine = compile(frame, true);
    }
    return {routine,        frame.self,   frame.definer,   frame.verb,
            frame.receiver, frame.player, frame.programmer};
  }

  // The context of a root frame. Tasks stored one after another mostly came from one command, so
  // the last context is shared if it is the same.
  Ref<CommandContext> context(const StoredFrame& frame) {
    StoredVariables variables(frame);
    std::array<Value, CommandContext::kCount> values;
    for (std::size_t index = 0; index < values.size(); ++index) {
      values[index] = variables.find(context_variable(index));
      if (values[index].is(Type::None)) {
        values[index] = empty_context->values[index];
      }
    }
    if (!last_context || !std::ranges::equal(values, last_context->values, is_identical)) {
      last_context = make_ref<CommandContext>();
      last_context->values = values;
    }
    return last_context;
  }

  void push(Fiber& fiber, const StoredFrame& stored) {
    const bool is_eval = stored.definer.is(Type::Obj) && stored.definer.as_obj() == kNothing;
    const Ref<CommandContext> inherited =
        fiber.depth() == 0 ? Ref<CommandContext>() : inherited_context(fiber, empty_context);
    const Activation thawed =
        activation(stored, inherited && is_eval ? empty_context.get() : inherited.get());
    fiber.reserve(thawed.routine->program.register_count);
    Frame& frame = fiber.push(thawed);
    StoredVariables(stored).fill(frame.routine->program, frame.registers);
    restore_position(frame, stored);
    frame.threaded = stored.threaded;
    if (stored.continuation) {
      const Builtin* builtin = builtins.find(stored.continuation->builtin);
      if (builtin == nullptr || builtin->resume == nullptr) {
        throw ThawError("it was called by " + stored.continuation->builtin +
                        "(), which calls no verbs");
      }
      frame.continuation = std::make_unique<Continuation>(
          Continuation{builtin, {stored.continuation->step, stored.continuation->state}});
    }
  }

  World& world;
  const BuiltinTable& builtins;
  std::unordered_map<std::uint32_t, std::vector<Compiled>> compiled;
  Ref<CommandContext> empty_context = make_ref<CommandContext>();
  Ref<CommandContext> last_context;
  Ref<ForkOrigin> last_fork;
};

Thawer::Thawer(World& world, const BuiltinTable& builtins) : state_(new State{world, builtins}) {}

Thawer::~Thawer() = default;

void Thawer::forget_sources() {
  state_ = std::make_unique<State>(State{state_->world, state_->builtins});
}

std::unique_ptr<Fiber> Thawer::fiber(const StoredTask& task) {
  if (task.frames.empty()) {
    throw ThawError("it has no frames");
  }
  auto fiber = std::make_unique<Fiber>();
  fiber->context = state_->context(task.frames.front());
  fiber->root_caller = StoredVariables(task.frames.front()).find(Predefined::Caller);
  fiber->max_depth = std::max(static_cast<std::size_t>(std::max(task.max_depth, 0)), kMinimumDepth);
  for (const StoredFrame& frame : task.frames) {
    state_->push(*fiber, frame);
  }
  fiber->shrink();
  return fiber;
}

Closure::Pointer Thawer::closure(const StoredFrame& frame) {
  const Activation activation = state_->activation(frame, nullptr);
  const Program& program = activation.routine->program;
  std::vector<Value> variables(program.variable_count());
  StoredVariables(frame).fill(program, variables.data());
  ForkOrigin::update(state_->last_fork, activation, state_->context(frame),
                     vector_of(program, frame));
  return Closure::make(state_->last_fork, variables);
}

}  // namespace mood
