// Puts a group's rows into the tables.
#pragma once

#include <memory>

#include "db/store/database.h"
#include "db/store/group.h"

namespace mood {

class Tables {
 public:
  explicit Tables(Database& database);
  ~Tables();

  // Writes the whole group in one SQLite transaction. After a StoreError nothing has changed, and
  // the group may be tried again.
  void write(const Group& group);

 private:
  class Statements;
  std::unique_ptr<Statements> statements_;
};

}  // namespace mood
