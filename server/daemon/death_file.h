// The file beside a world that says what its server is doing, so that any death can be explained.
//
// The file is mapped into memory, and the scheduler keeps its Activity there. A clean stop removes
// it. So a server that finds one knows that the last server died, and what it was doing, even if no
// handler saw it die, as with SIGKILL.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <memory>
#include <string>

#include "net/descriptor.h"
#include "server/process/fatal_signals.h"
#include "vm/tasks/state/activity.h"

namespace mood {

class Log;
class Scheduler;

class DeathFile final : private DeathWitness {
 public:
  static constexpr std::string_view kSuffix = "-running";

  // Logs the death that an existing file tells of, and makes a new file. If it cannot, it warns,
  // and only the deaths that a handler sees are explained. The caller must hold the world's lock.
  DeathFile(const std::string& world, Log& log);
  DeathFile(const DeathFile&) = delete;
  DeathFile& operator=(const DeathFile&) = delete;
  // Removes the file, unless it tells of a death.
  ~DeathFile() override;

  // What the last server was doing when it died, for Scheduler::hold_suspects(). Null if it did not
  // die, or left no file that can be believed.
  std::unique_ptr<Activity> take_last_death() { return std::move(last_death_); }

  // Call it once the world is loaded. From then on the scheduler records its runs in the file.
  void watch(Scheduler& scheduler);
  // Makes the file again if someone has deleted or replaced it. `world` is where the world is now.
  void keep(const std::string& world, Log& log);
  // Says whether changes are being written now.
  void set_storing(bool is_storing);
  // Says that all that tasks have done is on disk, so the last to run is under no suspicion.
  void note_all_stored();
  // Records that the process is about to end of this cause, with what it is doing at this moment.
  // Only the first call counts.
  void note_death(std::string_view cause);
  // What note_death() recorded, as "while running task 5 ...".
  std::string describe_death() const;

 private:
  struct Contents;

  void read_last(const std::string& world, Log& log);
  // Returns the error number if the file cannot be made, and otherwise 0.
  int map_new_file();

  void testify(std::string_view cause, int log_descriptor) override;
  void add_details(int log_descriptor) override;
  bool repairs(const void* address) override;

  std::filesystem::path path_;
  pid_t main_thread_;
  const Scheduler* scheduler_ = nullptr;
  std::unique_ptr<Activity> last_death_;
  std::unique_ptr<Contents> unmapped_;  // Stands in for a file that could not be made.
  Contents* contents_ = nullptr;
  net::Descriptor file_;  // Open on the file that is mapped, until that cannot be made again.
};

}  // namespace mood
