// What an operator's signals do to a running server. Each is handled between tasks.
#pragma once

#include <cstdint>

#include "config/load.h"

namespace mood {

class Daemon;
class ServerLog;

// Blocks SIGHUP, SIGUSR1 and SIGUSR2 until their handlers are installed, since any of them would
// otherwise end a server that is still loading. Call it before there is a second thread.
void hold_signals_until_handled();

// How the server was started: as `mood serve`, or with an older server's command line.
enum class ServerForm : std::uint8_t { Serve, Classic };

// SIGTERM and SIGINT stop the server. SIGUSR1 reopens the log and SIGUSR2 starts a checkpoint,
// unless #0:handle_signal returns true, fails or suspends. The classic form follows the world's
// dialect, in which SIGUSR1 may stop the server instead, and the world may have no say.
void handle_common_signals(Daemon& daemon, const Settings& settings, ServerLog& log,
                           ServerForm form = ServerForm::Serve);

// For `mood serve`: SIGHUP loads the settings, certificates, token and log file again.
void reload_at_hangup(Daemon& daemon, Settings& settings, const SettingsSource& source,
                      ServerLog& log);

// For the classic form: SIGQUIT causes a panic. So does SIGHUP, unless the process was started with
// it ignored, as under nohup.
void panic_at_hangup(Daemon& daemon);

}  // namespace mood
