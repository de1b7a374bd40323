#include "server/daemon/file_alarm.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <string_view>
#include <utility>

#include "db/store/side_files.h"
#include "server/process/failure.h"

namespace mood {
namespace {

// Whoever writes over a file closes it afterwards. The server keeps its own open, so its commits
// make no events.
constexpr std::uint32_t kFolderEvents =
    IN_CREATE | IN_DELETE | IN_MOVE | IN_CLOSE_WRITE | IN_DELETE_SELF | IN_MOVE_SELF;
constexpr int kPollingMs = 250;
constexpr int kLeastMsBetweenRings = 100;
constexpr std::size_t kEventBufferBytes = 16'384;

}  // namespace

FileAlarm::FileAlarm(std::function<void()> ring)
    : ring_(std::move(ring)),
      events_(inotify_init1(IN_NONBLOCK | IN_CLOEXEC)),
      nudges_(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)) {
  if (!nudges_) {
    throw Failure("cannot watch the world's files", errno);
  }
  thread_ = std::thread([this] { run(); });
}

FileAlarm::~FileAlarm() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  nudge();
  thread_.join();
}

void FileAlarm::nudge() {
  eventfd_write(nudges_.get(), 1);
}

void FileAlarm::watch_names(const std::filesystem::path& path) {
  const std::lock_guard lock(mutex_);
  prefixes_.insert(path.filename().string());
  const bool is_refused =
      inotify_add_watch(events_.get(), folder_of(path).c_str(), kFolderEvents) < 0 &&
      errno != ENOENT;
  if (is_refused && !std::exchange(polls_, true)) {
    nudge();
  }
}

void FileAlarm::watch_contents(const std::filesystem::path& path) {
  inotify_add_watch(events_.get(), path.c_str(), IN_MODIFY);
}

bool FileAlarm::take_events() {
  std::array<char, kEventBufferBytes> buffer{};
  const auto size = static_cast<std::size_t>(
      std::max<ssize_t>(read(events_.get(), buffer.data(), buffer.size()), 0));
  inotify_event event{};
  for (std::size_t place = 0; place < size; place += sizeof event + event.len) {
    std::memcpy(&event, &buffer.at(place), sizeof event);
    // An event with no name is about a watched file or folder itself, or says that some were lost.
    const std::string_view name = event.len > 0 ? &buffer.at(place + sizeof event) : "";
    const auto begins_name = [&](const std::string& prefix) { return name.starts_with(prefix); };
    if (name.empty() || std::ranges::any_of(prefixes_, begins_name)) {
      return true;
    }
  }
  return false;
}

void FileAlarm::run() {
  std::array<pollfd, 2> waits{{{nudges_.get(), POLLIN, 0}, {events_.get(), POLLIN, 0}}};
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    const int timeout_ms = polls_ ? kPollingMs : -1;
    lock.unlock();
    poll(waits.data(), waits.size(), timeout_ms);
    eventfd_t ignored = 0;
    eventfd_read(nudges_.get(), &ignored);
    lock.lock();
    if (!stopping_ && (take_events() || polls_)) {
      lock.unlock();
      ring_();
      poll(waits.data(), 1, kLeastMsBetweenRings);
      lock.lock();
    }
  }
}

}  // namespace mood
