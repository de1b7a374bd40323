// A store with a small world in a scratch folder, which a test can close and open again.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "db/store/history/moment_clock.h"
#include "db/store/store.h"
#include "tests/support/scratch.h"

namespace mood::store_test {

using test::contains;
using test::read_file;
using test::Scratch;

void write_file(const std::filesystem::path& path, std::string_view bytes);
// The first column of each row, joined by commas.
std::string sql(const std::filesystem::path& path, const std::string& query);

class KeptLog : public Log {
 public:
  void write(Severity severity, std::string_view message) override;
  std::string text() const;

 private:
  mutable std::mutex mutex_;
  std::string text_;
};

// Stands in for the scheduler.
class Tasks : public TaskSource, public TaskSink {
 public:
  void put(const StoredTask& task);
  void erase(Int id);
  void set_channel(Int id, const Value& value);
  void erase_channel(Int id);

  std::size_t change_count() const override { return changed_.size() + changed_channels_.size(); }
  void take_changes(TaskChanges& changes) override;
  void put_all(TaskSink& sink) const override;
  void put_record(const StoredRecord& record) override { channels[record.id] = record.value; }
  void put_task(const StoredTask& task) override { all[task.id] = task; }

  std::map<Int, StoredTask> all;
  std::map<Int, Value> channels;

 private:
  std::set<Int> changed_;
  std::set<Int> changed_channels_;
};

StoredTask forked_task(Int id, const Value& source, const Value& variable = 0);

// #0 defines the properties first and second, and the waif property w. #1 is its child.
WorldImage small_image(StringMode mode = StringMode::Bytes);

// The list {0, 1, 2, ...}.
Value numbers(Int count);

// All that a store must keep, as text that is the same for equal worlds.
std::string describe(const Value& value);
std::string describe(const StoredTask& task);
std::string describe(World& world);

// What a call throws, or "" if it does not.
template <typename Call>
std::string refusal(const Call& call) {
  try {
    call();
  } catch (const StoreError& error) {
    return error.what();
  }
  return "";
}

struct Rig {
  // It keeps no history unless it is given limits, so that tests can count the world's own nodes.
  explicit Rig(Durability level = Durability::Process, StringMode mode = StringMode::Bytes,
               HistoryLimits history = {});

  void open();
  // Drains first.
  void close();
  void reopen();
  // Opens the files as a kill at this point would leave them. Call it only after a drain.
  void crash();

  Object& object(Int id) const { return *world->find(ObjId{id}); }
  // Properties of #0.
  void set(std::string_view name, Value value) const;
  Value get(std::string_view name) const;
  // SELECT count(*) FROM ...
  Int count(const std::string& rows) const;
  // Drains, and then sweeps until there is no garbage, and no history to prune.
  void settle() const;

  Scratch folder;
  std::filesystem::path path = folder / "world.sqlite";
  Milliseconds time = system_time();  // The store's clock, which stands still.
  HistoryLimits limits;
  StoreOptions options;
  KeptLog log;
  std::unique_ptr<World> world;
  std::unique_ptr<Tasks> tasks;
  std::unique_ptr<Store> store;
};

}  // namespace mood::store_test
