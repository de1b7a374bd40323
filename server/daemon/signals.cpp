#include "server/daemon/signals.h"

#include <csignal>
#include <stdexcept>

#include "db/dialect/differences.h"
#include "server/daemon/daemon.h"
#include "server/process/failure.h"
#include "server/process/server_log.h"

namespace mood {
namespace {

// Offers the signal to #0:handle_signal. A verb that fails or suspends counts as having handled it.
bool world_handles(Daemon& daemon, std::string_view signal) {
  const TaskResult result = daemon.vm().scheduler().run_verb(kSystemObject, "handle_signal",
                                                             Value::list_of({signal}), kNothing);
  return !result.returned() || result.value.is_true();
}

void reopen_log(const Settings& settings, ServerLog& log) {
  try {
    log.reopen(settings.log);
    log.info("LOGFILE: Reopening due to remote request signal.");
  } catch (const Failure& failure) {
    log.error(std::string("LOGFILE: ") + failure.what());
  }
}

// Returns `running` with the reloadable settings read again. An error in the config file is only
// added to `complaints`, since it must not keep a rotated log or a renewed certificate from being
// opened.
Settings reloaded_settings(Settings running, const SettingsSource& source,
                           std::vector<std::string>& complaints) {
  try {
    for (const std::string& key : adopt_reloadable(running, load_settings(source))) {
      complaints.push_back('`' + key + "` changes only at a restart");
    }
  } catch (const SettingsError& error) {
    complaints.push_back(error.what() + std::string("; the settings stay as they were"));
  }
  return running;
}

void reload(Daemon& daemon, Settings& settings, const SettingsSource& source, ServerLog& log) {
  std::vector<std::string> complaints;
  Settings wanted = reloaded_settings(settings, source, complaints);
  try {
    log.reopen(wanted.log);
  } catch (const Failure& failure) {
    complaints.push_back(failure.what() + std::string("; the log stays as it was"));
    wanted.log = settings.log;
  }
  settings = std::move(wanted);
  try {
    daemon.apply_settings();
  } catch (const net::NetworkError& error) {
    complaints.push_back(error.what() + std::string("; the network's settings stay as they were"));
  }
  try {
    daemon.reload_token();
  } catch (const std::runtime_error& error) {
    complaints.push_back(error.what() + std::string("; the token stays as it was"));
  }
  for (const std::string& complaint : complaints) {
    log.warning("RELOAD: " + complaint);
  }
  log.info("RELOAD: done");
}

void shut_down_at(Daemon& daemon, int signal) {
  daemon.loop().on_signal(signal,
                          [&daemon] { daemon.request_shutdown("shutdown signal received"); });
}

void checkpoint_for_signal(Daemon& daemon, ServerLog& log) {
  log.info("CHECKPOINTING due to remote request signal.");
  daemon.request_checkpoint(kNothing);
}

}  // namespace

void hold_signals_until_handled() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGHUP, SIGUSR1, SIGUSR2}) {
    sigaddset(&signals, signal);
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

void handle_common_signals(Daemon& daemon, const Settings& settings, ServerLog& log,
                           ServerForm form) {
  shut_down_at(daemon, SIGTERM);
  shut_down_at(daemon, SIGINT);
  if (form == ServerForm::Classic && daemon.world().dialect().has_fixed_user_signals) {
    shut_down_at(daemon, SIGUSR1);
    daemon.loop().on_signal(SIGUSR2, [&daemon, &log] { checkpoint_for_signal(daemon, log); });
    return;
  }
  daemon.loop().on_signal(SIGUSR1, [&daemon, &settings, &log] {
    if (!world_handles(daemon, "SIGUSR1")) {
      reopen_log(settings, log);
    }
  });
  daemon.loop().on_signal(SIGUSR2, [&daemon, &log] {
    if (!world_handles(daemon, "SIGUSR2")) {
      checkpoint_for_signal(daemon, log);
    }
  });
}

void reload_at_hangup(Daemon& daemon, Settings& settings, const SettingsSource& source,
                      ServerLog& log) {
  daemon.loop().on_signal(SIGHUP, [&] { reload(daemon, settings, source, log); });
}

void panic_at_hangup(Daemon& daemon) {
  for (const int signal : {SIGQUIT, SIGHUP}) {
    struct sigaction current{};
    if (signal == SIGHUP && sigaction(signal, nullptr, &current) == 0 &&
        current.sa_handler == SIG_IGN) {
      continue;
    }
    daemon.loop().on_signal(signal, [&daemon, signal] {
      daemon.request_panic("Caught signal " + std::to_string(signal));
    });
  }
}

}  // namespace mood
