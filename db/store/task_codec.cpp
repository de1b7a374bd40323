#include "db/store/task_codec.h"

#include <limits>

namespace mood {
namespace {

// From this weight, a value that something else holds too becomes a shared value. For example, the
// tasks forked in a loop each hold the list that the loop walks, and it must not be stored once for
// each.
constexpr std::size_t kLightestSharedWeight = 256;
// From this weight, even a value that only one task holds becomes a shared value, so that it is not
// written again each time that the task is.
constexpr std::size_t kLightestApartWeight = 4096;
// A value that only one task holds has two references: the live task's and its StoredTask's.
constexpr std::uint32_t kOwnReferences = 2;

bool is_worth_sharing(const Value& value) {
  return value.is_counted() &&
         value.weight() >=
             (value.block().refs > kOwnReferences ? kLightestSharedWeight : kLightestApartWeight);
}

enum FrameFlag : std::uint8_t { kDebug = 1, kThreaded = 2, kInFork = 4, kContinued = 8 };

class BodyEncoder {
 public:
  BodyEncoder(ByteWriter& out, TaskSharing& sharing) : out_(out), sharing_(sharing) {}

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
    put_shared(frame.source);
    out_.integer(frame.first_line);
    if (frame.fork) {
      out_.count(*frame.fork);
    }
    out_.count(static_cast<std::uint64_t>(frame.resume.kind));
    out_.count(frame.resume.ordinal);
  }

  void put_contents(const StoredFrame& frame) {
    encode_shared(out_, sharing_.share_names(frame));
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

  void put_shared(const Value& value) { encode_shared(out_, sharing_.share(value)); }

  void put(const Value& value) {
    if (is_worth_sharing(value) || (may_recur(value) && sharing_.is_thrifty())) {
      put_shared(value);
    } else {
      encode_value(out_, value);
    }
  }

  ByteWriter& out_;
  TaskSharing& sharing_;
};

class BodyDecoder {
 public:
  BodyDecoder(std::string_view body, std::span<const Value> shared, ValueDecoder& decoder)
      : in_(body), shared_(shared), decoder_(decoder) {}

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
      frame.variables.push_back({name, decoder_.read_recurring(in_, shared_)});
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

  Value value() { return decoder_.read(in_, shared_); }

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
  std::span<const Value> shared_;
  ValueDecoder& decoder_;
};

}  // namespace

void encode_task_body(ByteWriter& out, const StoredTask& task, TaskSharing& sharing) {
  BodyEncoder(out, sharing).put_task(task);
}

void decode_task_body(std::string_view body, std::span<const Value> shared, ValueDecoder& decoder,
                      StoredTask& task) {
  BodyDecoder(body, shared, decoder).read_task(task);
}

}  // namespace mood
