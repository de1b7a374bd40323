#include "db/store/forgetter.h"

#include <algorithm>

#include "db/store/forgetting/blanking.h"
#include "db/store/forgetting/plan.h"
#include "db/store/history/ledger.h"
#include "db/store/side_files.h"

namespace mood {

namespace {

using ScrubObstacle = ForgetReport::Obstacle;

// How long to wait for SQLite's lock, and at first for readers. Output waits meanwhile.
constexpr int kScrubPatienceMs = 1000;
constexpr std::chrono::milliseconds kScrubRetryDelay{500};

}  // namespace

Forgetter::Forgetter(Database& database, FileWatch& watch, Log& log)
    : database_(database), watch_(watch), log_(log) {
  if (database.query_integer("SELECT 1 FROM sqlite_schema WHERE name = 'scrub_owed'") != 0) {
    stage_ = Stage::Vacuum;
  }
}

// Any of these transactions may be the first of a log, which must mention the file's stamp.
void Forgetter::write_stamped(const std::function<void()>& work) {
  database_.set_busy_timeout_ms(kScrubPatienceMs);
  database_.transact([&] {
    work();
    watch_.expect(renew_stamp(database_));
  });
}

ForgetReport Forgetter::erase(const ForgetRequest& request, Milliseconds now,
                              std::vector<Int>& deleted_nodes) {
  ForgetPlan plan;
  if (request.is_dry_run) {
    database_.transact([&] { plan = plan_forgetting(database_, request); });
    return plan.report;
  }
  std::vector<Int> gone;
  write_stamped([&] {
    plan = plan_forgetting(database_, request);
    blank_entries(database_, plan.entries);
    if (request.scope == ForgetRequest::Scope::All) {
      discard_history(database_, now);
    }
    gone = recount_history(database_);
    database_.execute("CREATE TABLE IF NOT EXISTS scrub_owed (unused)");
  });
  deleted_nodes.insert(deleted_nodes.end(), gone.begin(), gone.end());
  stage_ = Stage::Vacuum;
  obstacle_ = ScrubObstacle::None;
  const ForgetReport& report = plan.report;
  log_.warning("HISTORY: forgot the past of " + request.target + " for " + request.asker +
               "; entries erased: " +
               std::to_string(report.versions + report.entity_versions + report.task_versions));
  return report;
}

// A failed VACUUM is not tried again unasked, since each try may fill the disk.
std::optional<Milliseconds> Forgetter::next_try() const {
  if (stage_ == Stage::Nothing || (stage_ == Stage::Vacuum && obstacle_ != ScrubObstacle::None)) {
    return std::nullopt;
  }
  return std::max<Milliseconds>(
      std::chrono::ceil<std::chrono::milliseconds>(next_try_ - Clock::now()).count(), 0);
}

void Forgetter::scrub() {
  if (stage_ == Stage::Nothing) {
    return;
  }
  try {
    const bool is_first_try = stage_ == Stage::Vacuum;
    if (is_first_try) {
      vacuum();
      stage_ = Stage::EmptyLog;
    }
    if (empty_log(is_first_try ? kScrubPatienceMs : 0)) {
      watch_.allow_no_stamp(false);
      write_stamped([this] { database_.execute("DROP TABLE IF EXISTS scrub_owed"); });
      stage_ = Stage::Nothing;
      note_obstacle(ScrubObstacle::None);
      log_.info("HISTORY: what was forgotten is gone from the files of " + database_.name());
    } else {
      note_obstacle(ScrubObstacle::Reader);
    }
  } catch (const StoreError& error) {
    note_obstacle(ScrubObstacle::Failure, error.what());
  }
  next_try_ = Clock::now() + kScrubRetryDelay;
}

// VACUUM builds a copy in a temporary file, and then writes that through the log. It moves the
// stamp to another page, so during the next WAL checkpoint the file may have none. The log is made
// to mention that state too, or a crash then would leave a file that seems not to be the log's.
void Forgetter::vacuum() {
  if (!has_room_for_copy(database_.name())) {
    throw StoreError("the disk needs free space of twice the size of " + database_.name());
  }
  watch_.allow_no_stamp(true);
  write_stamped([this] { database_.execute("DELETE FROM log_stamp"); });
  const std::string restore_setting =
      "PRAGMA temp_store = " + std::to_string(database_.query_integer("PRAGMA temp_store"));
  try {
    database_.execute("PRAGMA temp_store = FILE; VACUUM");
  } catch (const StoreError&) {
    database_.roll_back();
    database_.execute(restore_setting);
    empty_log(0);  // That gives back the room that the attempt took.
    throw;
  }
  database_.execute(restore_setting);
  watch_.expect(read_stamp(database_));
}

bool Forgetter::empty_log(int patience_ms) {
  // If someone has written another world into the file, the log's pages would ruin it.
  if (watch_.look()) {
    throw StoreError("the world's files are lost");
  }
  database_.sync_log();
  // Between its locks Litestream would not be waited for, and the replica would miss frames.
  if (watch_.follower().is_present()) {
    return false;
  }
  database_.set_busy_timeout_ms(patience_ms);
  const bool is_empty = database_.truncate_log();
  database_.sync_log();
  return is_empty;
}

void Forgetter::note_obstacle(ScrubObstacle obstacle, const std::string& failure) {
  if (obstacle != ScrubObstacle::None && (obstacle != obstacle_ || failure != failure_)) {
    log_.warning("HISTORY: what was forgotten is still in the files of " + database_.name() + ": " +
                 (failure.empty() ? "a reader keeps the log from being emptied" : failure));
  }
  obstacle_ = obstacle;
  failure_ = failure;
}

}  // namespace mood
