#include "server/process/fatal_signals.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <exception>
#include <string_view>

#include "db/diagnostics/invariant.h"
#include "server/process/stack_line.h"

namespace mood {
namespace {

constexpr std::size_t kStackBytes = 131'072;
constexpr const char* kThisProgram = "/proc/self/exe";

struct Fault {
  int signal;
  std::string_view name;
};

constexpr std::array kFaults{
    Fault{SIGSEGV, "SIGSEGV"}, Fault{SIGBUS, "SIGBUS"},   Fault{SIGILL, "SIGILL"},
    Fault{SIGFPE, "SIGFPE"},   Fault{SIGABRT, "SIGABRT"},
};

// All that the handler needs, prepared in advance so that it allocates nothing.
struct Plan {
  int log_descriptor = STDERR_FILENO;
  bool handles_abort = false;
  std::atomic<DeathWitness*> witness = nullptr;
  std::vector<std::string> words;
  std::vector<char*> arguments;  // The rescue's argv, which points into `words`.
  // The handler runs on a stack of its own, since the fault may be a stack overflow.
  std::array<char, kStackBytes> stack{};
};

// A signal handler takes no context, so this alone is global. It is written at start-up.
Plan plan;

// Every report ends in abort(), which must not be reported in its turn.
void stop_handling_abort() {
  if (plan.handles_abort) {
    std::signal(SIGABRT, SIG_DFL);
  }
}

// Does all that follows the PANIC line, except to abort.
void witness_and_rescue(std::string_view cause) {
  stop_handling_abort();
  DeathWitness* witness = plan.witness;
  if (witness != nullptr) {
    witness->testify(cause, plan.log_descriptor);
  }
  // Without attributes, posix_spawn takes no lock and allocates nothing from the heap.
  if (pid_t child = 0;
      !plan.arguments.empty() &&
      posix_spawn(&child, kThisProgram, nullptr, nullptr, plan.arguments.data(), environ) == 0) {
    waitpid(child, nullptr, 0);
  }
  if (witness != nullptr) {
    witness->add_details(plan.log_descriptor);
  }
}

void on_broken_invariant(std::string_view line) {
  [[maybe_unused]] const ssize_t written = write(plan.log_descriptor, line.data(), line.size());
  witness_and_rescue("a failed assertion");
}

void on_fault(int signal, siginfo_t* details, void* /*context*/) {
  // A signal that another process sent has no address.
  if (DeathWitness* witness = plan.witness; signal == SIGBUS && details->si_code > 0 &&
                                            witness != nullptr &&
                                            witness->repairs(details->si_addr)) {
    return;
  }
  for (const Fault& fault : kFaults) {
    if (fault.signal == signal) {
      (StackLine() << "*** PANIC: Caught signal " << fault.name).write_to(plan.log_descriptor);
      witness_and_rescue(fault.name);
    }
  }
  std::abort();
}

[[noreturn]] void on_terminate() {
  StackLine cause;
  try {
    if (const std::exception_ptr thrown = std::current_exception()) {
      std::rethrow_exception(thrown);
    }
    cause << "std::terminate()";
  } catch (const std::exception& error) {
    cause << "an exception (" << error.what() << ")";
  } catch (...) {
    cause << "an exception";
  }
  (StackLine() << "*** PANIC: Ended by " << cause.view()).write_to(plan.log_descriptor);
  witness_and_rescue(cause.view());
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
  report_broken_invariants_to(on_broken_invariant);
  std::set_terminate(on_terminate);
  for (const Fault& fault : kFaults) {
    struct sigaction action{};
    if (sigaction(fault.signal, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) {
      continue;
    }
    const stack_t stack{.ss_sp = plan.stack.data(), .ss_flags = 0, .ss_size = plan.stack.size()};
    sigaltstack(&stack, nullptr);
    action.sa_sigaction = on_fault;
    action.sa_flags = SA_ONSTACK | SA_SIGINFO;
    sigaction(fault.signal, &action, nullptr);
    plan.handles_abort = plan.handles_abort || fault.signal == SIGABRT;
  }
}

void abort_without_report() {
  stop_handling_abort();
  std::abort();
}

void set_death_witness(DeathWitness* witness) {
  plan.witness = witness;
}

}  // namespace mood
