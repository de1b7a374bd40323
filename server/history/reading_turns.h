// Keeps MOO code from taking over the server by reading the past again and again.
#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <set>

#include "server/history/past_job.h"

namespace mood {

class Call;

// Tasks' readings go one at a time, in the order in which they were asked for, so together they
// take less than one processor. Each is followed by a rest as long as itself, since the write-ahead
// log can be emptied only while nothing reads the file.
class ReadingTurns : public std::enable_shared_from_this<ReadingTurns> {
 public:
  // Like past_job(), for the task that makes the call. If its programmer is no wizard, and has too
  // many readings waiting, the job only raises E_QUOTA.
  BlockingJob job(Store& store, const Call& call, PastReader read);

 private:
  class Place;
  using TurnClock = std::chrono::steady_clock;

  std::mutex mutex_;  // Guards the rest.
  std::condition_variable changed_;
  std::map<Int, ObjId> queue_;  // Each reading's programmer, by serial. The first has its turn.
  std::set<Int> withdrawn_;     // Those of them whose tasks have been killed.
  Int last_serial_ = 0;
  TurnClock::time_point rested_at_;
};

}  // namespace mood
