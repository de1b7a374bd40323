#include "server/commands/stopped_world.h"

#include "server/checkpoints/backup_archive.h"
#include "server/commands/console.h"
#include "server/control/operator_code.h"
#include "server/daemon/daemon.h"

namespace mood {
namespace {

// Shows only warnings, errors and the lines from server_log(), which start with "> ". The server's
// own notices would bury the answer.
class QuietLog final : public Log {
 public:
  void write(Severity severity, std::string_view message) override {
    if (severity != Severity::Info || message.starts_with("> ")) {
      console_.write(severity, message);
    }
  }

 private:
  Console console_;
};

}  // namespace

void run_in_stopped_world(const Settings& settings, std::string_view code,
                          const std::function<void(const TaskResult&)>& use_result) {
  QuietLog log;
  BackupArchive archive(settings, log);
  Daemon daemon(settings, archive, log);
  TaskResult result;
  start_operator_code(daemon.world(), daemon.vm(), code, [&](const TaskResult& ended) {
    result = ended;
    daemon.vm().scheduler().end_slice();
  });
  daemon.run_until([&result] { return !result.is_waiting(); });
  daemon.close();
  use_result(result);
}

void settle_stopped_world(const Settings& settings) {
  QuietLog log;
  BackupArchive archive(settings, log);
  Daemon(settings, archive, log).close();
}

}  // namespace mood
