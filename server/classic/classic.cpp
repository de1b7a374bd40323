#include "server/classic/classic.h"

#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <iostream>
#include <sstream>

#include "db/dialect/differences.h"
#include "db/files/input_file.h"
#include "db/textdump/format.h"
#include "db/value/list.h"
#include "db/world/containment.h"
#include "server/classic/classic_options.h"
#include "server/classic/dump_archive.h"
#include "server/classic/emergency.h"
#include "server/classic/store_choice.h"
#include "server/daemon/daemon.h"
#include "server/daemon/signals.h"
#include "server/process/failure.h"
#include "server/process/fatal_signals.h"
#include "server/process/server_log.h"
#include "server/process/version.h"

namespace mood {
namespace {

void check_output(const std::string& output) {
  if (std::filesystem::exists(output) && !std::filesystem::is_regular_file(output)) {
    throw Failure("cannot dump to " + output + ": it is not an ordinary file");
  }
  if (access(std::filesystem::absolute(output).parent_path().c_str(), W_OK) != 0) {
    throw Failure("cannot dump to " + output, errno);
  }
}

std::vector<std::string> read_scripts(const ClassicOptions& options) {
  std::vector<std::string> texts;
  texts.reserve(options.scripts.size());
  for (const ClassicOptions::Script& script : options.scripts) {
    texts.push_back(script.is_file ? read_input_file(script.text) : script.text + '\n');
  }
  return texts;
}

// A start script for LambdaMOO may rely on a build that makes no outbound connections unless it is
// given +O. The same command line has always allowed them here, so the operator is told.
void mention_outbound_default(const ClassicOptions& options, const Dialect& dialect, Log& log) {
  if (!options.chooses_outbound && dialect.language_version < textdump::kStuntFormat) {
    log.warning("CMDLINE: outbound connections are allowed, unlike in a default build of " +
                std::string(dialect.server) + "; give -O to forbid them, or +O to keep them");
  }
}

void run_script(Daemon& daemon, const std::string& text, Log& log) {
  Value lines = Value::list_of();
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    list_append(lines, daemon.world().text().admit(line));
  }
  const TaskResult result =
      daemon.vm().scheduler().run_verb(kSystemObject, "do_start_script", lines, kNothing);
  log.info((result.returned() ? "SCRIPT: => " : "SCRIPT: ") + describe_result(result));
}

int run_world(const ClassicOptions& options, const ListenPlan& plan, ServerLog& log) {
  const std::vector<std::string> scripts = read_scripts(options);
  prepare_store(options, log);
  DumpArchive archive(options, log);
  report_fatal_signals(log.descriptor(), {"export", "--format", "classic", "--world",
                                          options.settings.world, "--", archive.panic_path()});
  Daemon daemon(options.settings, archive, log);
  daemon.sessions().settings().ipv6_interface = options.ipv6_interface;
  mention_outbound_default(options, daemon.world().dialect(), log);
  if (options.hold_tasks) {
    daemon.hold_all_tasks();
  }
  if (options.clear_move) {
    daemon.world().settings().forgets_moves = true;
    forget_all_moves(daemon.world());
  }
  const AfterEmergency next = options.emergency ? run_emergency_mode(daemon, std::cin, std::cout)
                                                : AfterEmergency::Continue;
  if (next == AfterEmergency::Abort) {
    return 1;
  }
  handle_common_signals(daemon, options.settings, log, ServerForm::Classic);
  panic_at_hangup(daemon);
  if (next == AfterEmergency::Continue) {
    daemon.listen(plan, Daemon::Need::Any);
    for (const std::string& script : scripts) {
      run_script(daemon, script, log);
    }
    daemon.serve();
  }
  daemon.close();
  return 0;
}

}  // namespace

int run_classic(int argc, char** argv) {
  const ClassicOptions options = parse_classic_options(argc, argv);
  if (options.action == ClassicOptions::Action::ShowHelp) {
    std::cout << classic_help();
    return 0;
  }
  if (options.action == ClassicOptions::Action::ShowVersion) {
    std::cout << "mood " << program_version().text << '\n';
    return 0;
  }
  check_output(options.output);
  refuse_second_server(options.settings.world);
  const ListenPlan plan = plan_listeners(options.settings);
  ServerLog log(options.settings.log);
  try {
    return run_world(options, plan, log);
  } catch (const std::exception& error) {
    log.copy_last_words(error.what());
    throw;
  }
}

}  // namespace mood
