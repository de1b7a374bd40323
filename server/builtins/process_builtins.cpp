#include "server/builtins/process_builtins.h"

#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "db/diagnostics/log.h"
#include "db/dialect/integer_range.h"
#include "db/value/binary.h"
#include "db/value/list.h"
#include "db/value/print.h"
#include "db/world/world.h"
#include "server/builtins/server_version.h"
#include "server/process/process_memory.h"
#include "vm/platform/clock.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/fiber.h"

namespace mood {
namespace {

// server_log() takes ToastStunt's log levels, which count from 0. In ToastStunt the levels below a
// warning differ only in colour, so here they are all Severity::Info.
constexpr Int kWarningLevel = 6;
constexpr Int kErrorLevel = 7;

Severity severity_of(const Value& level, const Dialect& dialect) {
  if (dialect.has_log_levels && level.is(Type::Int) && level.as_int() >= 0 &&
      level.as_int() < kErrorLevel) {
    return level.as_int() == kWarningLevel ? Severity::Warning : Severity::Info;
  }
  return level.is_true() ? Severity::Error : Severity::Info;
}

Result server_log(Log& log, Call& call, std::string_view message, const Value* level) {
  log.write(level != nullptr ? severity_of(*level, call.dialect()) : Severity::Info,
            "> " + std::string(message));
  return {};
}

Result shut_down(ProcessControl& process, Call& call, std::optional<std::string_view> message,
                 std::optional<bool> panic) {
  if (panic.value_or(false)) {
    process.request_panic(std::string(message.value_or("")));
    return Result::aborted(AbortReason::Killed);
  }
  const Object* wizard = call.world().find(call.programmer());
  std::string reason = "shutdown() called by " + to_display(wizard->name) + " (" +
                       to_display(call.programmer()) + ')';
  if (message) {
    reason.append(": ").append(*message);
  }
  process.request_shutdown(std::move(reason));
  return {};
}

Result dump_database(ProcessControl& process, Call& call) {
  process.request_checkpoint(call.fiber().root().player);
  return {};
}

Result db_disk_size(ProcessControl& process, Call& call) {
  if (const std::optional<Int> size = process.disk_size()) {
    return std::min(*size, IntegerRange(call.dialect()).greatest());
  }
  return call.raise(Error::Quota, "No database file(s) available");
}

Result process_id(Call& /*call*/) {
  return getpid();
}

// To an old core, an empty list says that the server has no figures for each size of block.
Result memory_usage(Call& call) {
  if (!call.dialect().has_memory_figures) {
    return Value::list_of();
  }
  const std::optional<MemoryPages> pages = memory_pages();
  if (!pages) {
    return Error::File;
  }
  Value counts = Value::list_of();
  for (const std::int64_t count :
       {pages->mapped, pages->resident, pages->from_files, pages->code, pages->data}) {
    list_append(counts, static_cast<double>(count));
  }
  return counts;
}

double seconds_of(const timeval& time) {
  return static_cast<double>(time.tv_sec) +
         (static_cast<double>(time.tv_usec) / kMicrosecondsPerSecond);
}

Result usage(Call& /*call*/) {
  struct sysinfo machine{};
  sysinfo(&machine);
  rusage used{};
  getrusage(RUSAGE_SELF, &used);
  return Value::list_of({Value::list_of({machine.loads[0], machine.loads[1], machine.loads[2]}),
                         seconds_of(used.ru_utime), seconds_of(used.ru_stime), used.ru_minflt,
                         used.ru_majflt, used.ru_inblock, used.ru_oublock, used.ru_nvcsw,
                         used.ru_nivcsw, used.ru_nsignals});
}

Result get_environment(Call& /*call*/, const Str& name) {
  const char* value = std::getenv(name.c_str());
  if (value == nullptr) {
    return {};
  }
  return to_binary_string(value);
}

}  // namespace

void add_process_builtins(BuiltinTable& table, ProcessControl& process, Log& log,
                          const SessionSettings& sessions, Int threads) {
  table.begin_family("The server");
  add_version_builtin(table, sessions, threads);
  table
      .add<server_log>(log, "server_log(message [, level])",
                       "Writes to the log. Level 6 is a warning, and 7 an error.")
      .wizard_only();
  table
      .add<shut_down>(process, "shutdown([message [, panic]])",
                      "Tells the players, and stops the server once this task stops.")
      .wizard_only();
  table
      .add<dump_database>(process, "dump_database()",
                          "Starts a checkpoint: a backup, or in the classic form a textdump.")
      .wizard_only();
  table.add<db_disk_size>(process, "db_disk_size()", "The world's size on disk, in bytes.");
  table.add<memory_usage>("memory_usage()",
                          "Pages of memory: {all, resident, shared, code, data}.");
  table.add<process_id>("process_id()", "The number of the server's process.");
  table
      .add<usage>("usage()",
                  "Load averages, then this process's times, faults, I/O, switches and signals.")
      .wizard_only();
  table
      .add<get_environment>("getenv(name)",
                            "An environment variable as a binary string, or 0 if it is not set.")
      .wizard_only();
}

}  // namespace mood
