#include "server/daemon/daemon.h"

#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "db/store/world_file.h"
#include "server/daemon/heartbeat.h"
#include "server/hosting/connection_record.h"
#include "server/hosting/loading.h"
#include "server/hosting/notes.h"
#include "server/process/failure.h"
#include "server/process/process_memory.h"
#include "server/process/systemd.h"
#include "server/process/version.h"

namespace mood {
namespace {

constexpr Int kMebibyte = 1'048'576;

// How long a stopping server waits for slow clients to take their last lines.
constexpr Microseconds kFarewellTime = 2 * kMicrosecondsPerSecond;

net::NetworkSettings network_settings_of(const Settings& settings) {
  return {
      .connections = static_cast<std::size_t>(settings.limits.connections),
      .connections_per_address = static_cast<std::size_t>(settings.limits.connections_per_address),
      .keep_alive = settings.listen.keep_alive,
      .trusted_proxies = settings.proxy.trusted,
      .certificate = settings.tls.certificate,
      .key = settings.tls.key};
}

Int bytes_of(Int mebibytes) {
  return std::min(mebibytes, DiskRoom().bytes / kMebibyte) * kMebibyte;
}

Durability durability_of(const Settings& settings) {
  return settings.durability == Settings::Durability::Full ? Durability::Full : Durability::Process;
}

}  // namespace

void refuse_second_server(const std::string& world) {
  if (is_world_in_use(world)) {
    throw Failure(world + " is in use by another server");
  }
}

Daemon::Daemon(const Settings& settings, Archive& archive, Log& log)
    : settings_(settings),
      archive_(archive),
      log_(log),
      sleeper_(loop_, clock_),
      store_(settings.world, {durability_of(settings), [wake = waker()](Mark) { wake(); }}, log),
      gate_(store_),
      world_(store_.string_mode(), store_.dialect()),
      network_(net::SocketNetwork::make(loop_, network_settings_of(settings),
                                        [&log](std::string_view text) { log.warning(text); })),
      hosted_(world_, settings,
              {clock_, random_, log, *this, gate_, network_.get(), waker(), &store_}),
      committer_(store_, sessions(), vm().scheduler(), clock_),
      checkpointer_(archive, store_, world_, vm().scheduler(), vm().options(), loop_, log) {
  // With these signals ignored, a write to a closed pipe or past the file size limit returns an
  // error instead of ending the process.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  log_.info("STARTING: mood " + std::string(program_version().text) + " on " + settings.world +
            ", process " + std::to_string(getpid()));
  death_file_.emplace(settings.world, log);
  load_stored_world(store_, world_, vm());
  watch_disk();
  hold_suspects();
  release_free_memory();
}

Daemon::~Daemon() = default;

void Daemon::watch_disk() {
  vm().scheduler().set_disk_gauge(store_.disk_gauge(bytes_of(settings_.limits.world_mib)));
}

void Daemon::limit_history() {
  const Settings::History& history = settings_.history;
  const HistoryLimits limits{history.keep_days, bytes_of(history.max_mib)};
  if (store_.history_limits().is_on() && !limits.is_on()) {
    log_.warning("HISTORY: it is turned off, so what was kept is discarded");
  }
  store_.set_history_limits(limits);
}

void Daemon::hold_suspects() {
  const std::unique_ptr<Activity> death = death_file_->take_last_death();
  const Value* counts = store_.note(kDeathsNote);
  vm().scheduler().hold_suspects(counts != nullptr ? *counts : Value(), death.get());
  // The count must be on disk before the suspect runs, and perhaps kills this server too.
  if (record_death_counts() && death) {
    store_.drain();
  }
  death_file_->watch(vm().scheduler());
}

void Daemon::hold_all_tasks() {
  vm().scheduler().hold_all_tasks();
  log_.warning("HELD: all stored tasks (--hold-tasks), until `mood release` or `mood kill`: " +
               std::to_string(vm().scheduler().status().held));
}

bool Daemon::record_death_counts() {
  std::optional<Value> counts = vm().scheduler().take_death_counts();
  if (counts) {
    store_.set_note(kDeathsNote, std::move(*counts));
  }
  return counts.has_value();
}

std::function<void()> Daemon::waker() {
  return [this] { loop_.post([] {}); };
}

void Daemon::listen(const ListenPlan& plan, Need need) {
  control_.emplace(control::Service::Needs{settings_, world_, vm(), sessions(), hosted_.workers(),
                                           store_, checkpointer_.record(), gate_, loop_, *network_,
                                           clock_, log_});
  limit_history();
  store_.stamp_file();
  file_keeper_.emplace(store_, loop_, std::vector{settings_.world, settings_.control_socket()},
                       [this] { keep_side_files(); });
  file_keeper_->advance();
  std::size_t failures = 0;
  for (const net::ListenRequest& request : plan) {
    try {
      sessions().listen(request);
    } catch (const net::NetworkError& error) {
      if (need == Need::Every || ++failures == plan.size()) {
        throw;
      }
      log_.error(std::string("LISTEN: ") + error.what());
    }
  }
}

void Daemon::announce_start() {
  Scheduler& scheduler = vm().scheduler();
  scheduler.run_hook({Suspect::Kind::LostConnections},
                     [this] { report_lost_connections(sessions(), store_); });
  store_.take_former_connections();  // If that hook is held, they are dropped all the same.
  scheduler.run_hook({Suspect::Kind::ServerStarted},
                     [this] { sessions().call_hook("server_started"); });
}

void Daemon::serve() {
  has_served_ = true;
  if (stop_reason_) {
    return;
  }
  try {
    serve_until_stopped();
  } catch (const std::exception& error) {
    death_file_->note_death(std::string("an exception (") + error.what() + ')');
    log_.error(std::string("PANIC: Ended by an exception (") + error.what() + "), " +
               death_file_->describe_death());
    throw;
  }
}

void Daemon::serve_until_stopped() {
  announce_start();
  checkpointer_.schedule();
  const Heartbeat heartbeat(loop_, [this] { return status(); });
  run_until([] { return false; });
  systemd::notify_stopping();
}

void Daemon::run_until(const std::function<bool()>& done) {
  const auto is_over = [&] { return stop_reason_ || (!checkpointer_.is_busy() && done()); };
  while (!is_over()) {
    work();
    if (!is_over()) {
      const std::optional<Microseconds> tasks_due =
          committer_.holds_tasks_back() ? std::nullopt : vm().scheduler().next_due();
      sleeper_.sleep({tasks_due, sessions().next_due(), committer_.next_due()});
    }
  }
}

void Daemon::work() {
  committer_.run_tasks();
  if (checkpointer_.is_requested()) {
    // The Committer records connections only when a login changes, but a dump also lists the
    // connections that have not logged in.
    record_connections(sessions(), store_);
  }
  do {
    record_death_counts();
    flush_control();
    commit();
    flush_control();
  } while (!stop_reason_ && ((file_keeper_ && file_keeper_->advance()) || checkpointer_.advance()));
}

void Daemon::commit() {
  death_file_->set_storing(store_.is_dirty() || store_.durable() < last_cut_);
  committer_.commit();
  const bool is_dirty = store_.is_dirty();
  // While there are changes, asking for a mark would hurry their group.
  last_cut_ = is_dirty ? last_cut_ : store_.mark();
  const bool is_writing = store_.durable() < last_cut_;
  death_file_->set_storing(is_writing);
  if (!is_dirty && !is_writing) {
    death_file_->note_all_stored();
  }
}

void Daemon::flush_control() {
  if (control_) {
    control_->flush();
  }
}

void Daemon::keep_side_files() {
  death_file_->keep(store_.path(), log_);
  if (control_) {
    control_->keep_socket();
  }
}

void Daemon::close() {
  const std::string reason = stop_reason_.value_or("");
  if (panicking_) {
    log_.error("PANIC: " + reason);
    stop("server panic", Archive::Occasion::Panic);
    abort_without_report();
  }
  if (stop_reason_) {
    log_.warning("SHUTDOWN: " + reason);
  }
  if (!stop(reason, Archive::Occasion::Shutdown)) {
    throw Failure(
        store_.look_at_files()
            ? "the world was not saved: its files were lost, and it could not be written again"
            : "the world was not fully saved; all that was confirmed is in " +
                  store_.path().string());
  }
  if (!store_.statistics().displacement.empty()) {
    log_.error("SHUTDOWN: the world is in " + store_.path().string() + ", not in " +
               settings_.world + "; `mood restore --from` puts it back");
  }
}

bool Daemon::stop(const std::string& reason, Archive::Occasion occasion) {
  if (has_served_) {
    record_connections(sessions(), store_);
  }
  vm().scheduler().finish_kills();
  record_death_counts();
  sessions().shut_down(reason);
  sessions().flush();
  flush_control();
  death_file_->set_storing(true);
  if (store_.drain()) {
    death_file_->note_all_stored();
  }
  sessions().flush();
  if (control_) {
    control_->flush();
    control_->announce_shutdown();
    control_.reset();
  }
  const bool saved = checkpointer_.save(occasion);
  const Microseconds deadline = clock_.monotonic() + kFarewellTime;
  for (Microseconds left = kFarewellTime; left > 0 && network_->is_draining();
       left = deadline - clock_.monotonic()) {
    loop_.wait(net::Duration(left));
  }
  return saved;
}

void Daemon::apply_settings() {
  hosted_.apply(settings_);
  limit_history();
  watch_disk();
  if (!checkpointer_.is_busy()) {
    checkpointer_.schedule();
  }
  network_->reload(network_settings_of(settings_));
}

void Daemon::reload_token() {
  if (control_) {
    control_->reload_token();
  }
}

void Daemon::request_shutdown(std::string reason) {
  if (!stop_reason_) {
    stop_reason_ = std::move(reason);
  }
  vm().scheduler().end_slice();
}

void Daemon::request_panic(std::string reason) {
  stop_reason_ = std::move(reason);
  panicking_ = true;
  death_file_->note_death("a panic");
  vm().scheduler().end_slice();
}

std::string Daemon::status() {
  const SessionTotals totals = sessions().totals();
  const std::string failure = store_.statistics().failure;
  return (failure.empty() ? "Serving " + store_.path().string() : "Cannot write: " + failure) +
         "; players: " + std::to_string(totals.logged_in) +
         ", connections: " + std::to_string(totals.connections);
}

}  // namespace mood
