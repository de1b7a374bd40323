// LambdaMOO's limit on how many objects a player may own: the `ownership_quota` property. Most
// worlds from ToastStunt do not expect it, so in that dialect it applies only while the server
// option `ownership_quota` is true.
#pragma once

#include "db/world/world.h"

namespace mood {

// Takes one from the owner's quota, if a quota applies. Returns false, and changes nothing, if the
// owner has none left.
bool take_quota(World& world, ObjId owner);
void return_quota(World& world, ObjId owner);

}  // namespace mood
