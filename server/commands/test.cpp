// `mood test`: runs transcripts on scratch copies of a world, on virtual time.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <iostream>
#include <system_error>

#include "db/files/output_file.h"
#include "db/files/standard_stream.h"
#include "db/store/snapshot.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/destination.h"
#include "server/commands/remote.h"
#include "server/process/failure.h"
#include "server/process/server_log.h"
#include "server/transcripts/playback.h"
#include "server/transcripts/scratch_world.h"
#include "server/transcripts/verdict.h"

namespace mood {
namespace {

using transcripts::Script;
using transcripts::Verdict;

constexpr Int kLatestStart = 100'000'000'000;

class SilentLog final : public Log {
 public:
  void write(Severity /*severity*/, std::string_view /*message*/) override {}
};

void check_standard_streams(const Arguments& arguments) {
  const auto scripts = std::ranges::count(arguments.all("SCRIPT"), kStandardStream);
  if (scripts + (arguments.text("--world") == kStandardStream ? 1 : 0) > 1) {
    throw Failure("- is given more than once, but standard input can be read only once");
  }
  if (scripts > 0 && arguments.has("--record")) {
    throw Failure("--record cannot rewrite standard input; name a file");
  }
  if (arguments.text("--export") == kStandardStream) {
    throw Failure("--export cannot share standard output with the results; name a file");
  }
}

// Reads all the scripts, so that a mistake in any of them is reported before the first one runs.
std::vector<Script> read_scripts(const Arguments& arguments) {
  std::vector<Script> scripts;
  for (const std::string& path : arguments.all("SCRIPT")) {
    scripts.push_back(transcripts::read_script(path));
  }
  if (scripts.empty()) {
    throw Failure("name at least one SCRIPT; see `mood test --help`");
  }
  if (scripts.size() > 1 && arguments.has("--export")) {
    throw Failure("--export takes one SCRIPT, since each has a world of its own");
  }
  return scripts;
}

void check_test_export(const Arguments& arguments) {
  const std::string destination = arguments.text("--export");
  std::error_code either_is_missing;
  if (std::filesystem::equivalent(destination, arguments.text("--world"), either_is_missing)) {
    throw Failure("--export would replace " + destination + ", the world being tested");
  }
  check_destination(destination, format_of(arguments));
}

// Prints the verdict and, if `records` is set, rewrites a script that differs from what happened.
// Returns whether the script passed or was rewritten.
bool report_verdict(const Script& script, const Verdict& verdict, bool records) {
  const bool is_recorded = records && verdict.is_complete() && !verdict.passed();
  if (is_recorded) {
    OutputFile file(script.path);
    file.write(verdict.recording());
    file.finish();
  }
  const char* word = is_recorded ? "recorded " : "FAILED   ";
  std::cout << verdict.diff() << (verdict.passed() ? "ok       " : word)
            << escape_for_log(script.path) << '\n'
            << std::flush;
  return is_recorded || verdict.passed();
}

int run_test(const Arguments& arguments) {
  const auto seed = static_cast<std::uint64_t>(
      arguments.has("--seed") ? whole_number(arguments, "--seed", 0, INT64_MAX) : 0);
  const Microseconds start =
      arguments.has("--start")
          ? whole_number(arguments, "--start", 0, kLatestStart) * kMicrosecondsPerSecond
          : VirtualClock::kDefaultStart;
  check_standard_streams(arguments);
  const std::vector<Script> scripts = read_scripts(arguments);
  if (arguments.has("--export")) {
    check_test_export(arguments);
  }
  // So that ctime() reads the same on every machine.
  setenv("TZ", "UTC", 1);
  tzset();

  Console console;
  SilentLog silence;
  Log& log = arguments.has("--log") ? static_cast<Log&>(console) : silence;
  const transcripts::ScratchWorld scratch(arguments.text("--world"), console);
  std::size_t failures = 0;
  for (const Script& script : scripts) {
    const std::filesystem::path file = scratch.fresh_copy();
    transcripts::Playback playback(file, seed, start, log);
    failures +=
        report_verdict(script, Verdict(script, playback), arguments.has("--record")) ? 0 : 1;
    if (arguments.has("--export")) {
      playback.save();
      // A scratch world has no earlier exports of its own.
      const ExportGuard guard{[](const std::string& /*digest*/) { return false; }, console};
      export_world(Snapshot(file).load().view(), arguments.text("--export"),
                   {.format = format_of(arguments), .guard = &guard}, console);
    }
  }
  std::cout << scripts.size() - failures << " passed, " << failures << " failed\n";
  return failures == 0 ? 0 : kExitFailure;
}

}  // namespace

Command test_command() {
  using Kind = Parameter::Kind;
  return {
      .name = "test",
      .summary = "Run transcripts on scratch copies of a world, on virtual time.",
      .parameters = {{"--world", Kind::Required,
                      "A world file, a textdump or a tree. It is only read.", "SOURCE"},
                     {"SCRIPT", Kind::Repeated, "The transcripts. Each gets a fresh copy."},
                     {"--seed", Kind::Optional, "Decides all chance and task ids. Default: 0", "N"},
                     {"--start", Kind::Optional, "What time() is at first. Default: 1700000000",
                      "SECONDS"},
                     {"--record", Kind::Switch, "Rewrite each script to expect what happened."},
                     {"--log", Kind::Switch, "Show the server's log on standard error."},
                     {"--export", Kind::Optional, "Write the world as the script left it.", "DEST"},
                     format_parameter()},
      .examples = {"mood test --world world/ tests/*.transcript",
                   "mood test --world w.sqlite --record shop.transcript",
                   "mood test --world core.db --seed 7 --export after.db day.transcript"},
      .run = run_test,
  };
}

}  // namespace mood
