// What a builtin sees of the task that calls it, and the ways in which it can answer.
#pragma once

#include <concepts>
#include <span>

#include "db/value/text.h"
#include "db/value/value.h"
#include "vm/platform/clock.h"
#include "vm/runtime/outcome.h"

namespace mood {

class BuiltinTable;
class Fiber;
class RunContext;
class ServerOptions;
class World;
struct BlockingJob;
struct Builtin;
struct Frame;
struct Limits;
struct Routine;

// A builtin returns a value, an Error (which is raised), or what one of Call's functions gave it.
class [[nodiscard]] Result {
 public:
  enum class Kind : std::uint8_t {
    Returned,
    Failed,     // With the Error in `value`, and its standard message.
    Raised,     // The interpreter holds the details.
    Calling,    // The interpreter holds a verb call to make.
    Suspended,  // The scheduler holds the wait.
    Aborted,    // With the AbortReason in `value`.
  };

  Result() = default;  // Returns 0.
  Result(Error error) : value(error), kind(Kind::Failed) {}
  template <std::convertible_to<Value> T>
    requires(!std::same_as<std::remove_cvref_t<T>, Error>)
  Result(T&& returned) : value(std::forward<T>(returned)) {}
  explicit Result(Kind result_kind, Value detail = {})
      : value(std::move(detail)), kind(result_kind) {}

  static Result aborted(AbortReason reason) {
    return Result(Kind::Aborted, static_cast<int>(reason));
  }

  [[no_unique_address]] Value value;
  Kind kind = Kind::Returned;
};

// Where a builtin that calls a verb goes on. It is stored with a waiting task, so steps and states
// keep their meaning from release to release.
struct Step {
  int number = 0;  // From 2, as in a textdump. With 0, the verb's result is the builtin's.
  Value state;
};

class Call {
 public:
  Call(RunContext& context, const Builtin& builtin, std::span<Value> args)
      : context_(context), builtin_(builtin), args_(args) {}

  const Builtin& builtin() const { return builtin_; }
  std::span<Value> args() const { return args_; }

  World& world() const;
  Text text() const;
  ServerOptions& options() const;
  const Limits& limits() const;
  const BuiltinTable& builtins() const;
  const Fiber& fiber() const;
  const Frame& frame() const;  // That of the verb which made this call.
  ObjId programmer() const;
  bool is_wizard() const;
  // Whether the programmer is `owner` or a wizard.
  bool controls(ObjId owner) const { return programmer() == owner || is_wizard(); }
  // These three change the calling verb's frame. See the fields of Frame.
  void set_programmer(ObjId who) const;
  void set_threaded(bool threaded) const;
  void watch_frame() const;

  Result raise(Raised raised) const;
  Result raise(Value code, Value message, Value value = {}) const;
  Result finish(Outcome outcome) const;
  // The standard message, such as "Type mismatch".
  const Value& message_of(Error error) const;

  // The answer when a value would pass its size limit.
  Result over_quota() const;
  // The value if it is within the limit for its type; otherwise over_quota().
  Result within_quota(Value value) const;

  // A builtin that can take long asks now and then, and returns Result::aborted(Seconds). A
  // task that has run out of memory has no time left either, and is reported as what it is.
  bool out_of_time() const;
  Int ticks_left() const;
  Microseconds time_left() const;

  // Arranges to call `target:(name)(@args)` when the builtin returns. If this gives Error::None,
  // return calling(); otherwise it is E_INVIND, E_VERBNF or E_MAXREC. When the verb ends in an
  // error, the builtin's remaining steps run as if each verb had returned 0.
  Error prepare_verb(const Value& target, Value name, Value args, Step next) const;
  // The same for a program that eval() has compiled: Error::None or E_MAXREC.
  Error prepare_eval(Routine& routine, Step next) const;
  static Result calling() { return Result(Result::Kind::Calling); }
  // For pass() to return: calls the running verb as its definer's parent has it.
  Result prepare_pass(Value args) const;
  // For call_function() to return: calls another builtin, with all the usual checks.
  Result invoke(const Builtin& other, std::span<Value> args) const;

  // Suspends the task while the pool runs the job; after set_thread_mode(0), runs it here and now.
  Result run_blocking(BlockingJob job) const;
  // Ends a builtin that ToastStunt runs on a thread, but that mood cannot, since values never cross
  // threads. Worlds count on such a builtin to bring fresh ticks, so the task gives up its turn
  // before it gets the answer, unless set_thread_mode(0) forbids that.
  Result return_after_yielding(Value answer) const;

 private:
  RunContext& context_;
  const Builtin& builtin_;
  std::span<Value> args_;
};

}  // namespace mood
