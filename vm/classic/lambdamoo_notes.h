// Tells the operator what a world from LambdaMOO relies on that works otherwise here.
#pragma once

#include <string_view>

#include "db/diagnostics/log.h"
#include "db/world/world.h"

namespace mood::classic {

class LambdaMooNotes {
 public:
  // Takes each verb's code as the dump has it.
  void read_code(std::string_view code);
  // Gives one warning for each thing that the world relies on.
  void report(World& world, Log& log) const;

 private:
  bool names_connections_ = false;
  bool hashes_ = false;
};

}  // namespace mood::classic
