// Every builtin that a server has, for commands that compile code but run none.
#pragma once

#include <functional>
#include <memory>
#include <string_view>

namespace mood {

class BuiltinTable;
class Log;
class World;
struct WholeWorld;

class Catalog {
 public:
  // The world outlives the catalog. Without one, it has an empty world of its own.
  explicit Catalog(Log& log, World* world = nullptr);
  ~Catalog();

  const BuiltinTable& builtins() const;
  // For ImportOptions::is_builtin. The catalog outlives it.
  std::function<bool(std::string_view)> name_test() const;

  // Restores the world's tasks, channels and scopes as a server would, which logs any that fail.
  void try_tasks(const WholeWorld& whole);

 private:
  struct IdleWorld;
  std::unique_ptr<IdleWorld> idle_;
};

}  // namespace mood
