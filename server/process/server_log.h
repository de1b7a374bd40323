// The server's log: one line a message, whatever the message holds.
#pragma once

#include <memory>
#include <string>

#include "config/settings.h"
#include "db/diagnostics/log.h"

namespace mood {

// Shows control characters, line separators and bytes that are not UTF-8 as \xNN, so that no text
// can forge a line or steer a terminal.
std::string escape_for_log(std::string_view text);

class ServerLog final : public Log {
 public:
  // Throws Failure if the file cannot be opened.
  explicit ServerLog(const Settings::Logging& settings);
  ~ServerLog() override;

  void write(Severity severity, std::string_view message) override;

  // Opens the file anew, as after a rotation. If that throws Failure, the old one stays in use.
  void reopen(const Settings::Logging& settings);

  // For what ends the server, and goes to standard error anyway: a log file gets a copy.
  void copy_last_words(std::string_view message);

  // Where lines go. It stays the same across reopen(), so a signal handler may keep it.
  int descriptor() const;

 private:
  struct Output;
  std::unique_ptr<Output> output_;
};

}  // namespace mood
