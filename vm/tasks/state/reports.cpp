#include "vm/tasks/state/reports.h"

namespace mood {

std::string_view name_of(HoldReason reason) {
  constexpr std::array<std::string_view, 3> kNames{"deaths", "owner", "start"};
  return kNames.at(static_cast<std::size_t>(reason));
}

std::string_view name_of(TaskKind kind) {
  constexpr std::array<std::string_view, 4> kNames{"command", "server", "verb", "forked"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(Ending ending) {
  constexpr std::array<std::string_view, kEndingCount> kNames{
      "returned", "error", "ticks", "seconds", "killed", "cancelled", "rollback", "memory", "disk"};
  return kNames.at(static_cast<std::size_t>(ending));
}

}  // namespace mood
