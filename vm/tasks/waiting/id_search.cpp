#include "vm/tasks/waiting/id_search.h"

#include <algorithm>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/loading/world_reader.h"
#include "db/value/entity.h"
#include "db/value/list.h"
#include "db/value/map.h"

namespace mood {
namespace {

// Going through a shared list or map this light again costs less than remembering it.
constexpr std::size_t kHeaviestRevisited = 512;

}  // namespace

IdSearch::IdSearch(std::vector<Int> ids) : ids_(std::move(ids)), found_(ids_.size()) {
  MOOD_ASSERT(!ids_.empty() && std::ranges::is_sorted(ids_));
}

void IdSearch::visit(const Value& value) {
  ++work_;
  if (value.is(Type::Int)) {
    if (value.as_int() >= ids_.front() && value.as_int() <= ids_.back()) {
      const auto place = std::ranges::lower_bound(ids_, value.as_int());
      if (*place == value.as_int()) {
        found_[static_cast<std::size_t>(place - ids_.begin())] = true;
      }
    }
  } else if (value.is(Type::List) || value.is(Type::Map)) {
    if (value.block().refs == 1 || value.weight() <= kHeaviestRevisited ||
        shared_.insert(&value.block()).second) {
      unopened_.push_back(&value);
    }
  }
}

void IdSearch::look_in(const Value& value) {
  visit(value);
  while (!unopened_.empty()) {
    const Value& collection = *unopened_.back();
    unopened_.pop_back();
    if (collection.is(Type::List)) {
      for (const Value& item : collection.as_list()) {
        visit(item);
      }
    } else {
      for (const MapEntry& entry : collection.as_map().unordered_entries()) {
        visit(entry.key);
        visit(entry.value);
      }
    }
  }
}

void IdSearch::look_in_all(std::span<const Value> values) {
  for (const Value& value : values) {
    look_in(value);
  }
}

void IdSearch::look_in(const World& world) {
  const auto look_in_slots = [this](const Object* object) {
    ++work_;
    if (object != nullptr) {
      for (const Slot& slot : object->slots) {
        look_in(slot.value);
      }
    }
  };
  for (const auto& object : world.objects()) {
    look_in_slots(object.get());
  }
  std::ranges::for_each(all_anonymous(world), look_in_slots);
  for (const Waif* waif : all_waifs(world)) {
    ++work_;
    for (const WaifProperty& property : waif->properties) {
      look_in(property.value);
    }
  }
}

void IdSearch::look_in(const Task& task) {
  if (task.body) {
    look_in_all(task.body->variables());
    look_in(task.body->origin().self);
  } else {
    look_in_all(task.fiber->registers());
    look_in(task.fiber->root_caller);
    for (const Frame& frame : task.fiber->frames()) {
      look_in(frame.self);
      if (frame.continuation) {
        look_in(frame.continuation->step.state);
      }
    }
  }
  if (task.extras) {
    look_in_extras(*task.extras);
  }
}

void IdSearch::look_in_extras(const TaskExtras& extras) {
  look_in(extras.local);
  look_in(extras.mailbox);
  if (const Raised* raised = std::get_if<Raised>(&extras.wake)) {
    look_in(raised->code);
    look_in(raised->value);
  } else {
    look_in(std::get<Value>(extras.wake));
  }
  if (extras.wait) {
    for (const WaitCase& wait_case : extras.wait->cases) {
      look_in(wait_case.value);
    }
  }
  for (const TaskOutcome& outcome : extras.kept) {
    look_in(outcome.value);
  }
}

std::vector<Int> IdSearch::missing() const {
  std::vector<Int> ids;
  for (std::size_t index = 0; index < ids_.size(); ++index) {
    if (!found_[index]) {
      ids.push_back(ids_[index]);
    }
  }
  return ids;
}

}  // namespace mood
