// Turns stored frames back into fibers and closures.
#pragma once

#include <memory>
#include <stdexcept>

#include "db/loading/stored_task.h"
#include "vm/runtime/fiber.h"

namespace mood {

class BuiltinTable;
class World;

// A stored task or record cannot be restored: it is damaged, or a frame does not fit its source.
class ThawError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Compiles each distinct source once, however many tasks run it. Its functions throw ThawError.
class Thawer {
 public:
  Thawer(World& world, const BuiltinTable& builtins);
  ~Thawer();

  std::unique_ptr<Fiber> fiber(const StoredTask& task);
  Closure::Pointer closure(const StoredFrame& frame);
  // Lets go of what it has compiled, once no more tasks are coming.
  void forget_sources();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mood
