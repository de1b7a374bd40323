// Logs messages that any programmer can cause at will, within a limit, so that no programmer can
// fill the disk.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>

#include "db/diagnostics/log.h"
#include "db/value/value.h"
#include "vm/platform/clock.h"

namespace mood {

// Each player has a *ration*: a number of bytes that may be logged each minute. Messages beyond the
// ration are dropped.
class RationedLog {
 public:
  // `subject` names the messages, in the plural, for the warning that they are being dropped.
  RationedLog(Log& log, const Clock& clock, std::string_view subject)
      : log_(log), clock_(clock), subject_(subject) {}

  // The message that uses up a player's ration is truncated to fit, and is followed by a warning.
  void write(ObjId player, Severity severity, std::string_view message);

 private:
  Log& log_;
  const Clock& clock_;
  std::string subject_;
  Microseconds renews_at_ = 0;
  std::unordered_map<ObjId, std::size_t> spent_bytes_;
};

}  // namespace mood
