// A stored value or task: it is refused as damaged, or it is stored again unchanged, and thaws.
#include <optional>

#include "db/store/codec/task_codec.h"
#include "db/value/print.h"
#include "tests/fuzz/encodings.h"
#include "tests/fuzz/target.h"
#include "tests/fuzz/world_checks.h"

namespace mood::fuzz {
namespace {

struct Decoded {
  Value value;
  std::optional<StoredTask> task;
};

Decoded decode(std::string_view bytes, ValueDecoder& decoder) {
  ByteReader in(bytes);
  ValueDecoder::read_version(in);
  Decoded decoded{decoder.read(in, {})};
  if (in.remaining() > 0 && decoded.value.is(Type::List)) {
    decode_task_body(bytes.substr(bytes.size() - in.remaining()), {decoded.value.as_list().items()},
                     decoder, decoded.task.emplace());
  }
  return decoded;
}

// A few bytes can stand for a value of any size, so a long one is known by its start and weight.
std::string describe(std::initializer_list<Value> values) {
  constexpr std::size_t kLongest = 2048;
  std::string text;
  for (const Value& value : values) {
    std::string literal;
    append_literal(literal, value, kLongest);
    // Invalid anonymous objects have no order among themselves as keys.
    text += literal.substr(0, literal.find("*anonymous* ->"));
    text += " of weight " + std::to_string(value.weight()) + "\n";
  }
  return text;
}

std::string describe(const StoredFrame& frame) {
  std::string text =
      describe({frame.source, frame.first_line, frame.fork ? Int{*frame.fork} : Int{-1},
                static_cast<Int>(frame.resume.kind), Int{frame.resume.ordinal}, frame.self,
                frame.definer, frame.verb, frame.verb_names, frame.receiver, frame.player,
                frame.programmer, Value::boolean(frame.debug), Value::boolean(frame.threaded)});
  for (const StoredVariable& variable : frame.variables) {
    text += describe({variable.name, variable.value});
  }
  for (const Value& operand : frame.operands) {
    text += describe({operand});
  }
  if (const auto& continuation = frame.continuation) {
    text += describe({continuation->builtin, continuation->step, continuation->state});
  }
  return text;
}

std::string describe(const StoredTask& task) {
  std::string text = describe(
      {task.wake_value, task.waiting_for, task.local, task.max_depth, task.details, task.notes});
  for (const StoredFrame& frame : task.frames) {
    text += describe(frame);
  }
  return text;
}

}  // namespace

void check(std::string_view input) {
  const StringMode mode = input.size() % 2 == 0 ? StringMode::Bytes : StringMode::Utf8;
  ValueDecoder decoder(Text(mode), nullptr);
  Decoded first;
  try {
    first = decode(input, decoder);
  } catch (const DamagedData&) {
    return;
  }
  // With no nodes to keep it in, a part is written out each time that it occurs.
  constexpr std::size_t kHeaviest = std::size_t{1} << 20;
  if (first.value.weight() > kHeaviest ||
      (first.task && task_as_list(*first.task).weight() > kHeaviest)) {
    return;
  }
  require_same(describe({first.value}), describe({decode(stored_form(first.value), decoder).value}),
               "a value is decoded as it was encoded");
  if (!first.task) {
    return;
  }
  StoredTask& task = *first.task;
  require_same(describe(task), describe(decode(stored_form(task), decoder).task.value()),
               "a task is decoded as it was encoded");
  World world(mode);
  for (const auto state : {StoredTask::State::Forked, StoredTask::State::Suspended}) {
    task.state = state;
    check_thawing(world, {&task, 1});
  }
}

}  // namespace mood::fuzz
