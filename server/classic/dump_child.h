// A forked process that writes out the world as it was at the fork, while the server goes on.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>

#include "db/diagnostics/log.h"
#include "db/textdump/value_writer.h"
#include "net/descriptor.h"

namespace mood {

// The two processes share their memory until one of them changes a page, which the system then
// copies. So the child costs little at first, and more as the world changes.
//
// The child keeps one descriptor: a pipe to the server, down which it sends the dump, its warnings
// and any error. It holds no port, file or lock, takes no signals, and dies with the server.
class DumpChild {
 public:
  // The child could not start or was ended, but the world can still be written some other way.
  class Unaffordable : public std::runtime_error {
   public:
    using std::runtime_error::runtime_error;
  };

  // It runs in the child, where the server's other threads do not exist. So it must take no lock,
  // and use no log but the one that it is given.
  using Writer = std::function<void(const textdump::Sink& sink, Log& log)>;

  // Forks. Call it on the main thread, between tasks. Throws Unaffordable.
  explicit DumpChild(const Writer& writer);
  DumpChild(const DumpChild&) = delete;
  DumpChild& operator=(const DumpChild&) = delete;
  // Kills the child if it is still there.
  ~DumpChild();

  // Passes on all that the child writes, until it has finished. Any thread may call it. Throws
  // Unaffordable if the two processes together come to hold more than `most_bytes`, or if the child
  // is killed or hangs. Throws Failure if the writer fails.
  void relay(const textdump::Sink& sink, Log& log, std::int64_t most_bytes);

 private:
  using Time = std::chrono::steady_clock::time_point;

  // Fills `bytes` from the pipe, and watches the child meanwhile.
  void receive(std::string& bytes);
  void check_memory();
  [[noreturn]] void report_death();
  // Kills the child, waits for it, and returns its status.
  int reap();

  pid_t child_ = 0;
  net::Descriptor pipe_;
  std::int64_t most_bytes_ = 0;
  Time next_check_;
};

}  // namespace mood
