// Counts what objects and waifs hold.
#pragma once

namespace mood {
class Waif;
class World;
struct Object;
}  // namespace mood

namespace mood::holdings {

class Tally;

// Each returns false if the effort ran out; see Tally.

// Charges each property and verb to its own owner, and the rest to the object's owner.
bool count_object(Tally& tally, World& world, const Object& object);
// Charges the waif and all its properties to the waif's owner.
bool count_waif(Tally& tally, const Waif& waif);

}  // namespace mood::holdings
