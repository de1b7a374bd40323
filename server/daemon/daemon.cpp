#include "server/daemon/daemon.h"

#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "db/store/world_file.h"
#include "server/daemon/heartbeat.h"
#include "server/hosting/connection_record.h"
#include "server/hosting/loading.h"
#include "server/process/failure.h"
#include "server/process/process_memory.h"
#include "server/process/systemd.h"
#include "server/process/version.h"

namespace mood {
namespace {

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
      world_(store_.string_mode()),
      network_(net::SocketNetwork::make(loop_, network_settings_of(settings),
                                        [&log](std::string_view text) { log.warning(text); })),
      hosted_(world_, settings, {clock_, random_, log, *this, gate_, network_.get(), waker()}),
      committer_(store_, sessions(), vm().scheduler(), clock_),
      checkpointer_(archive, store_, vm().scheduler(), vm().options(), loop_, log) {
  // With these signals ignored, a write to a closed pipe or past the file size limit returns an
  // error instead of ending the process.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  log_.info("STARTING: mood " + std::string(program_version().text) + " on " + settings.world +
            ", process " + std::to_string(getpid()));
  load_stored_world(store_, world_, vm());
  release_free_memory();
}

Daemon::~Daemon() = default;

std::function<void()> Daemon::waker() {
  return [this] { loop_.post([] {}); };
}

void Daemon::listen(const ListenPlan& plan, Need need) {
  control_.emplace(control::Service::Needs{settings_, world_, vm(), sessions(), hosted_.workers(),
                                           store_, gate_, loop_, *network_, clock_, log_});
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
  report_lost_connections(sessions(), store_);
  sessions().call_hook("server_started");
}

void Daemon::serve() {
  has_served_ = true;
  if (stop_reason_) {
    return;
  }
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
  if (!committer_.holds_tasks_back()) {
    vm().scheduler().run_slice();
  }
  if (checkpointer_.is_requested()) {
    // The Committer records connections only when a login changes, but a dump also lists the
    // connections that have not logged in.
    record_connections(sessions(), store_);
  }
  do {
    flush_control();
    committer_.commit();
    flush_control();
  } while (!stop_reason_ && checkpointer_.advance());
}

void Daemon::flush_control() {
  if (control_) {
    control_->flush();
  }
}

void Daemon::close() {
  const std::string reason = stop_reason_.value_or("");
  if (panicking_) {
    log_.error("PANIC: " + reason);
    stop("server panic", Archive::Occasion::Panic);
    std::abort();
  }
  if (stop_reason_) {
    log_.warning("SHUTDOWN: " + reason);
  }
  if (!stop(reason, Archive::Occasion::Shutdown)) {
    throw Failure("the world was not fully saved; all that was confirmed is in " + settings_.world);
  }
}

bool Daemon::stop(const std::string& reason, Archive::Occasion occasion) {
  if (has_served_) {
    record_connections(sessions(), store_);
  }
  sessions().shut_down(reason);
  sessions().flush();
  flush_control();
  store_.drain();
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
  vm().scheduler().end_slice();
}

std::string Daemon::status() {
  const SessionTotals totals = sessions().totals();
  const std::string failure = store_.statistics().failure;
  return (failure.empty() ? "Serving " + settings_.world : "Cannot write: " + failure) +
         "; players: " + std::to_string(totals.logged_in) +
         ", connections: " + std::to_string(totals.connections);
}

}  // namespace mood
