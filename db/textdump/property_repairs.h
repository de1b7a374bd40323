// Mends the properties of a dump that ToastStunt loads although no MOO code could have made them.
// Afterwards each lookup gives what ToastStunt's gives, and the values that ToastStunt has but
// cannot reach are kept under new names.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "db/diagnostics/log.h"
#include "db/loading/misfit.h"
#include "db/textdump/object_record.h"
#include "db/world/world.h"

namespace mood::textdump {

// Where an object defines a name twice, the second definition gets a name that no property in the
// dump has. It keeps its position, and so the descendants keep their values for it too.
void rename_repeated_properties(std::span<ObjectRecord* const> records, Text text,
                                std::string_view file, Log& log);

// Warns of the misfit, and puts its unplaced values into a new property of its object, which only
// wizards can read. `id` is the object's number in the dump, and `where` starts each warning.
void settle_misfit(World& world, Misfit misfit, ObjId id, const std::string& where, Log& log);

}  // namespace mood::textdump
