// How a command that is not a server talks to the operator, on standard error.
#pragma once

#include <chrono>
#include <mutex>
#include <string>

#include "db/diagnostics/log.h"
#include "db/loading/whole_world.h"

namespace mood {

class Console final : public Log {
 public:
  Console() = default;
  ~Console() override;

  void write(Severity severity, std::string_view message) override;

  // On a terminal, shows long stages on one line that is rewritten. Otherwise it is empty.
  Progress progress();
  void clear_progress();

 private:
  void show_progress(std::string_view stage, std::uint64_t done, std::uint64_t total);

  std::mutex mutex_;
  bool progress_shown_ = false;
  std::chrono::steady_clock::time_point last_shown_;
};

// "1 verb", "2 verbs".
std::string counted(std::size_t count, std::string_view noun);

// "7 objects, 3 verbs, 0 tasks".
std::string describe_size(const WholeWorld& whole);

}  // namespace mood
