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

  // Returns a callback that shows the progress of long work on one line, which it keeps rewriting.
  // The callback is empty unless standard error is a terminal.
  Progress progress();
  void clear_progress();

 private:
  void show_progress(std::string_view stage, std::uint64_t done, std::uint64_t total);

  std::mutex mutex_;
  bool progress_shown_ = false;
  std::chrono::steady_clock::time_point last_shown_;
};

// Shows only warnings, errors and the lines from server_log(), which start with "> ". The server's
// own notices would bury the answer.
class QuietLog final : public Log {
 public:
  void write(Severity severity, std::string_view message) override {
    if (severity != Severity::Info || message.starts_with("> ")) {
      console_.write(severity, message);
    }
  }

 private:
  Console console_;
};

// A count with its noun, such as "1 verb" or "2 verbs".
std::string counted(std::size_t count, std::string_view noun);

// A world's size in words, such as "7 objects, 3 verbs, 0 tasks".
std::string describe_size(const WholeWorld& whole);

}  // namespace mood
