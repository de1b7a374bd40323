// Warns the operator of behaviour that a world from LambdaMOO relies on and that differs in mood.
#pragma once

#include <string_view>

#include "db/diagnostics/log.h"
#include "db/world/world.h"

namespace mood::classic {

class LambdaMooNotes {
 public:
  // Call it with each verb's code, as the dump has it, before report().
  void read_code(std::string_view code);
  // Gives one warning for each thing that the world relies on.
  void report(World& world, Log& log) const;

 private:
  bool names_connections_ = false;  // Whether any verb calls connection_name().
  bool hashes_ = false;  // Whether any verb calls string_hash(), binary_hash() or value_hash().
};

}  // namespace mood::classic
