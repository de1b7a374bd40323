// Carries out requests to forget (forgetting/forgetting.h) on a file that is open for writing, and
// scrubs it afterwards.
#pragma once

#include <chrono>
#include <future>
#include <optional>
#include <string>
#include <vector>

#include "db/store/file_watch.h"
#include "db/store/forgetting/forgetting.h"
#include "db/store/history/history.h"

namespace mood {

struct ForgetOrder {
  ForgetRequest request;
  std::promise<ForgetReport> answer;
};

// It belongs to whichever thread may use the database. While a scrubbing is owed, the file has the
// empty table `scrub_owed`, so that the next server does it if this one is killed first.
class Forgetter {
 public:
  Forgetter(Database& database, FileWatch& watch, Log& log);

  // Blanks what the request names, in one transaction, and adds to `deleted_nodes` the ids of the
  // nodes that the world may not use again. Throws StoreError, having changed nothing.
  ForgetReport erase(const ForgetRequest& request, Milliseconds now,
                     std::vector<Int>& deleted_nodes);
  // Does what it can of the scrubbing that is owed. It may empty the write-ahead log.
  void scrub();

  // How long until scrub() should be tried again, or nothing if it should not.
  std::optional<Milliseconds> next_try() const;
  // What kept the last scrub() from finishing, with the cause of a failure.
  ForgetReport::Obstacle obstacle() const { return obstacle_; }
  const std::string& failure() const { return failure_; }

 private:
  using Clock = std::chrono::steady_clock;

  // What is to be done next.
  enum class Stage : std::uint8_t { Nothing, Vacuum, EmptyLog };

  void write_stamped(const std::function<void()>& work);
  void vacuum();
  bool empty_log(int patience_ms);
  void note_obstacle(ForgetReport::Obstacle obstacle, const std::string& failure = "");

  Database& database_;
  FileWatch& watch_;
  Log& log_;
  Stage stage_ = Stage::Nothing;
  Clock::time_point next_try_;
  ForgetReport::Obstacle obstacle_ = ForgetReport::Obstacle::None;
  std::string failure_;
};

}  // namespace mood
