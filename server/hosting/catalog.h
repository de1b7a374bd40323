// The table of every builtin that a server has, for commands that compile or check code but run
// none.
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
  // `world` must outlive the catalog. If it is null, the catalog makes an empty world of its own.
  explicit Catalog(Log& log, World* world = nullptr);
  ~Catalog();

  const BuiltinTable& builtins() const;
  // A function that says whether a name is a builtin's, for ImportOptions::is_builtin. The catalog
  // must outlive it.
  std::function<bool(std::string_view)> name_test() const;

  // Restores the world's tasks, channels and scopes as a server would, but runs nothing. Any that
  // cannot be restored is reported in the log.
  void try_tasks(const WholeWorld& whole);

 private:
  struct IdleWorld;
  std::unique_ptr<IdleWorld> idle_;
};

}  // namespace mood
