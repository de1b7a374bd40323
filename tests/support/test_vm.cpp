#include "tests/support/test_vm.h"

#include <cstdlib>
#include <stdexcept>
#include <utility>

#include "db/journal/journal.h"
#include "db/store/store.h"
#include "db/store/world_file.h"
#include "db/value/list.h"
#include "db/value/print.h"
#include "db/world/containment.h"
#include "db/world/creation.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/property_definitions.h"
#include "parser/syntax/parser.h"
#include "vm/runtime/builtin_table.h"
#include "vm/tasks/state/timeline.h"
#include "vm/tasks/virtual_time.h"

namespace mood::testing {
namespace {

constexpr Microseconds kLongestRun = kMicrosecondsPerSecond * 400 * 24 * 3600;
constexpr ObjId kRoot{1};
constexpr ObjId kRoom{2};
constexpr ObjId kServerOptions{5};
constexpr ObjId kPlainPlayer{6};

void populate(World& world) {
  for (const char* name :
       {"System", "Root", "Room", "Wizard", "Programmer", "Server Options", "Player"}) {
    const ObjId id{number(world.max_object()) + 1};
    const bool owns_itself = id == kProgrammer || id == kPlainPlayer;
    Object& object =
        create_object(world, id > kRoot ? kRoot : kNothing, owns_itself ? id : kWizard);
    set_builtin_property(world, object, Symbol::Name, name);
  }
  Object& system = *world.find(kSystemObject);
  change_parents(world, system, kRoot);
  add_property(world, system, "nothing", kNothing, kWizard, kPropertyRead);
  add_property(world, system, "server_options", kServerOptions, kWizard, kPropertyRead);
  set_flag(world, *world.find(kRoot), kFertileFlag, true);
  for (const ObjId id : {kWizard, kProgrammer, kPlainPlayer}) {
    Object& player = *world.find(id);
    set_flag(world, player, kPlayerFlag, true);
    set_flag(world, player, kProgrammerFlag, id != kPlainPlayer);
    set_flag(world, player, kWizardFlag, id == kWizard);
    move_object(world, player, kRoom, 0, 0);
  }
  world.journal().commit();
}

std::filesystem::path make_directory() {
  std::string pattern = std::filesystem::temp_directory_path() / "mood-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) {
    throw std::runtime_error("cannot make " + pattern);
  }
  return pattern;
}

Result take_lines(std::vector<std::string>& lines, Call& /*call*/) {
  Value list = Value::list_of();
  for (const std::string& line : std::exchange(lines, {})) {
    list_append(list, line);
  }
  return list;
}

Result spend(VirtualClock& clock, Call& /*call*/, Number seconds) {
  clock.advance(to_microseconds(seconds.real()));
  return {};
}

Result restart_soon(TestVm& test, Call& /*call*/, std::optional<Number> downtime) {
  test.wanted_downtime = downtime ? downtime->real() : 0;
  test.scheduler().end_slice();
  return {};
}

std::string describe(std::string_view tag, const Value& value) {
  if (tag == name_of(Ending::Returned)) {
    return "=> " + to_literal(value);
  }
  if (tag == name_of(Ending::Error)) {
    return "!! " + to_literal(value.as_list()[0]) + " " + to_display(value.as_list()[1]);
  }
  return "!! " + std::string(tag == "aborted" ? value.view() : tag);
}

}  // namespace

TestVm::TestVm(TestVmOptions options) : options_(std::move(options)), random_(options_.seed) {
  if (options_.stored) {
    directory_ = make_directory();
    WorldImage image;
    image.world = std::make_unique<World>(options_.strings, *options_.dialect);
    populate(*image.world);
    create_world_file(directory_ / "world.sqlite", image);
  }
  boot();
}

TestVm::~TestVm() {
  vm_.reset();
  store_.reset();
  if (options_.stored) {
    std::error_code ignored;
    std::filesystem::remove_all(directory_, ignored);
  }
}

void TestVm::boot() {
  Log& log = *this;
  world_ = std::make_unique<World>(options_.strings, *options_.dialect);
  vm_ = std::make_unique<Vm>(*world_, clock_, random_, log, options_.policy,
                             PoolSettings{.threads = options_.threads});
  BuiltinTable& table = vm_->builtins();
  table.begin_family("Testing");
  table.add<take_lines>(told, "told()", "Takes what players have been sent.");
  table.add<take_lines>(logged, "logged()", "Takes the log's entries.");
  table.add<spend>(clock_, "spend(seconds)", "Lets time pass.");
  table.add<restart_soon>(*this, "restart_soon([downtime])", "Restarts at the next wait.");
  if (options_.equip) {
    options_.equip(*vm_);
  }
  vm_->attach(this, nullptr);
  if (options_.stored) {
    store_ = std::make_unique<Store>(directory_ / "world.sqlite",
                                     StoreOptions{.durability = Durability::Process}, log);
    TaskSink& sink = scheduler().task_sink();
    store_->load(*world_, options_.intercept_tasks ? options_.intercept_tasks(sink) : sink);
    store_->attach(*world_, scheduler().task_source());
  } else {
    populate(*world_);
  }
  vm_->load_options();
}

void TestVm::write(Severity /*severity*/, std::string_view message) {
  logged.emplace_back(message);
}

void TestVm::tell(ObjId /*player*/, std::string_view line) {
  told.emplace_back(line);
}

TaskResult TestVm::start(std::string_view code, ObjId programmer, TaskOptions options) {
  std::vector<Diagnostic> errors;
  Ref<Routine> routine = vm_->interpreter().compile_eval(code, errors);
  if (!routine) {
    throw std::runtime_error(errors.front().explained());
  }
  return scheduler().run_program(routine, programmer, programmer, std::move(options));
}

std::string TestVm::run(std::string_view code, ObjId programmer) {
  answer_.clear();
  const auto note_end = [this](const TaskResult& result) {
    answer_ = describe(name_of(result.ending.value_or(Ending::Killed)), result.value);
  };
  const auto note_joined_end = [this](const TaskResult& joiner) {
    const List& outcome = joiner.value.as_list();
    answer_ = joiner.returned() ? describe(outcome[0].view(), outcome[1]) : "(lost in the restart)";
  };
  const Int id = start(code, programmer, {.kind = TaskKind::Command, .on_end = note_end}).id;
  const auto is_done = [this] { return !answer_.empty() || wanted_downtime.has_value(); };
  while (answer_.empty()) {
    if (wanted_downtime) {
      restart(std::exchange(wanted_downtime, std::nullopt).value_or(0));
      start("return wait_task(" + std::to_string(id) + ");", kWizard, {.on_end = note_joined_end});
    }
    advance_virtual_time(scheduler(), clock_, kLongestRun, is_done);
    if (!is_done()) {
      return "(still waiting)";
    }
  }
  return answer_;
}

void TestVm::advance(double seconds) {
  if (!advance_virtual_time(scheduler(), clock_, to_microseconds(seconds))) {
    throw std::runtime_error("tasks keep one another ready without end");
  }
}

void TestVm::flush() {
  if (!store_ || !store_->drain()) {
    throw std::runtime_error("the world cannot be stored");
  }
}

void TestVm::restart(double downtime_seconds) {
  flush();
  vm_.reset();
  store_.reset();
  world_.reset();
  clock_.advance(to_microseconds(downtime_seconds));
  boot();
}

}  // namespace mood::testing
