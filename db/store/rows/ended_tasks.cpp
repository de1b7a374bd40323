#include "db/store/rows/ended_tasks.h"

#include "db/store/sql/id_list.h"

namespace mood {

EndedTasks::EndedTasks(Database& database)
    : find_list_(database, "SELECT serial, ids FROM ended_tasks LIMIT 1"),
      find_task_(database, "SELECT 1 FROM tasks WHERE id = ? AND +serial < ?") {}

void EndedTasks::sweep(std::size_t budget, const std::function<void(const GroupStep&)>& take) {
  const auto erase = [&](Table table, const Column& key) {
    take({Action::Erase, table, std::span(&key, 1)});
  };
  for (std::size_t done = 0; done < budget && find_list_.with().step(); ++done) {
    const Int serial = find_list_.integer(0);
    const std::vector<Int> ids = parse_id_list(find_list_.bytes(1));
    find_list_.reset();
    for (const Int id : ids) {
      if (find_task_.with(id, serial).step()) {
        find_task_.reset();
        erase(Table::Tasks, id);
      }
    }
    erase(Table::EndedTasks, serial);
    done += ids.size();
  }
}

bool EndedTasks::has_garbage() {
  const bool found = find_list_.with().step();
  find_list_.reset();
  return found;
}

Int last_task_serial(Database& database) {
  return database.query_integer(
      "SELECT max(ifnull((SELECT max(serial) FROM tasks), 0),"
      "           ifnull((SELECT max(serial) FROM ended_tasks), 0))");
}

}  // namespace mood
