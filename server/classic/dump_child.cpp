#include "server/classic/dump_child.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <fstream>
#include <optional>
#include <system_error>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "server/classic/dump_budget.h"
#include "server/process/failure.h"

namespace mood {
namespace {

using SteadyClock = std::chrono::steady_clock;

// The number that the pipe has in the child.
constexpr int kChildPipe = 3;
constexpr int kPipeBytes = 1'048'576;
constexpr std::size_t kLongestPacket = 262'144;
constexpr std::chrono::milliseconds kTimeBetweenChecks{5};
// Measuring the child takes longer the larger it is, so the pause is at least this many times that.
constexpr int kPausePerCheck = 3;
// A child can hang if another thread was inside the allocator at the moment of the fork.
constexpr std::chrono::minutes kLongestSilence{5};
constexpr std::int64_t kKibibyte = 1024;

// The child sends packets, each a Packet and then `size` bytes.
struct Packet {
  enum class Kind : std::uint8_t { Dump, Warning, Error, End };

  Kind kind = Kind::End;
  std::uint32_t size = 0;
};

void send_to_parent(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(kChildPipe, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      _exit(1);
    }
  }
}

// Sends as much of `bytes` as one packet holds.
void send_packet(Packet::Kind kind, std::string_view bytes) {
  bytes = bytes.substr(0, kLongestPacket);
  const Packet packet{kind, static_cast<std::uint32_t>(bytes.size())};
  send_to_parent({reinterpret_cast<const char*>(&packet), sizeof(packet)});
  send_to_parent(bytes);
}

void send_dump(std::string_view bytes) {
  for (std::size_t start = 0; start < bytes.size(); start += kLongestPacket) {
    send_packet(Packet::Kind::Dump, bytes.substr(start));
  }
}

void send_error(std::string_view message) {
  send_packet(Packet::Kind::Error, message);
}

class ParentLog final : public Log {
 public:
  void write(Severity /*severity*/, std::string_view message) override {
    send_packet(Packet::Kind::Warning, message);
  }
};

void close_all_but_child_pipe() {
  for (int descriptor = 0; descriptor < kChildPipe; ++descriptor) {
    close(descriptor);
  }
  if (close_range(kChildPipe + 1, ~0U, 0) != 0) {  // Older kernels lack it.
    for (auto descriptor = sysconf(_SC_OPEN_MAX); descriptor > kChildPipe; --descriptor) {
      close(static_cast<int>(descriptor));
    }
  }
}

// If the system runs out of memory before the server notices, it should take the child.
void volunteer_for_oom_killer() {
  constexpr std::string_view kHighestScore = "1000";
  const net::Descriptor score(open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC));
  [[maybe_unused]] const ssize_t written =
      write(score.get(), kHighestScore.data(), kHighestScore.size());
}

// All signals are blocked, and stay so. The server's handlers are removed too, because a fault or
// abort() would get past that. The child never returns, so that none of the server's destructors
// can run in it.
[[noreturn]] void run_child(pid_t parent, int pipe, const DumpChild::Writer& writer) noexcept {
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent || dup2(pipe, kChildPipe) < 0) {
    _exit(1);
  }
  close_all_but_child_pipe();
  send_to_parent("!");
  for (int signal = 1; signal < NSIG; ++signal) {
    std::signal(signal, SIG_DFL);
  }
  report_broken_invariants_to(send_error);
  volunteer_for_oom_killer();
  try {
    ParentLog log;
    writer(send_dump, log);
    send_packet(Packet::Kind::End, "");
  } catch (const std::exception& error) {
    send_error(error.what());
  }
  _exit(0);
}

// The resident bytes that the process shares with no other. They are 0 once it has ended, and
// unknown if the system does not let us see.
std::optional<std::int64_t> unshared_bytes_of(pid_t process) {
  std::ifstream totals("/proc/" + std::to_string(process) + "/smaps_rollup");
  if (!totals && errno != ESRCH) {
    return std::nullopt;
  }
  std::int64_t bytes = 0;
  for (std::string word; totals >> word;) {
    if (std::int64_t kibibytes = 0; word.starts_with("Private_") && totals >> kibibytes) {
      bytes += kibibytes * kKibibyte;
    }
  }
  return bytes;
}

[[noreturn]] void refuse_to_start(int cause) {
  throw DumpChild::Unaffordable("no child process can be started: " +
                                std::generic_category().message(cause));
}

}  // namespace

DumpChild::DumpChild(const Writer& writer) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    refuse_to_start(errno);
  }
  pipe_ = net::Descriptor(ends[0]);
  {
    const net::Descriptor child_end(ends[1]);
    fcntl(child_end.get(), F_SETPIPE_SZ, kPipeBytes);
    sigset_t all;
    sigset_t usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    const pid_t parent = getpid();
    child_ = fork();
    if (child_ == 0) {
      run_child(parent, child_end.get(), writer);
    }
    const int cause = errno;
    pthread_sigmask(SIG_SETMASK, &usual, nullptr);
    if (child_ < 0) {
      refuse_to_start(cause);
    }
  }
  // The child sends one byte once it has closed its copies of the sockets. Until then, a connection
  // or a port that the server closed would stay open.
  char ready = 0;
  while (read(pipe_.get(), &ready, 1) < 0 && errno == EINTR) {
  }
}

DumpChild::~DumpChild() {
  if (child_ > 0) {
    reap();
  }
}

int DumpChild::reap() {
  const pid_t child = std::exchange(child_, 0);
  kill(child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

void DumpChild::relay(const textdump::Sink& sink, Log& log, std::int64_t most_bytes) {
  most_bytes_ = most_bytes;
  std::string header(sizeof(Packet), '\0');
  std::string body;
  for (;;) {
    Packet packet;
    receive(header);
    std::memcpy(&packet, header.data(), sizeof(packet));
    body.resize(packet.size);
    receive(body);
    switch (packet.kind) {
      case Packet::Kind::Dump:
        sink(body);
        break;
      case Packet::Kind::Warning:
        log.warning(body);
        break;
      case Packet::Kind::Error:
        throw Failure("in the child process: " + body);
      case Packet::Kind::End:
        return;
    }
  }
}

void DumpChild::receive(std::string& bytes) {
  const Time deadline = SteadyClock::now() + kLongestSilence;
  for (std::size_t filled = 0; filled < bytes.size();) {
    check_memory();
    pollfd waiting{.fd = pipe_.get(), .events = POLLIN, .revents = 0};
    if (poll(&waiting, 1, static_cast<int>(kTimeBetweenChecks.count())) <= 0) {
      if (SteadyClock::now() > deadline) {
        throw Unaffordable("the child process has stopped writing");
      }
      continue;
    }
    const ssize_t count = read(pipe_.get(), &bytes[filled], bytes.size() - filled);
    if (count > 0) {
      filled += static_cast<std::size_t>(count);
    } else if (count == 0 || errno != EINTR) {
      report_death();
    }
  }
}

void DumpChild::check_memory() {
  const Time began = SteadyClock::now();
  if (began < next_check_) {
    return;
  }
  const std::optional<std::int64_t> of_child = unshared_bytes_of(child_);
  if (!of_child) {
    throw Unaffordable("the child process's memory cannot be measured");
  }
  if (resident_bytes() + *of_child > most_bytes_) {
    throw Unaffordable("the server and its child process together take too much memory");
  }
  const Time now = SteadyClock::now();
  next_check_ =
      now + std::max<SteadyClock::duration>(kTimeBetweenChecks, (now - began) * kPausePerCheck);
}

// A child that crashed would crash the server too if the server did its work, so that is a Failure.
void DumpChild::report_death() {
  const int status = reap();
  if (WIFSIGNALED(status) && WTERMSIG(status) != SIGKILL) {
    throw Failure("the child process died of signal " + std::to_string(WTERMSIG(status)));
  }
  throw Unaffordable("the child process was killed");
}

}  // namespace mood
