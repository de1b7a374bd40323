#include "server/hosting/loading.h"

#include <utility>
#include <vector>

#include "db/dialect/integer_range.h"
#include "db/loading/stored_task.h"
#include "db/store/rows/task_source.h"
#include "db/store/store.h"
#include "db/world/properties.h"
#include "server/hosting/notes.h"
#include "vm/vm.h"

namespace mood {
namespace {

// Passes stored tasks on to the scheduler, and notes which of them were waiting in read().
class ReaderFinder final : public TaskSink {
 public:
  explicit ReaderFinder(TaskSink& sink) : sink_(sink) {}

  void put_record(const StoredRecord& record) override { sink_.put_record(record); }
  void put_task(const StoredTask& task) override {
    if (task.state == StoredTask::State::Interrupted &&
        task.waiting_for == "interrupted reading task") {
      readers_.push_back(task.id);
    }
    sink_.put_task(task);
  }

  const std::vector<Int>& readers() const { return readers_; }

 private:
  TaskSink& sink_;
  std::vector<Int> readers_;
};

// Cores (the stock databases that worlds are built on) read the range of integers from $maxint and
// $minint. With 64 bits both are set at each start, as in ToastStunt. With 32 they are the world's
// own, and are set only if they are out of range, as they are after a change of dialect.
void correct_integer_bounds(World& world) {
  const IntegerRange range(world.dialect());
  const Int greatest = range.greatest();
  const Int least = range.is_narrow() ? range.least() : -greatest;
  for (const auto& [name, bound] : {std::pair("maxint", greatest), std::pair("minint", least)}) {
    const Value* current = property_value(world, kSystemObject, name);
    if (current == nullptr) {
      continue;
    }
    const Int number = current->is(Type::Int) ? current->as_int() : 0;
    if (range.is_narrow() ? !range.holds(number) : number != bound) {
      set_property_value(world, *world.find(kSystemObject), world.symbols().intern(name), bound);
    }
  }
}

}  // namespace

void load_stored_world(Store& store, World& world, Vm& vm) {
  Scheduler& scheduler = vm.scheduler();
  ReaderFinder tasks(scheduler.task_sink());
  store.load(world, tasks);
  vm.load_options();
  store.attach(world, scheduler.task_source());
  if (const Value* note = store.note(kCompleteDumpNote); note != nullptr && note->is_true()) {
    store.set_note(kCompleteDumpNote, "");
  }
  correct_integer_bounds(world);
  if (!world.dialect().keeps_reading_tasks) {
    for (const Int id : tasks.readers()) {
      scheduler.kill(id);
    }
  }
  scheduler.commit();
}

}  // namespace mood
