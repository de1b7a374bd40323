// What the builtins that wait for tasks, channels and scopes share: checking that the programmer
// may wait for a case, trying it without waiting, and suspending the task until it can be met.
#pragma once

#include <optional>

#include "vm/builtins/tasks/refusals.h"
#include "vm/runtime/builtin_table.h"
#include "vm/tasks/waiting/answers.h"

namespace mood {

class Channels;
class KeptOutcomes;
class Pauses;
class Scopes;
class TaskSettings;
class TaskTable;
class Waits;

class Coordinator {
 public:
  struct Needs {
    const TaskTable& tasks;
    const Waits& waits;
    const KeptOutcomes& kept;
    Channels& channels;
    const Scopes& scopes;
    Pauses& pauses;
    const TaskSettings& settings;
  };

  explicit Coordinator(Needs needs) : use_(needs) {}

  const Answers& answers() const { return answers_; }
  Task& running() const;

  // These check that the programmer may use a channel, or the target of a
  // case. They give Error::None, E_INVARG for an unknown id, or E_PERM. check() accepts an
  // ended task whose outcome has been kept, and gives E_INVARG for a send to a timer.
  Error check_channel(const Call& call, Int id) const;
  Error check(const Call& call, WaitKey key) const;
  // Raises the error that one of those gave, with a message that says why.
  [[gnu::cold]] Result refuse_target(const Call& call, Error error, WaitKey key,
                                     Culprit culprit) const;

  // Carries out the case and gives its outcome, or gives nothing if the task would have to wait.
  // If the outcome would be too large, with `added_weight` on top, the case has no effect and this
  // gives E_QUOTA. Call it only for a case that check() has accepted.
  std::optional<Value> attempt(const WaitCase& wait_case, std::size_t added_weight = 0);
  // Suspends the running task, and gives the Result that the builtin should return. Call it once no
  // case could be met. The task gets `at_timeout` if the timeout passes, and at once if the timeout
  // is 0. A wait with no timeout that would complete a deadlock raises E_INVARG instead.
  Result wait(const Call& call, Ref<Wait> wait, std::optional<double> timeout, Value at_timeout);
  // Does check(), attempt() and wait() in order, for a builtin that has only one case. Its
  // target must be the first argument, and its timeout the last.
  Result await(const Call& call, WaitCase wait_case, const std::optional<Number>& timeout);

 private:
  Needs use_;
  Answers answers_;
};

inline bool is_negative(const std::optional<Number>& seconds) {
  return seconds && seconds->real() < 0;
}

inline std::optional<double> seconds_in(const std::optional<Number>& seconds) {
  return seconds ? std::optional(seconds->real()) : std::nullopt;
}

inline std::span<const MapEntry> entries_of(const Map* options) {
  return options != nullptr ? options->entries() : std::span<const MapEntry>();
}

// What a builtin returns for an answer that it could also have got by waiting.
Result finish_without_waiting(const Call& call, Outcome answer);
// Whether the value is a string equal to `word`, ignoring case.
bool is_word(const Call& call, const Value& value, std::string_view word);

}  // namespace mood
