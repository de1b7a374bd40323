#include "db/world/finalization.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "db/entities/cycles.h"
#include "db/world/creation.h"
#include "db/world/hierarchy.h"
#include "db/world/quota.h"
#include "db/world/verbs.h"
#include "db/world/world_internals.h"

namespace mood {

namespace {

bool cycles_are_due(Entities& entities) {
  const CycleSchedule& cycles = entities.cycles();
  return cycles.is_requested || cycles.made > cycles.limit;
}

// Whether the entity has yet to be given its one chance to run a `recycle` verb.
bool is_unfinalized(const Value& entity) {
  if (entity.is(Type::Waif)) {
    return !kept(entity.as_waif()).finalized;
  }
  const Object* object = entity.as_anon().object;
  return object != nullptr && !object->has(kRecycledFlag);
}

class VerbFinder {
 public:
  explicit VerbFinder(World& world) : world_(world) {}

  bool has_verb_to_run(const Value& entity) const {
    const bool is_waif = entity.is(Type::Waif);
    Object* receiver = is_waif ? world_.find(entity.as_waif().class_id) : entity.as_anon().object;
    return receiver != nullptr && is_unfinalized(entity) &&
           find_callable_verb(world_, *receiver, (is_waif ? waif_verb_ : verb_).as_str());
  }

 private:
  World& world_;
  Value verb_ = "recycle";
  Value waif_verb_ = ":recycle";
};

// Disposes of an entity that has no verb to run. A valid anonymous object comes here twice. The
// first time recycles it, which makes it invalid. When its last reference then goes, it is queued
// again, and the second time frees it.
void dispose(World& world, Value entity) {
  if (world.find(entity) != nullptr) {
    finish_finalization(world, entity);
  } else if (entity.block().refs == 1) {
    world.journal().free_entity(std::move(entity));
  }
}

// Moves each arrival that has a verb to run to `waiting`, and disposes of the others. Each commit
// releases the values that the disposed objects held, which may bring more arrivals.
void sort_arrivals(World& world, const VerbFinder& finder) {
  FinalizationQueue& queue = internals_of(world).entities.queue();
  while (!queue.arrivals.empty()) {
    for (Value& entity : std::exchange(queue.arrivals, {})) {
      if (finder.has_verb_to_run(entity)) {
        queue.waiting.push_back(std::move(entity));
      } else {
        dispose(world, std::move(entity));
      }
    }
    world.journal().commit();
  }
}

void mark_finalized(World& world, const Value& entity) {
  if (entity.is(Type::Waif)) {
    internals_of(world).undo.save_waif(entity.as_waif());
    kept(entity.as_waif()).finalized = true;
  } else {
    set_flag(world, *entity.as_anon().object, kRecycledFlag, true);
  }
  world.journal().commit();
}

}  // namespace

bool needs_finalization(const World& world) {
  const FinalizationQueue& queue = internals_of(world).entities.queue();
  return !queue.arrivals.empty() || !queue.waiting.empty() || !queue.round.empty() ||
         cycles_are_due(internals_of(world).entities);
}

std::optional<Value> begin_finalization(World& world) {
  world.journal().commit();
  const VerbFinder finder(world);
  FinalizationQueue& queue = internals_of(world).entities.queue();
  sort_arrivals(world, finder);
  if (cycles_are_due(internals_of(world).entities)) {
    collect_cycles(world);
    sort_arrivals(world, finder);
  }
  // An entity that one round's verbs abandon waits for the next round, and this function returns
  // nothing between two rounds. So the caller's loop always ends.
  if (queue.round.empty() && !std::exchange(queue.is_in_round, false)) {
    queue.round.swap(queue.waiting);
  }
  while (!queue.round.empty()) {
    Value entity = std::move(queue.round.back());
    queue.round.pop_back();
    if (finder.has_verb_to_run(entity)) {
      mark_finalized(world, entity);
      queue.is_in_round = true;
      return entity;
    }
    queue.arrivals.push_back(std::move(entity));
  }
  return std::nullopt;
}

void finish_finalization(World& world, const Value& value) {
  if (Object* object = world.find(value)) {
    return_quota(world, object->owner);
    recycle_object(world, *object);
  }
}

std::vector<Value> pending_finalization(const World& world) {
  const FinalizationQueue& queue = internals_of(world).entities.queue();
  std::vector<Value> pending;
  for (const Type type : {Type::Anon, Type::Waif}) {
    for (const std::vector<Value>* values : {&queue.arrivals, &queue.waiting, &queue.round}) {
      std::copy_if(values->rbegin(), values->rend(), std::back_inserter(pending),
                   [&](const Value& value) { return value.is(type) && is_unfinalized(value); });
    }
  }
  return pending;
}

void request_cycle_collection(World& world) {
  internals_of(world).entities.cycles().is_requested = true;
}

void collect_cycles(World& world) {
  collect_cycles(internals_of(world).entities);
}

}  // namespace mood
