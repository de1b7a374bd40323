#include "vm/platform/rationed_log.h"

#include "db/value/print.h"

namespace mood {
namespace {

constexpr std::size_t kRationBytes = std::size_t{1024} * 1024;
constexpr Microseconds kRationPeriod = 60 * kMicrosecondsPerSecond;

}  // namespace

void RationedLog::write(ObjId player, Severity severity, std::string_view message) {
  if (const Microseconds now = clock_.monotonic(); now >= renews_at_) {
    renews_at_ = now + kRationPeriod;
    spent_bytes_.clear();
  }
  std::size_t& spent = spent_bytes_[player];
  if (spent == kRationBytes) {
    return;
  }
  message = message.substr(0, kRationBytes - spent);
  spent += message.size();
  log_.write(severity, message);
  if (spent == kRationBytes) {
    log_.warning("FLOOD: the " + subject_ + " of " + to_literal(player) +
                 " are not logged for up to a minute");
  }
}

}  // namespace mood
