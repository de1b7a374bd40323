#include "vm/builtins/outside/process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <string_view>
#include <system_error>
#include <utility>

#include "db/diagnostics/log.h"
#include "db/value/binary.h"

namespace mood {
namespace {

using End = ProcessResult::End;

constexpr int kStopCheckMs = 50;
constexpr int kCannotRunStatus = 255;
constexpr int kSignalStatusBase = 128;
constexpr std::size_t kPipeChunkBytes = 16'384;

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(); }

  int get() const { return number_; }
  void reset(int number = -1) {
    if (const int old = std::exchange(number_, number); old >= 0) {
      ::close(old);
    }
  }

 private:
  int number_;
};

// One of the program's output streams.
struct Capture {
  bool open() {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
      return false;
    }
    ours.reset(ends[0]);
    theirs.reset(ends[1]);
    return ::fcntl(ours.get(), F_SETFL, O_NONBLOCK) == 0;
  }

  // Reads whatever has arrived in the pipe. Returns false once the text is longer than `max_bytes`.
  bool drain(std::size_t max_bytes) {
    std::array<char, kPipeChunkBytes> chunk{};
    while (ours.get() >= 0 && text.size() <= max_bytes) {
      const ssize_t count = ::read(ours.get(), chunk.data(), chunk.size());
      if (count > 0) {
        text += to_binary_string({chunk.data(), static_cast<std::size_t>(count)});
      } else if (count < 0 && errno == EAGAIN) {
        break;
      } else if (count == 0 || errno != EINTR) {
        ours.reset();
      }
    }
    return text.size() <= max_bytes;
  }

  Descriptor ours;    // The end of the pipe that the server reads.
  Descriptor theirs;  // The end that the program writes.
  std::string text;
};

struct Streams {
  // The input is a file in memory rather than a pipe, so a program that never reads it can neither
  // block the server nor cause a SIGPIPE.
  bool open(std::string_view bytes) {
    input.reset(::memfd_create("input", MFD_CLOEXEC));
    return input.get() >= 0 &&
           ::pwrite(input.get(), bytes.data(), bytes.size(), 0) == std::ssize(bytes) &&
           output.open() && errors.open();
  }

  Descriptor input;
  Capture output;
  Capture errors;
};

std::vector<char*> pointers_to(const std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (const std::string& string : strings) {
    pointers.push_back(const_cast<char*>(string.c_str()));
  }
  pointers.push_back(nullptr);
  return pointers;
}

// Starts the program in a session of its own, with default signal handling. Gives 0 or an errno.
int spawn(const ProcessRequest& request, const Streams& streams, pid_t& child) {
  posix_spawnattr_t attributes;
  ::posix_spawnattr_init(&attributes);
  sigset_t signals;
  ::sigemptyset(&signals);
  ::posix_spawnattr_setsigmask(&attributes, &signals);
  ::sigfillset(&signals);
  ::posix_spawnattr_setsigdefault(&attributes, &signals);
  ::posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSID);

  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  const bool prepared =
      ::posix_spawn_file_actions_adddup2(&actions, streams.input.get(), STDIN_FILENO) == 0 &&
      ::posix_spawn_file_actions_adddup2(&actions, streams.output.theirs.get(), STDOUT_FILENO) ==
          0 &&
      ::posix_spawn_file_actions_adddup2(&actions, streams.errors.theirs.get(), STDERR_FILENO) ==
          0 &&
      ::posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1) == 0;
  const int error = prepared ? ::posix_spawn(&child, request.path.c_str(), &actions, &attributes,
                                             pointers_to(request.arguments).data(),
                                             pointers_to(request.environment).data())
                             : ENOMEM;
  ::posix_spawn_file_actions_destroy(&actions);
  ::posix_spawnattr_destroy(&attributes);
  return error;
}

// This leaves the child unreaped, so that its process id cannot be reused by another process before
// run_process() sends a kill to it.
bool has_exited(pid_t child) {
  siginfo_t info{};
  return ::waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

// Gathers the child's output until it exits, writes too much or should be stopped. It returns when
// the child exits, even if a process that the child started still holds the pipes open.
End collect(pid_t child, Streams& streams, std::size_t max_bytes, const ShouldStop& should_stop) {
  // This descriptor wakes poll() when the child exits. Old kernels cannot provide it, and then the
  // exit may not be noticed until poll() times out.
  const Descriptor exit_watch(static_cast<int>(::syscall(SYS_pidfd_open, child, 0)));
  while (!should_stop()) {
    std::array<pollfd, 3> watched{{{streams.output.ours.get(), POLLIN, 0},
                                   {streams.errors.ours.get(), POLLIN, 0},
                                   {exit_watch.get(), POLLIN, 0}}};
    ::poll(watched.data(), watched.size(), kStopCheckMs);
    const bool exited = has_exited(child);
    if (!streams.output.drain(max_bytes) || !streams.errors.drain(max_bytes)) {
      return End::TooMuchOutput;
    }
    if (exited) {
      return End::Exited;
    }
  }
  return End::Stopped;
}

int reap(pid_t child) {
  int status = 0;
  while (::waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return WIFSIGNALED(status) ? kSignalStatusBase + WTERMSIG(status) : WEXITSTATUS(status);
}

}  // namespace

ProcessResult run_process(const ProcessRequest& request, Log& log, const ShouldStop& should_stop) {
  if (should_stop()) {
    return {.end = End::Stopped};
  }
  Streams streams;
  pid_t child = 0;
  const int error = streams.open(request.input) ? spawn(request, streams, child) : EAGAIN;
  if (error == EAGAIN || error == ENOMEM) {
    log.error("EXEC: out of processes, memory or descriptors for " + request.path);
    return {.end = End::NoResources};
  }
  if (error != 0) {
    return {.status = kCannotRunStatus,
            .errors = to_binary_string("execve: " + std::generic_category().message(error) + "\n")};
  }
  log.info("EXEC: " + request.path + " (" + std::to_string(child) + ")");
  streams.input.reset();
  streams.output.theirs.reset();
  streams.errors.theirs.reset();
  const End end = collect(child, streams, request.max_output_bytes, should_stop);
  if (end != End::Exited) {
    ::kill(-child, SIGKILL);
  }
  return {end, reap(child), std::move(streams.output.text), std::move(streams.errors.text)};
}

}  // namespace mood
