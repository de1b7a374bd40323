// Random changes, commits, rollbacks and restarts, made to a world and to a dense model of it.
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <random>
#include <string>

#include "db/journal/journal.h"
#include "db/loading/world_reader.h"
#include "db/store/store.h"
#include "db/store/world_file.h"
#include "db/value/list.h"
#include "db/world/containment.h"
#include "db/world/creation.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/property_definitions.h"
#include "db/world/verbs.h"
#include "db/world/waifs.h"
#include "db/world/world_internals.h"
#include "tests/db/world/dense_model.h"
#include "tests/support/catch.h"

namespace mood::test {

namespace {

constexpr std::size_t kMaxThings = 12;
constexpr Int kFirstAnonymous = DenseModel::kFirstAnonymous;

std::vector<std::string> all_names() {
  return {"p", "q", "s", "t", ":u", ":v"};
}

class History {
 public:
  explicit History(unsigned seed) : random_(seed) {}

  std::unique_ptr<World>& world() { return world_; }

  void step() {
    using Change = void (History::*)();
    static constexpr std::array<Change, 21> kChanges = {
        &History::create,         &History::create,   &History::recycle,   &History::reparent,
        &History::reparent,       &History::move,     &History::chown,     &History::toggle_player,
        &History::define,         &History::define,   &History::undefine,  &History::rename,
        &History::write,          &History::write,    &History::clear,     &History::set_info,
        &History::edit_verb,      &History::renumber, &History::make_waif, &History::write_waif,
        &History::end_transaction};
    const bool has_numbered = model_.things.begin() != model_.things.lower_bound(kFirstAnonymous);
    (this->*(has_numbered ? kChanges.at(below(kChanges.size())) : &History::create))();
    // Looking warms the caches, so sometimes it is left out.
    if (below(3) != 0) {
      compare();
    }
  }

  void end_transaction() {
    if (below(2) == 0) {
      world_->journal().commit();
      committed_ = model_;
    } else {
      world_->journal().rollback();
      model_ = committed_;
    }
  }

  void compare() { REQUIRE(describe(*world_, names_) == describe(model_, names_)); }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  Int any_value() { return static_cast<Int>(below(1000)); }
  std::uint8_t any_perms() { return static_cast<std::uint8_t>(below(8)); }
  const std::string& any_name() { return names_[below(names_.size())]; }
  Symbol symbol(const std::string& name) { return world_->symbols().intern(name); }

  Int any_thing() {
    return std::next(model_.things.begin(), static_cast<Int>(below(model_.things.size())))->first;
  }
  // #-1 if there is none.
  Int any_numbered() {
    const auto count = static_cast<std::size_t>(
        std::distance(model_.things.begin(), model_.things.lower_bound(kFirstAnonymous)));
    return count == 0 ? -1
                      : std::next(model_.things.begin(), static_cast<Int>(below(count)))->first;
  }
  std::vector<Int> any_parents() {
    std::vector<Int> parents(any_numbered() == -1 ? 0
                                                  : std::array{0, 1, 1, 1, 2, 2, 3}.at(below(7)));
    std::generate(parents.begin(), parents.end(), [this] { return any_numbered(); });
    return parents;
  }
  Value as_value(const std::vector<Int>& parents) {
    if (parents.size() <= 1 && below(4) != 0) {
      return parents.empty() ? kNothing : ObjId{parents[0]};
    }
    Value list = Value::list_of();
    for (const Int parent : parents) {
      list_append(list, ObjId{parent});
    }
    return list;
  }
  Object& object(Int id) {
    return *(id < kFirstAnonymous
                 ? world_->find(ObjId{id})
                 : find_anonymous(*world_, static_cast<std::uint64_t>(id - kFirstAnonymous)));
  }

  void create() {
    const std::vector<Int> parents = any_parents();
    Int id = static_cast<Int>(below(kMaxThings));
    if (model_.things.contains(id) || id > model_.max_object) {
      id = below(4) == 0
               ? kFirstAnonymous + static_cast<Int>(internals_of(*world_).entities.next_id())
               : model_.max_object + 1;
    }
    const bool owns_itself = id < kFirstAnonymous && (model_.things.empty() || below(3) == 0);
    const Int owner =
        owns_itself || any_numbered() == -1 ? std::min(id, model_.max_object + 1) : any_numbered();
    if (model_.things.size() >= kMaxThings || !model_.create(id, parents, owner)) {
      return;
    }
    REQUIRE(can_inherit_from(*world_, as_value(parents)));
    if (id >= kFirstAnonymous) {
      create_anonymous(*world_, as_value(parents), ObjId{owner});
    } else if (ObjId{id} > world_->max_object()) {
      create_object(*world_, as_value(parents), ObjId{owner});
    } else {
      recreate_object(*world_, ObjId{id}, as_value(parents), ObjId{owner});
    }
  }

  void recycle() {
    const Int id = any_thing();
    REQUIRE((recycle_object(*world_, object(id)) == Error::None) == model_.recycle(id));
  }

  void reparent() {
    const Int id = any_thing();
    const std::vector<Int> parents = any_parents();
    REQUIRE((change_parents(*world_, object(id), as_value(parents)) == Error::None) ==
            model_.change_parents(id, parents));
  }

  void move() {
    const Int id = any_numbered();
    const Int place = below(2) == 0 ? model_.things.begin()->first : any_numbered();
    const std::size_t position = below(4);
    const bool is_allowed = model_.move(id, place, position);
    REQUIRE(encloses(*world_, object(id), ObjId{place}) != is_allowed);
    if (is_allowed) {
      move_object(*world_, object(id), ObjId{place}, position, 0);
    }
  }

  void chown() {
    const Int id = any_thing();
    const Int owner = model_.things.at(id).owner = any_numbered();
    set_builtin_property(*world_, object(id), Symbol::Owner, ObjId{owner});
  }

  void toggle_player() {
    const Int id = any_numbered();
    const bool becomes_one = std::erase(model_.players, id) == 0;
    if (becomes_one) {
      model_.players.push_back(id);
    }
    set_flag(*world_, object(id), kPlayerFlag, becomes_one);
  }

  void define() {
    const Int id = any_thing();
    const std::string& name = any_name();
    const Int value = any_value();
    const DenseModel::Held held{value, any_numbered(), any_perms()};
    REQUIRE(add_property(*world_, object(id), name, value, ObjId{held.owner}, held.perms) ==
            model_.add_property(id, name, held));
  }

  void undefine() {
    const Int id = any_thing();
    const std::string& name = any_name();
    REQUIRE(delete_property(*world_, object(id), symbol(name)) == model_.delete_property(id, name));
  }

  void rename() {
    const Int id = any_thing();
    const std::string& name = any_name();
    const std::string& new_name = any_name();
    REQUIRE(rename_property(*world_, object(id), symbol(name), new_name) ==
            model_.rename_property(id, name, new_name));
  }

  template <typename Change>
  void with_a_property(Change change) {
    const Int id = any_thing();
    const std::string& name = any_name();
    if (const std::optional<int> definition = model_.definition(id, name)) {
      change(object(id), symbol(name), model_.things.at(id).held.at(*definition));
    }
  }

  void write() {
    with_a_property([this](Object& holder, Symbol name, DenseModel::Held& held) {
      const Int value = any_value();
      held.value = value;
      // As the interpreter does it.
      Slot* slot = holder.own_slot(name);
      if (slot != nullptr && slot->journaled && !slot->value.is(Type::Clear)) {
        slot->value = value;
      } else {
        set_property_value(*world_, holder, name, value);
      }
    });
  }

  void clear() {
    with_a_property([this](Object& holder, Symbol name, DenseModel::Held& held) {
      if (!defines_property(holder, name)) {
        held.value.reset();
        clear_property(*world_, holder, name);
      }
    });
  }

  void set_info() {
    with_a_property([this](Object& holder, Symbol name, DenseModel::Held& held) {
      held = {held.value, any_numbered(), any_perms()};
      set_property_info(*world_, holder, name, ObjId{held.owner}, held.perms);
    });
  }

  void edit_verb() {
    const Int id = any_thing();
    std::vector<DenseModel::Method>& verbs = model_.things.at(id).verbs;
    const DenseModel::Method method{any_name(), any_numbered(), below(4) != 0};
    const Verb verb{.names = method.name,
                    .owner = ObjId{method.owner},
                    .perms = method.callable ? kVerbExecute : kVerbRead};
    const std::size_t index = below(verbs.size() + 1);
    if (index == verbs.size()) {
      verbs.push_back(method);
      add_verb(*world_, object(id), verb);
    } else if (below(3) == 0) {
      verbs[index] = method;
      replace_verb(*world_, object(id), index, verb);
    } else {
      verbs.erase(verbs.begin() + static_cast<Int>(index));
      delete_verb(*world_, object(id), index);
    }
  }

  void renumber() {
    if (below(2) == 0) {
      model_.reset_max_object();
      reset_max_object(*world_);
    } else {
      const Int id = any_numbered();
      REQUIRE(number(renumber_object(*world_, object(id))) == model_.renumber(id));
    }
  }

  void make_waif() {
    const Int class_id = any_numbered();
    model_.waifs[new_waif(*world_, ObjId{class_id}, kNothing).as_waif().id].class_id = class_id;
  }

  void write_waif() {
    const std::string name = below(2) == 0 ? "u" : "v";
    for (auto& [id, stray] : model_.waifs) {
      const Int value = any_value();
      const std::optional<int> definition =
          stray.class_id == -1 ? std::nullopt : model_.definition(stray.class_id, ":" + name);
      if (definition && below(2) == 0) {
        const DenseModel::Held& held = model_.things.at(stray.class_id).held.at(*definition);
        const ObjId owner = (held.perms & kPropertyChown) != 0 ? kNothing : ObjId{held.owner};
        stray.values[*definition] = value;
        REQUIRE(set_waif_property(*world_, *find_waif(*world_, id), Value(name).as_str(), owner,
                                  value) == Error::None);
      }
    }
  }

  std::mt19937 random_;
  std::vector<std::string> names_ = all_names();
  std::unique_ptr<World> world_ = std::make_unique<World>();
  DenseModel model_;
  DenseModel committed_;
};

struct NoTasks : TaskSink, TaskSource {
  void put_record(const StoredRecord& /*record*/) override {}
  void put_task(const StoredTask& /*task*/) override {}
  std::size_t change_count() const override { return 0; }
  void take_changes(TaskChanges& /*changes*/) override {}
  void put_all(TaskSink& /*sink*/) const override {}
};

struct SilentLog : Log {
  void write(Severity /*severity*/, std::string_view /*message*/) override {}
};

struct ScratchFile {
  explicit ScratchFile(unsigned seed)
      : folder(std::filesystem::temp_directory_path() /
               ("mood-history-" + std::to_string(getpid()) + "-" + std::to_string(seed))) {
    std::filesystem::create_directories(folder);
  }
  ~ScratchFile() {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  }

  std::filesystem::path path() const { return folder / "world.sqlite"; }

  std::filesystem::path folder;
};

}  // namespace

TEST_CASE("random changes, commits and rollbacks leave the world as a dense model") {
  for (unsigned seed = 1; seed <= 12; ++seed) {
    History history(seed);
    for (int step = 0; step < 500; ++step) {
      CAPTURE(seed, step);
      history.step();
    }
  }
}

TEST_CASE("a world reopened from its store after random transactions matches a dense model") {
  for (unsigned seed = 101; seed <= 104; ++seed) {
    const ScratchFile file(seed);
    WorldImage empty;
    empty.world = std::make_unique<World>();
    create_world_file(file.path(), empty);
    History history(seed);
    NoTasks tasks;
    SilentLog log;
    for (int run = 0; run < 8; ++run) {
      CAPTURE(seed, run);
      Store store(file.path(), {.durability = Durability::Process}, log);
      history.world() = std::make_unique<World>();
      store.load(*history.world(), tasks);
      store.attach(*history.world(), tasks);
      history.compare();
      for (int step = 1; step <= 80; ++step) {
        history.step();
        if (step % 10 == 0) {
          history.end_transaction();
          REQUIRE(store.drain());
        }
      }
    }
  }
}

}  // namespace mood::test
