// The server's log, which writes each message as exactly one line, whatever the message holds.
//
// This folder holds what concerns the operating system's process rather than the world in it.
// ServerLog is the Log (db/diagnostics/log.h) of a running server. It writes to a file or to
// standard error, in the classic MOO format, as JSON, or with the priorities that systemd's journal
// reads. Players can get text into the log, so every message goes through escape_for_log(), which
// the subcommands also use on what they print.
//
// failure.h has the exception that ends a command with a message for the operator. fatal_signals.h
// reports a crash or a failed assertion. process_memory.h measures the process's memory and works
// out its cap. systemd.h talks to the service manager, and version.h gives the release number.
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

  // Any thread may call it.
  void write(Severity severity, std::string_view message) override;

  // Opens the log file again, as is needed after log rotation, and adopts the format and level in
  // `settings`. If that throws Failure, the old file stays in use.
  void reopen(const Settings::Logging& settings);

  // Copies the error that is ending the server into the log file, if there is one. The error is
  // printed on standard error anyway, so a log that goes there would show it twice.
  void copy_last_words(std::string_view message);

  // The file descriptor that the log writes to. Its number stays the same across reopen(), so a
  // signal handler may keep it.
  int descriptor() const;

 private:
  struct Output;
  std::unique_ptr<Output> output_;
};

}  // namespace mood
