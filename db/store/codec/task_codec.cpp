#include "db/store/codec/task_codec.h"

#include <limits>

#include "db/store/codec/value_encoder.h"
#include "db/value/binary.h"
#include "db/value/list.h"

namespace mood {
namespace {

enum FrameFlag : std::uint8_t { kDebug = 1, kThreaded = 2, kInFork = 4, kContinued = 8 };

class BodyEncoder {
 public:
  BodyEncoder(ByteWriter& out, BodyValues& values) : out_(out), values_(values) {}

  void put_task(const StoredTask& task) {
    out_.byte(kEncodingVersion);
    put(task.wake_value);
    out_.text(task.waiting_for);
    put(task.local);
    out_.integer(task.max_depth);
    put(task.details);
    put(task.notes);
    out_.count(task.frames.size());
    for (const StoredFrame& frame : task.frames) {
      put_place(frame);
      put_contents(frame);
      put_call(frame);
    }
  }

 private:
  void put_place(const StoredFrame& frame) {
    out_.byte((frame.debug ? kDebug : 0) | (frame.threaded ? kThreaded : 0) |
              (frame.fork ? kInFork : 0) | (frame.continuation ? kContinued : 0));
    values_.put_source(frame);
    out_.integer(frame.first_line);
    if (frame.fork) {
      out_.count(*frame.fork);
    }
    out_.count(static_cast<std::uint64_t>(frame.resume.kind));
    out_.count(frame.resume.ordinal);
  }

  void put_contents(const StoredFrame& frame) {
    values_.put_names(frame);
    for (const StoredVariable& variable : frame.variables) {
      put(variable.value);
    }
    out_.count(frame.operands.size());
    for (const Value& operand : frame.operands) {
      put(operand);
    }
  }

  void put_call(const StoredFrame& frame) {
    for (const Value* value : {&frame.self, &frame.definer, &frame.verb, &frame.verb_names}) {
      put(*value);
    }
    for (const ObjId id : {frame.receiver, frame.player, frame.programmer}) {
      out_.integer(number(id));
    }
    if (frame.continuation) {
      out_.text(frame.continuation->builtin);
      out_.integer(frame.continuation->step);
      put(frame.continuation->state);
    }
  }

  void put(const Value& value) { values_.put(value); }

  ByteWriter& out_;
  BodyValues& values_;
};

// Moves every value that has a block out of the body, into a list.
class ListedValues final : public BodyValues {
 public:
  explicit ListedValues(ValueEncoder& scalars) : scalars_(scalars) {}

  void put(const Value& value) override {
    if (!value.is_counted()) {
      scalars_.write(value, {});
      return;
    }
    scalars_.out().byte(static_cast<std::uint8_t>(ValueTag::Listed));
    scalars_.out().count(list.as_list().size() - 1);
    list_append(list, value);
  }
  void put_source(const StoredFrame& frame) override { put(frame.source); }
  void put_names(const StoredFrame& frame) override { put(variable_names(frame)); }

  Value list = Value::list_of({0});  // The first item's place is kept for the body.

 private:
  ValueEncoder& scalars_;
};

class BodyDecoder {
 public:
  BodyDecoder(std::string_view body, Referents referents, ValueDecoder& decoder)
      : in_(body), referents_(referents), decoder_(decoder) {}

  void read_task(StoredTask& task) {
    ValueDecoder::read_version(in_);
    task.wake_value = value();
    task.waiting_for = in_.text();
    task.local = value();
    task.max_depth = small_integer();
    task.details = value();
    task.notes = value();
    task.frames.resize(in_.length());
    for (StoredFrame& frame : task.frames) {
      read_place(frame);
      read_contents(frame);
      read_call(frame);
    }
    in_.expect_end();
  }

 private:
  void read_place(StoredFrame& frame) {
    const std::uint64_t flags = in_.count_up_to(kDebug | kThreaded | kInFork | kContinued);
    frame.debug = (flags & kDebug) != 0;
    frame.threaded = (flags & kThreaded) != 0;
    frame.source = value_of_type(Type::Str);
    frame.first_line = small_integer();
    frame.fork = (flags & kInFork) != 0 ? std::optional(site()) : std::nullopt;
    constexpr auto kLastKind = static_cast<std::uint64_t>(ResumePoint::Kind::IndexStore);
    frame.resume.kind = static_cast<ResumePoint::Kind>(in_.count_up_to(kLastKind));
    frame.resume.ordinal = site();
    frame.continuation.reset();
    if ((flags & kContinued) != 0) {
      frame.continuation.emplace();
    }
  }

  void read_contents(StoredFrame& frame) {
    const Value names = value_of_type(Type::List);
    frame.variables.clear();
    for (const Value& name : names.as_list()) {
      require_type(name, Type::Str);
      frame.variables.push_back({name, value()});
    }
    frame.operands.resize(in_.length());
    for (Value& operand : frame.operands) {
      operand = value();
    }
  }

  void read_call(StoredFrame& frame) {
    frame.self = value();
    frame.definer = value();
    frame.verb = value_of_type(Type::Str);
    frame.verb_names = value_of_type(Type::Str);
    for (ObjId* id : {&frame.receiver, &frame.player, &frame.programmer}) {
      *id = ObjId{in_.integer()};
    }
    if (frame.continuation) {
      frame.continuation->builtin = in_.text();
      frame.continuation->step = small_integer();
      frame.continuation->state = value();
    }
  }

  Value value() { return decoder_.read(in_, referents_); }

  static void require_type(const Value& found, Type type) {
    if (!found.is(type)) {
      throw DamagedData("a part of a frame is of the wrong type");
    }
  }

  Value value_of_type(Type type) {
    Value found = value();
    require_type(found, type);
    return found;
  }

  int small_integer() {
    const Int found = in_.integer();
    if (found != static_cast<int>(found)) {
      throw DamagedData("a number is out of range");
    }
    return static_cast<int>(found);
  }

  // Reads a `site`, the number that names a place in a verb's syntax tree.
  std::uint32_t site() {
    return static_cast<std::uint32_t>(in_.count_up_to(std::numeric_limits<std::uint32_t>::max()));
  }

  ByteReader in_;
  Referents referents_;
  ValueDecoder& decoder_;
};

}  // namespace

void encode_task_body(ByteWriter& out, const StoredTask& task, BodyValues& values) {
  BodyEncoder(out, values).put_task(task);
}

void decode_task_body(std::string_view body, Referents referents, ValueDecoder& decoder,
                      StoredTask& task) {
  BodyDecoder(body, referents, decoder).read_task(task);
}

Value variable_names(const StoredFrame& frame) {
  Value names = list_with_capacity(frame.variables.size());
  for (const StoredVariable& variable : frame.variables) {
    list_append(names, variable.name);
  }
  return names;
}

Value task_as_list(const StoredTask& task) {
  ValueEncoder scalars;
  ListedValues values(scalars);
  encode_task_body(scalars.out(), task, values);
  list_exchange(values.list, 0, to_binary_string(scalars.out().view()));
  return std::move(values.list);
}

void decode_task_list(const Value& list, ValueDecoder& decoder, StoredTask& task) {
  const bool has_body = list.is(Type::List) && list.is_true() && list.as_list()[0].is(Type::Str);
  const std::optional<std::string> body =
      has_body ? from_binary_string(list.as_list()[0].view()) : std::nullopt;
  if (!body) {
    throw DamagedData("it has no body");
  }
  decode_task_body(*body, {list.as_list().items().subspan(1)}, decoder, task);
}

}  // namespace mood
