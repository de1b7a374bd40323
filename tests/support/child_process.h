// Runs code that is meant to end its process.
#pragma once

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "tests/support/scratch.h"

namespace mood::test {

struct ChildEnding {
  bool aborted = false;
  std::string errors;  // What it wrote to standard error.
};

// The action runs in a copy of this process, which must have no second thread.
template <typename Action>
ChildEnding run_in_child(const Action& action) {
  const Scratch folder;
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    const rlimit no_core_file{};
    setrlimit(RLIMIT_CORE, &no_core_file);
    std::signal(SIGABRT, SIG_DFL);  // Catch2 has a handler of its own.
    if (std::freopen(folder.path("errors").c_str(), "w", stderr) != nullptr) {
      std::setvbuf(stderr, nullptr, _IONBF, 0);
      action();
    }
    std::_Exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT, folder.read("errors")};
}

}  // namespace mood::test
