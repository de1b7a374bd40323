#include "server/commands/console.h"

#include <unistd.h>

#include <iostream>
#include <utility>

#include "db/world/verbs.h"
#include "server/process/server_log.h"

namespace mood {
namespace {

constexpr std::chrono::milliseconds kProgressInterval{100};
constexpr std::uint64_t kPercent = 100;
constexpr std::string_view kEraseLine = "\r\x1b[K";

}  // namespace

Console::~Console() {
  clear_progress();
}

void Console::write(Severity severity, std::string_view message) {
  clear_progress();
  const char* prefix = severity == Severity::Info ? "" : "warning: ";
  std::cerr << (prefix + escape_for_log(message) + '\n');
}

Progress Console::progress() {
  if (isatty(STDERR_FILENO) == 0) {
    return {};
  }
  return [this](std::string_view stage, std::uint64_t done, std::uint64_t total) {
    show_progress(stage, done, total);
  };
}

void Console::clear_progress() {
  const std::lock_guard lock(mutex_);
  if (std::exchange(progress_shown_, false)) {
    std::cerr << kEraseLine;
  }
}

void Console::show_progress(std::string_view stage, std::uint64_t done, std::uint64_t total) {
  const std::lock_guard lock(mutex_);
  const auto now = std::chrono::steady_clock::now();
  if (progress_shown_ && now - last_shown_ < kProgressInterval) {
    return;
  }
  last_shown_ = now;
  progress_shown_ = true;
  const std::string amount =
      total == 0 ? std::to_string(done) : std::to_string(done * kPercent / total) + '%';
  std::cerr << std::string(kEraseLine).append(stage).append(": ").append(amount);
}

std::string counted(std::size_t count, std::string_view noun) {
  return (std::to_string(count) + ' ').append(noun).append(count == 1 ? "" : "s");
}

std::string describe_size(const WholeWorld& whole) {
  std::size_t objects = 0;
  std::size_t verbs = 0;
  for (Int id = 0; id <= number(whole.world->max_object()); ++id) {
    if (const Object* object = whole.world->find(ObjId{id})) {
      ++objects;
      verbs += verbs_of(*object).size();
    }
  }
  return counted(objects, "object") + ", " + counted(verbs, "verb") + ", " +
         counted(whole.tasks.size(), "task");
}

}  // namespace mood
