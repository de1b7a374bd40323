// A server that is cut off from the outside: the real Vm, sessions and store, with no network,
// files or exec(), on a clock that moves only when told to.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "db/store/store.h"
#include "db/world/world.h"
#include "server/hosting/hosted_world.h"
#include "vm/platform/clocks.h"

namespace mood::transcripts {

// Its functions throw Failure when a transcript asks for what cannot be done.
class VirtualServer final : public ProcessControl {
 public:
  // Loads the world and runs its start-up hooks. The clock, `random` and the log must outlive it.
  VirtualServer(const std::filesystem::path& file, VirtualClock& clock, Random& random, Log& log);

  bool has_stopped() const { return has_stopped_; }

  void accept(std::unique_ptr<net::Connection> connection);
  // Starts the code as the first wizard. `answer` gets each line of its value or its traceback.
  void evaluate(std::string_view code, std::function<void(std::string)> answer);
  // Moves the clock on by `span`, and runs everything that falls due. `between_tasks` is called
  // before and after each slice, and is where the caller delivers input.
  void advance(Microseconds span, const std::function<void()>& between_tasks);
  // Writes all changes to the world's file, and waits until they are there.
  void save();

  void request_shutdown(std::string reason) override;
  void request_panic(std::string /*reason*/) override { request_shutdown("server panic"); }
  void request_checkpoint(ObjId player) override;
  std::optional<Int> disk_size() const override { return 0; }

 private:
  Scheduler& scheduler() { return hosted_.vm().scheduler(); }
  void write_changes();

  VirtualClock& clock_;
  Store store_;
  CommitGate gate_;
  World world_;
  HostedWorld hosted_;
  std::optional<std::string> stop_reason_;
  bool has_stopped_ = false;
};

}  // namespace mood::transcripts
