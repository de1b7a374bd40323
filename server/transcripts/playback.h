// Takes a transcript's steps on one world file, and compares what follows each.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "server/transcripts/comparison.h"
#include "server/transcripts/virtual_server.h"
#include "vm/platform/randomness.h"

namespace mood::transcripts {

class Playback {
 public:
  Playback(std::filesystem::path file, std::uint64_t seed, Microseconds start, Log& log);

  // The step's own connection comes first in the result. Throws Failure if it cannot be taken.
  std::vector<DiffLine> take(const Step& step);
  void save() { server_->save(); }

 private:
  void act(const Step& step);
  void restart(Microseconds downtime);
  void advance(Microseconds span);
  Terminal& open_terminal(const std::string& name);

  std::filesystem::path file_;
  Log& log_;
  VirtualClock clock_;
  SeededRandom random_;
  Bindings bindings_;
  std::map<std::string, Terminal> terminals_;
  std::vector<Heard> answers_;  // To `eval>`.
  std::optional<VirtualServer> server_;
};

}  // namespace mood::transcripts
