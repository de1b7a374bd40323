#include "server/daemon/death_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <system_error>
#include <type_traits>

#include "db/diagnostics/log.h"
#include "db/store/side_files.h"
#include "db/store/wal/raw_file.h"
#include "server/process/stack_line.h"
#include "vm/tasks/scheduler.h"

namespace mood {
namespace {

// The file's first bytes. Change the number along with the layout of Contents.
constexpr std::array<char, 16> kDeathFileMagic{"mood running 1\n"};
constexpr mode_t kDeathFileMode = 0600;

// Text that is different each time that the machine starts.
std::string boot_id() {
  std::string id;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> id;
  return id;
}

std::string cannot_make(const std::filesystem::path& path, int error) {
  return "cannot make " + path.string() + ": " + std::generic_category().message(error) +
         "; a task that kills the server will not be found or held";
}

// What the server is doing, besides running tasks.
enum class Work : std::uint32_t { Loading, Waiting, Storing, OtherThread };

void add_verb_name(StackLine& line, ObjId definer, std::string_view names) {
  line << "#" << number(definer) << ":" << names.substr(0, ShortText::kMostBytes);
}

// A player chooses the verb's names, so they come last, where they cannot pass for another part.
void add_run(StackLine& line, const Activity::Run& run) {
  line << "task " << run.task << " of #" << number(run.owner) << " for player #"
       << number(run.player) << " in ";
  add_verb_name(line, run.definer, run.verb.view());
}

void add_doings(StackLine& line, Work work, const Activity::Run& run) {
  if (work == Work::Loading) {
    line << "while loading the world";
    return;
  }
  if (work != Work::OtherThread && run.stage == Activity::Stage::Running) {
    add_run(line << "while running ", run);
    return;
  }
  line << (work == Work::OtherThread ? "on a thread that stores or does blocking work"
           : work == Work::Storing   ? "between tasks, while storing"
                                     : "between tasks");
  if (work != Work::Waiting && run.stage != Activity::Stage::Resting) {
    add_run(line << "; the last to run was ", run);
  }
}

// How far the latest run is to blame: as one that was running, as one that had run, or not at all.
// A fault that a handler saw while the run's changes were being cut is as good as one in the run.
Activity::Stage stage_to_blame(Activity::Stage stage, Work work, bool is_seen) {
  using enum Activity::Stage;
  if (stage != Running && stage != Ran) {
    return Resting;
  }
  switch (work) {
    case Work::OtherThread:
      return Ran;
    case Work::Storing:
      return is_seen ? Running : stage;
    default:
      return stage == Running ? Running : Resting;
  }
}

}  // namespace

struct DeathFile::Contents {
  // What note_death() saw. It is a copy, since other threads may go on for a while.
  struct Death {
    ShortText cause;  // Empty until then.
    Work work = Work::Loading;
    Activity::Run run;
  };

  std::array<char, kDeathFileMagic.size()> magic = kDeathFileMagic;
  FileIdentity world;
  ShortText boot;
  Death death;
  Work work = Work::Loading;
  Activity activity;
};

DeathFile::DeathFile(const std::string& world, Log& log)
    : path_(side_file(world, kSuffix)),
      main_thread_(gettid()),
      unmapped_(std::make_unique<Contents>()),
      contents_(unmapped_.get()) {
  static_assert(std::is_trivially_copyable_v<Contents>);
  contents_->world = identity_of(world);
  contents_->boot.assign(boot_id());
  read_last(world, log);
  if (const int error = map_new_file(); error != 0) {
    log.warning("STARTING: " + cannot_make(path_, error));
  }
  set_death_witness(this);
}

DeathFile::~DeathFile() {
  set_death_witness(nullptr);
  if (unmapped_) {
    return;
  }
  if (contents_->death.cause.size == 0) {
    unlink(path_.c_str());
  }
  munmap(contents_, sizeof(Contents));
}

void DeathFile::read_last(const std::string& world, Log& log) {
  const net::Descriptor file(open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK));
  if (!file) {
    return;
  }
  const auto last = std::make_unique<Contents>();
  if (read(file.get(), last.get(), sizeof(Contents)) != sizeof(Contents) ||
      last->magic != kDeathFileMagic || last->world != contents_->world) {
    log.warning("STARTING: ignoring " + path_.string() + ", which is damaged or is not about " +
                world);
    return;
  }
  // The system writes the file only now and then, so what a loss of power leaves is out of date.
  const bool is_seen = last->death.cause.size > 0;
  if (!is_seen && last->boot.view() != contents_->boot.view()) {
    log.warning("DEATH: the last server did not stop cleanly, and the machine has restarted since");
    return;
  }
  const Work work = is_seen ? last->death.work : last->work;
  Activity::Run& run = last->activity.run;
  run = is_seen ? last->death.run : run;
  StackLine line;
  line << "DEATH: the last server died of "
       << (is_seen ? last->death.cause.view() : "SIGKILL, the out-of-memory killer or the like")
       << ", ";
  add_doings(line, work, run);
  log.error(line.view());

  run.stage = stage_to_blame(run.stage, work, is_seen);
  last_death_ = std::make_unique<Activity>(last->activity);
}

// The bytes are written before they are mapped, so that a full disk gives an error here rather than
// a signal later.
int DeathFile::map_new_file() {
  file_ = {};
  unlink(path_.c_str());
  net::Descriptor file(open(path_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, kDeathFileMode));
  if (!file) {
    return errno;
  }
  errno = ENOSPC;  // A short write sets no error.
  // The scheduler keeps the address of an earlier mapping, so a later one takes its place.
  void* place = unmapped_ ? nullptr : contents_;
  const int flags = MAP_SHARED | (unmapped_ ? 0 : MAP_FIXED);
  void* mapped = write(file.get(), contents_, sizeof(Contents)) != sizeof(Contents)
                     ? MAP_FAILED
                     : mmap(place, sizeof(Contents), PROT_READ | PROT_WRITE, flags, file.get(), 0);
  if (mapped == MAP_FAILED) {
    const int error = errno;
    unlink(path_.c_str());
    return error;
  }
  contents_ = static_cast<Contents*>(mapped);
  unmapped_.reset();
  file_ = std::move(file);
  return 0;
}

void DeathFile::keep(const std::string& world, Log& log) {
  contents_->world = identity_of(world);
  if (!file_ || what_is_at(path_, file_.get()) == Naming::Same) {
    return;
  }
  const int error = map_new_file();
  log.warning("FILES: " + path_.string() + " is gone or has been replaced; " +
              (error == 0 ? "made it again" : cannot_make(path_, error)));
}

void DeathFile::watch(Scheduler& scheduler) {
  scheduler_ = &scheduler;
  scheduler.keep_activity_in(contents_->activity);
  contents_->work = Work::Waiting;
}

void DeathFile::set_storing(bool is_storing) {
  contents_->work = is_storing ? Work::Storing : Work::Waiting;
}

void DeathFile::note_all_stored() {
  contents_->work = Work::Waiting;
  contents_->activity.run.stage = Activity::Stage::Resting;
}

void DeathFile::note_death(std::string_view cause) {
  Contents::Death& death = contents_->death;
  if (death.cause.size == 0) {
    death.work = gettid() == main_thread_ ? contents_->work : Work::OtherThread;
    death.run = contents_->activity.run;
    death.cause.assign(cause);
  }
}

std::string DeathFile::describe_death() const {
  StackLine line;
  add_doings(line, contents_->death.work, contents_->death.run);
  return std::string(line.view());
}

void DeathFile::testify(std::string_view cause, int log_descriptor) {
  if (contents_->death.cause.size > 0) {
    scheduler_ = nullptr;  // An exception may have destroyed it since.
  }
  note_death(cause);
  StackLine line;
  add_doings(line << "*** PANIC: This came ", contents_->death.work, contents_->death.run);
  line.write_to(log_descriptor);
}

void DeathFile::add_details(int log_descriptor) {
  const bool is_running = scheduler_ != nullptr && gettid() == main_thread_ &&
                          contents_->death.run.stage == Activity::Stage::Running;
  const Fiber* fiber = is_running ? scheduler_->running_fiber() : nullptr;
  if (fiber == nullptr || fiber->depth() == 0) {
    return;
  }
  const Frame& top = fiber->top();
  const Value& names = top.routine->verb_names;
  StackLine line;
  add_verb_name(line << "*** PANIC: The innermost verb was ",
                top.definer.is(Type::Obj) ? top.definer.as_obj() : kNothing,
                names.is(Type::Str) ? names.view() : "");
  line.write_to(log_descriptor);
}

// Writing to the mapping raises SIGBUS if someone has cut the file short, or if a file system that
// never overwrites in place is full. Ordinary memory then takes the file's place.
bool DeathFile::repairs(const void* address) {
  const std::uintptr_t offset =
      reinterpret_cast<std::uintptr_t>(address) - reinterpret_cast<std::uintptr_t>(contents_);
  if (unmapped_ || offset >= sizeof(Contents)) {
    return false;
  }
  unlink(path_.c_str());
  return mmap(contents_, sizeof(Contents), PROT_READ | PROT_WRITE,
              MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED;
}

}  // namespace mood
