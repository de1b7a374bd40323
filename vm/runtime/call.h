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
struct Dialect;
struct Frame;
struct Limits;
struct Routine;

// How a call of a builtin ended. A builtin returns a value, an Error (which is raised), or the
// Result that one of Call's functions gave it.
class [[nodiscard]] Result {
 public:
  enum class Kind : std::uint8_t {
    Returned,
    Failed,     // Raises the Error in `value`, with its standard message.
    Raised,     // Raises the error whose details are in RunContext::raised.
    Calling,    // The interpreter is to make the verb call that the builtin has prepared.
    Suspended,  // The scheduler has put the task into a wait.
    Aborted,    // Ends the task, with the AbortReason in `value`.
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

// Where a builtin that calls a verb continues once the verb has returned. A Step is stored with a
// waiting task, so its number and state must keep their meaning from release to release.
struct Step {
  // Steps are numbered from 2, as in a textdump. With 0 there is no further step: the verb's result
  // becomes the builtin's.
  int number = 0;
  Value state;  // Whatever the builtin needs to remember.
};

class Call {
 public:
  Call(RunContext& context, const Builtin& builtin, std::span<Value> args)
      : context_(context), builtin_(builtin), args_(args) {}

  const Builtin& builtin() const { return builtin_; }
  std::span<Value> args() const { return args_; }

  World& world() const;
  Text text() const;
  const Dialect& dialect() const;
  ServerOptions& options() const;
  const Limits& limits() const;
  const BuiltinTable& builtins() const;
  const Fiber& fiber() const;
  const Frame& frame() const;  // The frame of the verb that made this call.
  ObjId programmer() const;    // Whose permissions the calling verb has.
  bool is_wizard() const;
  // Whether the programmer is `owner` or a wizard.
  bool controls(ObjId owner) const { return programmer() == owner || is_wizard(); }
  // These three set `programmer`, `threaded` and `watched` in the calling verb's Frame.
  void set_programmer(ObjId who) const;
  void set_threaded(bool threaded) const;
  void watch_frame() const;
  void note_freeing() const;  // Sets RunContext::has_freed.

  Result raise(Raised raised) const;
  Result raise(Value code, Value message, Value value = {}) const;
  // Returns the outcome's value, or raises its error.
  Result finish(Outcome outcome) const;
  // The standard message, such as "Type mismatch".
  const Value& message_of(Error error) const;

  // What to return when a value would pass its size limit: E_QUOTA if the world has made that
  // catchable, and otherwise an abort as if the task were out of seconds.
  Result over_quota() const;
  // The value if it is within the limit for its type; otherwise over_quota().
  Result within_quota(Value value) const;

  // A builtin calls one of these just before it edits its Editable argument: to replace `count`
  // items of a list at `index`, or to erase a map's key.
  void before_edit(const Value& list, std::size_t index, std::size_t count) const;
  void before_erase(const Value& map, const Value& key) const;

  // A builtin that can take long asks this now and then, and if so returns
  // Result::aborted(Seconds). It is also true for a task that has run out of memory, and the
  // interpreter then reports the abort as one for memory.
  bool out_of_time() const;
  Int ticks_left() const;
  Microseconds time_left() const;
  Microseconds time_used() const;  // By this run.
  // A builtin keeps this while it may wait for a disk, a lock or the network on the scheduler's own
  // thread. The wait would otherwise not count against the task's seconds.
  [[nodiscard]] Blocking blocking(Microseconds longest = Blocking::kBrief) const;

  // Arranges to call `target:(name)(@args)` when the builtin returns, and then to continue the
  // builtin at `next`. If this gives Error::None, the builtin must return calling(); otherwise it
  // gives E_INVIND, E_VERBNF or E_MAXREC. If the verb ends in an error, the builtin's remaining
  // steps still run, but call no verbs: each step is told that its verb returned 0.
  Error prepare_verb(const Value& target, Value name, Value args, Step next) const;
  // Like prepare_verb(), for a program that eval() has compiled. Gives Error::None or E_MAXREC.
  Error prepare_eval(Routine& routine, Step next) const;
  static Result calling() { return Result(Result::Kind::Calling); }
  // For pass() to return: calls the version of the running verb that its definer's parent has.
  Result prepare_pass(Value args) const;
  // For call_function() to return: calls another builtin, with all the usual checks.
  Result invoke(const Builtin& other, std::span<Value> args) const;

  // Suspends the task while the thread pool runs the job. After set_thread_mode(0), runs the job
  // here and now instead, unless it is a job that mostly waits.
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
