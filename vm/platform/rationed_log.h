// Logs what any programmer can cause at will, so that no one of them can fill the disk.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>

#include "db/diagnostics/log.h"
#include "db/value/value.h"
#include "vm/platform/clock.h"

namespace mood {

class RationedLog {
 public:
  // `subject` names the messages, in the plural.
  RationedLog(Log& log, const Clock& clock, std::string_view subject)
      : log_(log), clock_(clock), subject_(subject) {}

  // The message that uses up a player's ration is cut there, and is followed by a warning.
  void write(ObjId player, Severity severity, std::string_view message);

 private:
  Log& log_;
  const Clock& clock_;
  std::string subject_;
  Microseconds renews_at_ = 0;
  std::unordered_map<ObjId, std::size_t> spent_bytes_;
};

}  // namespace mood
