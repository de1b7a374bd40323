// What a writer of whole worlds needs beyond head_of(), definitions_of(), verbs_of(),
// Object::slots and the lists of hierarchy.h.
#pragma once

#include <vector>

#include "db/world/world.h"

namespace mood {

// These find an entity by its id. They return null if it has been freed, or is an anonymous object
// that is invalid.
Object* find_anonymous(const World& world, std::uint64_t id);
Waif* find_waif(const World& world, std::uint64_t id);

// Every valid anonymous object, and every waif, in order of id, whether or not anything can reach
// it.
std::vector<Object*> all_anonymous(const World& world);
std::vector<Waif*> all_waifs(const World& world);

// How far a listing of entities has come.
struct EntityCursor {
  std::size_t bucket = 0;
  std::size_t bucket_count = 0;
};

// These list entities a few at a time, in no order, and the world may change between two calls.
// Each appends roughly up to `count` ids, and returns whether there may be more. If the number of
// entities grows a lot meanwhile, some may be missed and others listed twice.
bool list_anonymous_ids(const World& world, EntityCursor& cursor, std::size_t count,
                        std::vector<std::uint64_t>& ids);
bool list_waif_ids(const World& world, EntityCursor& cursor, std::size_t count,
                   std::vector<std::uint64_t>& ids);

}  // namespace mood
