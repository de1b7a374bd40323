#include "tests/db/store/meddler.h"

#include <algorithm>
#include <array>
#include <random>

#include "db/journal/journal.h"
#include "db/loading/world_reader.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/world/containment.h"
#include "db/world/creation.h"
#include "db/world/finalization.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/property_definitions.h"
#include "db/world/verbs.h"
#include "db/world/waifs.h"
#include "tests/db/store/rig.h"
#include "tests/support/catch.h"

namespace mood::store_test {
namespace {

constexpr std::array kNames = {"first", "second", "P", "q", "Long name", ":w", ":V"};

class Meddler {
 public:
  Meddler(const Rig& rig, std::mt19937& random)
      : world_(*rig.world), tasks_(*rig.tasks), random_(random) {}

  void change_world() {
    Object& target = object();
    switch (below(4)) {
      case 0:
        return change_hierarchy(target);
      case 1:
        return change_property(target);
      case 2:
        return below(2) == 0 ? change_verb(target) : change_head(target);
      default:
        return change_value(target);
    }
  }

  void change_scheduler() {
    const auto id = static_cast<Int>(below(5));
    switch (below(4)) {
      case 0:
        return tasks_.put(forked_task(id, name(), value()));
      case 1:
        return tasks_.erase(id);
      case 2:
        return tasks_.set_channel(id, value());
      default:
        return tasks_.erase_channel(id);
    }
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  Value name() { return kNames.at(below(kNames.size())); }
  std::uint8_t perms() { return static_cast<std::uint8_t>(below(8)); }
  ObjId any_number() { return ObjId{static_cast<Int>(below(world_.objects().size()))}; }

  ObjId numbered() {
    const ObjId id = any_number();
    return world_.find(id) != nullptr ? id : kSystemObject;
  }

  Object& object() {
    const std::vector<Object*> anonymous = all_anonymous(world_);
    return anonymous.empty() || below(5) != 0 ? *world_.find(numbered())
                                              : *anonymous[below(anonymous.size())];
  }

  Value parents() {
    return below(3) != 0 ? Value(numbered()) : Value::list_of({numbered(), numbered()});
  }

  Value value() {
    switch (below(8)) {
      case 0:
        return new_waif(world_, numbered(), numbered());
      case 1:
        return create_anonymous(world_, numbered(), numbered());
      case 2:
        return Value::list_of({object().reference(), map_of({{name(), 0.5}})});
      case 3:
        return large_string();
      case 4:
        return holder_of_shared_parts();
      default:
        return below(1000);
    }
  }

  Value holder_of_shared_parts() {
    const Value inner = large_string();
    const Value outer = Value::list_of({inner, below(2), inner});
    return Value::list_of({outer, large_string(), inner, outer});
  }

  // These resemble one another, so that leaves are kept.
  Value large_string() {
    std::string text(10'000 + below(4) * 15'000, 'x');
    return text.insert(below(text.size()), below(3), 'y');
  }

  void change_hierarchy(Object& target) {
    const Value new_parents = parents();
    const ObjId number = any_number();
    const std::size_t choice = below(7);
    if (choice < 3 && can_inherit_from(world_, new_parents)) {
      if (world_.find(number) == nullptr) {
        recreate_object(world_, number, new_parents, numbered());
      } else {
        create_object(world_, new_parents, numbered());
      }
    } else if (choice == 3) {
      change_parents(world_, target, new_parents);
    } else if (choice == 4 && target.anon == nullptr) {
      renumber_object(world_, target);
      reset_max_object(world_);
    } else if (choice > 4 && target.id != kSystemObject) {
      recycle_object(world_, target);
    }
  }

  void change_head(Object& target) {
    const ObjId place = numbered();
    if (target.anon == nullptr && !encloses(world_, target, place)) {
      move_object(world_, target, place, below(3), static_cast<Int>(below(100)));
      set_flag(world_, target, kPlayerFlag, below(2) == 0);
    }
    set_builtin_property(world_, target, Symbol::Name, name());
    set_builtin_property(world_, target, Symbol::Owner, numbered());
  }

  void change_property(Object& target) {
    const Symbol symbol = world_.symbols().intern(name().view());
    const std::size_t choice = below(6);
    if (choice < 3) {
      add_property(world_, target, name(), value(), numbered(), perms());
    } else if (choice == 3) {
      rename_property(world_, target, symbol, name());
    } else if (choice == 4) {
      delete_property(world_, target, symbol);
    } else if (find_property(world_, target, symbol)) {
      set_property_info(world_, target, symbol, numbered(), perms());
    }
  }

  void change_value(Object& target) {
    const std::vector<Waif*> waifs = all_waifs(world_);
    const Symbol symbol = world_.symbols().intern(name().view());
    if (!waifs.empty() && below(3) == 0) {
      set_waif_property(world_, *waifs[below(waifs.size())],
                        Value(below(2) == 0 ? "w" : "v").as_str(), kSystemObject, value());
    } else if (!find_property(world_, target, symbol)) {
      return;
    } else if (below(4) == 0 && !defines_property(target, symbol)) {
      clear_property(world_, target, symbol);
    } else {
      set_property_value(world_, target, symbol, value());
    }
  }

  void change_verb(Object& target) {
    const Verb verb{.names = name(),
                    .owner = numbered(),
                    .perms = perms(),
                    .direct = static_cast<ArgumentSpec>(below(3)),
                    .indirect = static_cast<ArgumentSpec>(below(3)),
                    .preposition = static_cast<int>(below(5)) + kAnyPreposition,
                    .source = below(3) == 0 ? Value::none() : name()};
    const std::size_t index = below(4);
    if (index >= verbs_of(target).size()) {
      add_verb(world_, target, verb);
    } else if (below(2) == 0) {
      replace_verb(world_, target, index, verb);
    } else {
      delete_verb(world_, target, index);
    }
  }

  World& world_;
  Tasks& tasks_;
  std::mt19937& random_;
};

// The two from a little before where they first differ.
std::string difference(const std::string& left, const std::string& right) {
  constexpr std::size_t kContext = 150;
  const auto same = static_cast<std::size_t>(std::ranges::mismatch(left, right).in1 - left.begin());
  const std::size_t start = same - std::min(same, kContext);
  return left.substr(start, 2 * kContext) + "\nbecame\n" + right.substr(start, 2 * kContext);
}

}  // namespace

std::string describe_all(const Rig& rig) {
  std::string text = describe(*rig.world);
  for (const auto& [id, task] : rig.tasks->all) {
    text += describe(task);
  }
  for (const auto& [id, value] : rig.tasks->channels) {
    text += std::to_string(id) + describe(value);
  }
  return text;
}

void finalize_garbage(const Rig& rig) {
  request_cycle_collection(*rig.world);
  while (const std::optional<Value> value = begin_finalization(*rig.world)) {
    finish_finalization(*rig.world, *value);
  }
  rig.world->journal().commit();
}

void run_transaction(const Rig& rig, std::mt19937& random) {
  Meddler meddler(rig, random);
  for (std::size_t count = random() % 6; count > 0; --count) {
    meddler.change_world();
  }
  if (random() % 4 == 0) {
    rig.world->journal().rollback();
  }
  meddler.change_scheduler();
  rig.world->journal().commit();
  if (random() % 2 == 0) {
    finalize_garbage(rig);
  }
}

void require_same(const std::string& before, const std::string& after) {
  const std::string change = before == after ? "" : difference(before, after);
  INFO(change);
  REQUIRE(change.empty());
}

}  // namespace mood::store_test
