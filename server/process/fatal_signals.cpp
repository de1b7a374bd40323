#include "server/process/fatal_signals.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <string_view>

#include "db/diagnostics/invariant.h"

namespace mood {
namespace {

constexpr std::size_t kStackBytes = 131'072;
constexpr const char* kThisProgram = "/proc/self/exe";

struct Fault {
  int signal;
  std::string_view line;
};

constexpr std::array kFaults{
    Fault{SIGSEGV, "*** PANIC: Caught signal SIGSEGV\n"},
    Fault{SIGBUS, "*** PANIC: Caught signal SIGBUS\n"},
    Fault{SIGILL, "*** PANIC: Caught signal SIGILL\n"},
    Fault{SIGFPE, "*** PANIC: Caught signal SIGFPE\n"},
};

// All that the handler needs, prepared in advance so that it allocates nothing.
struct Plan {
  int log_descriptor = STDERR_FILENO;
  std::vector<std::string> words;
  std::vector<char*> arguments;  // The rescue's argv, which points into `words`.
  // The handler runs on a stack of its own, since the fault may be a stack overflow.
  std::array<char, kStackBytes> stack{};
};

// A signal handler takes no context, so this alone is global. It is written once, at start-up.
Plan plan;

void log_and_rescue(std::string_view line) {
  [[maybe_unused]] const ssize_t written = write(plan.log_descriptor, line.data(), line.size());
  // Without attributes, posix_spawn takes no lock and allocates nothing from the heap.
  if (pid_t child = 0;
      !plan.arguments.empty() &&
      posix_spawn(&child, kThisProgram, nullptr, nullptr, plan.arguments.data(), environ) == 0) {
    waitpid(child, nullptr, 0);
  }
}

void on_fault(int signal) {
  for (const Fault& fault : kFaults) {
    if (fault.signal == signal) {
      log_and_rescue(fault.line);
    }
  }
  std::abort();
}

}  // namespace

void report_fatal_signals(int log_descriptor, const std::vector<std::string>& rescue) {
  plan.log_descriptor = log_descriptor;
  plan.words = rescue;
  if (!rescue.empty()) {
    plan.words.insert(plan.words.begin(), "mood");
    for (std::string& word : plan.words) {
      plan.arguments.push_back(word.data());
    }
    plan.arguments.push_back(nullptr);
  }
  report_broken_invariants_to(log_and_rescue);
  for (const Fault& fault : kFaults) {
    struct sigaction action{};
    if (sigaction(fault.signal, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) {
      continue;
    }
    const stack_t stack{.ss_sp = plan.stack.data(), .ss_flags = 0, .ss_size = plan.stack.size()};
    sigaltstack(&stack, nullptr);
    action.sa_handler = on_fault;
    action.sa_flags = SA_ONSTACK;
    sigaction(fault.signal, &action, nullptr);
  }
}

}  // namespace mood
