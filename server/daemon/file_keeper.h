// Decides when a running server looks after its files, which an operator may delete or replace.
#pragma once

#include <atomic>
#include <functional>
#include <string>
#include <vector>

#include "db/store/store.h"
#include "net/event_loop.h"
#include "server/daemon/file_alarm.h"

namespace mood {

class FileKeeper {
 public:
  // `keep_others` makes again whichever of the server's own side files have gone. The store looks
  // after the world's.
  FileKeeper(Store& store, net::EventLoop& loop, std::vector<std::string> paths,
             std::function<void()> keep_others);

  // Call it between tasks. If the files may have changed, it has them mended and returns true, and
  // the caller should then commit again, since more may have become durable.
  bool advance();

 private:
  Store& store_;
  std::vector<std::string> paths_;  // The files whose names begin with these are watched.
  std::function<void()> keep_others_;
  net::Timer retry_;
  bool awaits_retry_ = false;
  std::atomic<bool> is_due_ = true;
  FileAlarm alarm_;
};

}  // namespace mood
