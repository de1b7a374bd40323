// The interface to the log, where the store and the VM write what an operator should know.
#pragma once

#include <cstdint>
#include <string_view>

namespace mood {

enum class Severity : std::uint8_t { Info, Warning, Error };

// Any thread may write to a Log. A message may include players' text unescaped, because the
// implementation escapes it.
class Log {
 public:
  virtual ~Log() = default;
  virtual void write(Severity severity, std::string_view message) = 0;

  void info(std::string_view message) { write(Severity::Info, message); }
  void warning(std::string_view message) { write(Severity::Warning, message); }
  void error(std::string_view message) { write(Severity::Error, message); }
};

}  // namespace mood
