// What the coordination builtins share: checking a case, trying it, and waiting for it.
#pragma once

#include <optional>

#include "vm/runtime/builtin_table.h"
#include "vm/tasks/waiting/answers.h"

namespace mood {

class Channels;
class KeptOutcomes;
class Pauses;
class Scopes;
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
  };

  explicit Coordinator(Needs needs) : use_(needs) {}

  const Answers& answers() const { return answers_; }
  Task& running() const;

  // Each gives Error::None, E_INVARG for an unknown id, or E_PERM.
  Error check_live_task(const Call& call, Int id) const;
  Error check_channel(const Call& call, Int id) const;
  Error check(const Call& call, WaitKey key) const;

  // The case's outcome, if it can be met now. It has been checked.
  std::optional<Value> attempt(const WaitCase& wait_case);
  // For a builtin to return, once no case could be met. A timeout of 0 gives `at_timeout` at once.
  Result wait(const Call& call, Ref<Wait> wait, std::optional<double> timeout, Value at_timeout);
  // All three steps, for a builtin with one case.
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

// Raises the error with a message that names the option.
Result refuse_option(const Call& call, Error error, const Value& name);
// Whether the value is this word, in any case.
bool is_word(const Call& call, const Value& value, std::string_view word);

}  // namespace mood
