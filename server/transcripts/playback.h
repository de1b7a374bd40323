// Takes a transcript's steps on one world file, and compares the output of each with what was
// expected.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "server/transcripts/comparison.h"
#include "server/transcripts/virtual_server.h"
#include "vm/platform/randomness.h"

namespace mood::transcripts {

class Playback {
 public:
  Playback(std::filesystem::path file, std::uint64_t seed, Microseconds start, Log& log);

  // Takes the step and returns the diff of every connection, with the step's own connection first.
  // Throws Failure if the step cannot be taken.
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
  std::vector<Heard> answers_;  // The output of `eval>` steps, not yet compared.
  std::unique_ptr<VirtualServer> server_;
};

}  // namespace mood::transcripts
