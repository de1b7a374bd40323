#include "db/store/writer.h"

#include <algorithm>
#include <exception>
#include <utility>

#include "db/diagnostics/invariant.h"

namespace mood {
namespace {

// Up to this size, writing a group takes less time than waking a thread and hearing back from it.
constexpr std::size_t kQuickRows = 32;
constexpr std::size_t kQuickBytes = std::size_t{32} * 1024;

constexpr int kFramesPerCheckpoint = 1000;
// Quick writes do not sync. Each time they have added this many frames, the writer's thread syncs
// the log in the background, so that a WAL checkpoint has little left to wait for.
constexpr int kFramesPerSync = 200;
// The WAL checkpoint that is due syncs the log. A group that takes the log this far beyond its last
// sync does not wait for that, but is synced before it is confirmed.
constexpr int kMostUnsyncedFrames = kFramesPerCheckpoint + kFramesPerSync;
// Litestream holds the write lock for a WAL checkpoint, and for up to a second before it.
constexpr int kLockPatienceMs = 5000;
constexpr std::chrono::milliseconds kFirstRetryDelay{10};
constexpr std::chrono::milliseconds kLongestRetryDelay{1000};

}  // namespace

Writer::Writer(Database& database, FileWatch& watch, StoreOptions options, Legacy legacy, Log& log)
    : database_(database),
      watch_(watch),
      history_(database),
      tables_(database, &history_),
      forgetter_(database, watch, log),
      options_(std::move(options)),
      log_(log),
      read_lock_(database, "SELECT 1 FROM meta"),
      durable_(legacy.durable),
      statistics_(std::move(legacy.statistics)) {
  statistics_.history = history_.extent();
  // A killed server may have written a group and not synced it. Players are about to see that
  // group's changes, so a WAL checkpoint puts it on disk first.
  checkpoint();
  database_.count_wal_frames(wal_frames_);
  thread_ = std::thread([this] { run(); });
}

void Writer::stop() {
  if (has_stopped()) {
    return;
  }
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  has_work_.notify_one();
  thread_.join();
  is_free_ = false;
  release_read_lock();
}

// The first write and the WAL checkpoint put a new stamp into the file. The log then still mentions
// the stamp before that, which an old copy has. The second write starts the log over without it.
void Writer::stamp_file(const Tick& tick) {
  MOOD_ALWAYS_ASSERT(is_free());
  release_read_lock();
  const std::filesystem::path no_folder;  // An empty group never waits in one.
  history_.set_tick(tick);
  try {
    may_start_over_ = true;
    write(Group(no_folder), kLockPatienceMs);
    checkpoint();
    write(Group(no_folder), kLockPatienceMs);
  } catch (const StoreError&) {
    return;  // The first group will meet the same fault, and report it.
  }
}

void Writer::write_now(const Group& group, const Tick& tick) {
  MOOD_ALWAYS_ASSERT(is_free());
  release_read_lock();
  history_.set_tick(tick);
  write(group, kLockPatienceMs);
}

void Writer::forget_now(std::vector<ForgetOrder> orders, const Tick& tick) {
  MOOD_ALWAYS_ASSERT(is_free());
  release_read_lock();
  forget(std::move(orders), tick);
}

bool Writer::has_history_to_prune(const Tick& tick) const {
  return history_.due_at(tick.limits, tick.room) <= tick.time;
}

bool Writer::is_quick(const Job& job) const {
  return options_.durability == Durability::Process && !may_start_over_ && !is_checkpoint_due() &&
         !has_garbage() && !has_history_to_prune(job.tick) && job.orders.empty() &&
         next_scrub() != 0 && job.group.step_count() <= kQuickRows &&
         job.group.bytes() <= kQuickBytes;
}

// Writes on the caller's thread, without waiting for SQLite's lock. Returns false if the writer's
// thread must do the job instead. The read lock is kept from one quick write to the next, because
// taking and dropping it would be half of such a commit's system calls.
bool Writer::write_quickly(const Job& job) {
  try {
    database_.set_busy_timeout_ms(0);
    holds_read_lock_ = holds_read_lock_ || read_lock_.step();
  } catch (const StoreError&) {
    return false;
  }
  if (attempt(job, 0)) {
    return false;
  }
  if (wal_frames_ - hastened_frames_ >= kFramesPerSync) {
    hastened_frames_ = wal_frames_;
    {
      const std::lock_guard lock(mutex_);
      wants_sync_ = true;
    }
    has_work_.notify_one();
  }
  return true;
}

void Writer::release_read_lock() {
  read_lock_.reset();
  holds_read_lock_ = false;
}

void Writer::submit(Job job, bool hurry) {
  // A group holds only what changed since the last, so none may be skipped or overtaken.
  MOOD_ALWAYS_ASSERT(is_free() && (job.mark == durable() + 1 ||
                                   (job.mark == durable() && job.group.step_count() == 0)));
  if (hurry && is_quick(job) && write_quickly(job)) {
    return;
  }
  release_read_lock();
  {
    const std::lock_guard lock(mutex_);
    job_ = std::move(job);
    is_free_ = false;
  }
  has_work_.notify_one();
}

bool Writer::wait_until_free() {
  std::unique_lock lock(mutex_);
  const std::uint64_t failures = statistics_.failures;
  // If writes are failing already, the attempt that is under way may have met a fault that has
  // cleared since. So that attempt's failure is not counted.
  const std::uint64_t tolerated = statistics_.failure.empty() ? 0 : 1;
  has_news_.wait(lock, [&] { return is_free() || statistics_.failures > failures + tolerated; });
  return is_free();
}

StoreStatistics Writer::statistics() const {
  const std::lock_guard lock(mutex_);
  return statistics_;
}

void Writer::run() {
  std::unique_lock lock(mutex_);
  while (true) {
    has_work_.wait(lock, [this] { return job_ || wants_sync_ || stopping_; });
    if (std::exchange(wants_sync_, false) && !job_ && !stopping_) {
      lock.unlock();
      database_.sync_log_early();
      lock.lock();
      continue;
    }
    std::optional<Job> job = std::exchange(job_, std::nullopt);
    lock.unlock();
    if (!job || !persist(*job)) {
      return;
    }
    // Those who have waited for a huge group get one more commit before its long WAL checkpoint.
    has_put_off_checkpoint_ = job->group.is_huge() && !has_put_off_checkpoint_;
    std::vector<ForgetOrder> orders = std::move(job->orders);
    const Tick tick = job->tick;
    job.reset();
    if (!orders.empty() || next_scrub() == 0) {
      announce();
      forget(std::move(orders), tick);
    }
    if (is_checkpoint_due() && !has_put_off_checkpoint_) {
      // The group is durable already, so output need not wait for the WAL checkpoint.
      announce();
      checkpoint();
    }
    lock.lock();
    is_free_ = true;
    lock.unlock();
    has_news_.notify_all();
    announce();
    lock.lock();
  }
}

void Writer::write(const Group& group, int patience_ms) {
  database_.set_busy_timeout_ms(patience_ms);
  const std::vector<Int> deleted = tables_.commit(group, [this] {
    if (watch_.follower().log_starts_over()) {
      may_start_over_ = is_log_spent_ = true;
    }
    if (may_start_over_) {
      watch_.follower().limit_log(database_);
      watch_.expect(renew_stamp(database_));
    }
  });
  if (std::exchange(may_start_over_, false)) {
    watch_.follower().note_stamp_stored();
  }
  deleted_nodes_.insert(deleted_nodes_.end(), deleted.begin(), deleted.end());
  if (std::exchange(is_log_spent_, false) || wal_frames_ <= checkpointed_frames_) {
    checkpointed_frames_ = synced_frames_ = hastened_frames_ = 0;  // The log has started over.
  }
  if (options_.durability == Durability::Process &&
      wal_frames_ - synced_frames_ >= kMostUnsyncedFrames) {
    sync_log();
  }
  const std::lock_guard lock(mutex_);
  statistics_.history = history_.extent();
}

std::optional<std::string> Writer::attempt(const Job& job, int patience_ms) {
  try {
    history_.set_tick(job.tick);
    const bool has_chores = has_garbage() || has_history_to_prune(job.tick);
    if (job.group.step_count() > 0 || (job.mark == durable() && has_chores)) {
      write(job.group, patience_ms);
    }
  } catch (const std::exception& error) {
    return error.what();
  }
  const double seconds = std::chrono::duration<double>(Clock::now() - job.cut_at).count();
  const std::lock_guard lock(mutex_);
  statistics_.failure.clear();
  if (job.mark == durable()) {
    return std::nullopt;
  }
  ++statistics_.groups;
  statistics_.rows += job.group.step_count();
  statistics_.last_commit_seconds = seconds;
  statistics_.longest_commit_seconds = std::max(statistics_.longest_commit_seconds, seconds);
  statistics_.total_commit_seconds += seconds;
  durable_.store(job.mark, std::memory_order_release);
  return std::nullopt;
}

bool Writer::persist(const Job& job) {
  std::chrono::milliseconds delay = kFirstRetryDelay;
  bool has_failed = false;
  while (const std::optional<std::string> cause = attempt(job, kLockPatienceMs)) {
    has_failed = true;
    note_failure(*cause);
    // On a full disk, emptying the log lets its room be used again.
    checkpoint();
    std::unique_lock lock(mutex_);
    if (has_work_.wait_for(lock, delay, [this] { return stopping_; })) {
      return false;
    }
    delay = std::min(delay * 2, kLongestRetryDelay);
  }
  if (has_failed) {
    log_.info("The world is being stored again");
  }
  return true;
}

// Garbage goes first, since it may hold the rows of ended tasks, which become entries as they go.
ForgetReport Writer::erase_past(const ForgetRequest& request, const Tick& tick) {
  const std::filesystem::path no_folder;
  history_.set_tick(tick);
  for (look_for_garbage(); has_garbage();) {
    write(Group(no_folder), kLockPatienceMs);
  }
  const ForgetReport report = forgetter_.erase(request, tick.time, deleted_nodes_);
  history_.reload();
  return report;
}

// One scrubbing serves all the orders.
void Writer::forget(std::vector<ForgetOrder> orders, const Tick& tick) {
  std::vector<std::pair<ForgetOrder*, ForgetReport>> done;
  bool is_scrub_due = next_scrub() == 0;
  for (ForgetOrder& order : orders) {
    try {
      done.emplace_back(&order, erase_past(order.request, tick));
      is_scrub_due = is_scrub_due || !order.request.is_dry_run;
    } catch (const std::exception& error) {
      order.answer.set_exception(std::make_exception_ptr(StoreError(error.what())));
    }
  }
  if (is_scrub_due) {
    forgetter_.scrub();
    may_start_over_ = true;
    is_log_spent_ = false;
    checkpointed_frames_ = synced_frames_ = hastened_frames_ = wal_frames_;
  }
  {
    const std::lock_guard lock(mutex_);
    statistics_.history = history_.extent();
    statistics_.scrub_obstacle = forgetter_.obstacle();
  }
  for (auto& [order, report] : done) {
    report.obstacle = forgetter_.obstacle();
    report.failure = forgetter_.failure();
    order->answer.set_value(std::move(report));
  }
}

void Writer::note_failure(const std::string& cause) {
  if (statistics().failure != cause) {
    log_.error("Cannot store the world: " + cause + "; holding all output until a retry succeeds");
  }
  {
    const std::lock_guard lock(mutex_);
    ++statistics_.failures;
    statistics_.failure = cause;
  }
  has_news_.notify_all();
}

// A reader can keep the log from starting over after a WAL checkpoint. So this counts the frames
// added since the last try, and not the log's whole length.
bool Writer::is_checkpoint_due() const {
  return wal_frames_ - checkpointed_frames_ >= kFramesPerCheckpoint;
}

// A failure does not undo the commits, which still survive the death of the process.
void Writer::sync_log() {
  synced_frames_ = hastened_frames_ = wal_frames_;
  try {
    database_.sync_log();
    syncs_fail_ = false;
  } catch (const StoreError& error) {
    if (!std::exchange(syncs_fail_, true)) {
      log_.warning(std::string("Cannot sync the write-ahead log: ") + error.what());
    }
  }
}

void Writer::checkpoint() {
  checkpointed_frames_ = wal_frames_;
  // If someone has written another world into the file, the log's pages would ruin it.
  if (watch_.look()) {
    return;
  }
  // SQLite syncs the log only if it has something to copy, and a reader can leave it nothing.
  sync_log();
  if (watch_.follower().is_present()) {
    return;
  }
  may_start_over_ = true;
  try {
    is_log_spent_ = database_.checkpoint();
    checkpoints_fail_ = false;
  } catch (const StoreError& error) {
    if (!std::exchange(checkpoints_fail_, true)) {
      log_.warning(std::string("Cannot empty the write-ahead log: ") + error.what());
    }
  }
}

void Writer::announce() const {
  if (options_.on_durable) {
    options_.on_durable(durable());
  }
}

}  // namespace mood
