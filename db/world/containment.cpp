#include "db/world/containment.h"

#include <iterator>

#include "db/diagnostics/invariant.h"
#include "db/world/world_internals.h"

namespace mood {

namespace {

using Place = std::set<Roster::Entry>::const_iterator;

void set_content_rank(World& world, Object& object, Rank rank) {
  internals_of(world).undo.save_head(object);
  internals_of(world).links.unlink_location(object);
  object.content_rank = rank;
  internals_of(world).links.link_location(object);
}

// Returns a free rank just before `next`, when there is none between `next` and the entry before
// it. To make room, it spreads out evenly the ranks of the objects from `next` on, taking the
// fewest whose span of ranks is sparse enough. That keeps the cost of an insertion logarithmic on
// average.
Rank make_gap(World& world, const Roster& contents, Place next) {
  const Rank low = std::prev(next)->first;
  std::vector<ObjId> crowded;
  Rank step = kContentRankGap;
  for (; next != contents.entries().end(); ++next) {
    const auto parts = static_cast<Rank>(crowded.size()) + 2;
    if ((next->first - low) / parts >= parts) {
      step = (next->first - low) / parts;
      break;
    }
    crowded.push_back(next->second);
  }
  Rank rank = low + step;
  for (const ObjId id : crowded) {
    rank += step;
    set_content_rank(world, *world.find(id), rank);
  }
  return low + step;
}

// The rank that puts an object at `position` among the contents of `place`. Other contents may have
// their ranks changed to make room.
Rank rank_at(World& world, const Object* place, std::size_t position) {
  if (place == nullptr || !place->contents || place->contents->empty()) {
    return 0;
  }
  const std::set<Roster::Entry>& entries = place->contents->entries();
  if (position == 0 || position > entries.size()) {
    return entries.rbegin()->first + kContentRankGap;
  }
  if (position == 1) {
    return entries.begin()->first - kContentRankGap;
  }
  const auto before = static_cast<std::ptrdiff_t>(position - 1);
  const auto after = static_cast<std::ptrdiff_t>(entries.size()) - before;
  const auto next =
      before <= after ? std::next(entries.begin(), before) : std::prev(entries.end(), after);
  const Rank low = std::prev(next)->first;
  const Rank room = next->first - low;
  return room >= 2 ? low + (room / 2) : make_gap(world, *place->contents, next);
}

}  // namespace

Value contents_of(const Object& object) {
  return object.contents ? object.contents->list() : Value::list_of();
}

ObjId first_content(const Object& object) {
  const bool is_empty = !object.contents || object.contents->empty();
  return is_empty ? kNothing : object.contents->entries().begin()->second;
}

bool encloses(const World& world, const Object& object, ObjId place) {
  if (first_content(object) == kNothing) {
    return place == object.id;
  }
  const Object* outer = world.find(place);
  while (outer != nullptr && outer != &object) {
    outer = world.find(outer->location);
  }
  return outer != nullptr;
}

void move_object(World& world, Object& object, ObjId place, std::size_t position, Int time) {
  MOOD_ASSERT(place == kNothing || world.find(place) != nullptr);
  internals_of(world).undo.save_head(object);
  internals_of(world).links.unlink_location(object);
  if (!world.settings().forgets_moves) {
    object.last_move = {.kind = LastMove::Kind::Known, .time = time, .source = object.location};
  }
  object.location = place;
  object.content_rank = rank_at(world, world.find(place), position);
  internals_of(world).links.link_location(object);
}

void forget_all_moves(World& world) {
  for (const std::unique_ptr<Object>& object : world.objects()) {
    if (object && object->last_move.kind != LastMove::Kind::Forgotten) {
      internals_of(world).undo.save_head(*object);
      object->last_move = {.kind = LastMove::Kind::Forgotten};
    }
  }
}

}  // namespace mood
