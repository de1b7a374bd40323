// A thread that learns from the kernel when certain files may have been deleted or replaced.
#pragma once

#include <filesystem>
#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <thread>

#include "net/descriptor.h"

namespace mood {

// It costs an idle server nothing, and rings even while a long task holds the main thread. Where
// the kernel will not watch a folder, it rings four times a second instead.
class FileAlarm {
 public:
  // `ring` is called on the alarm's thread, ten times a second at most.
  explicit FileAlarm(std::function<void()> ring);
  ~FileAlarm();

  // Rings for any file beside this one whose name begins with its name, and for their folder. Call
  // it again when the folder may be another than before.
  void watch_names(const std::filesystem::path& path);
  // Also rings at each write to the file that now has this name.
  void watch_contents(const std::filesystem::path& path);

 private:
  void run();
  // Reads the events that have come, and returns whether any is of interest.
  bool take_events();
  void nudge();

  std::function<void()> ring_;
  net::Descriptor events_;
  net::Descriptor nudges_;  // Ends the thread's wait, so that it sees a change to the fields below.

  std::mutex mutex_;  // Guards the next three.
  std::set<std::string> prefixes_;
  bool polls_ = false;
  bool stopping_ = false;

  std::thread thread_;
};

}  // namespace mood
