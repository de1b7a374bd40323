// Checks a dump's hierarchies and mends what ToastStunt mends, logging it in ToastStunt's words.
#pragma once

#include <string_view>

#include "db/diagnostics/log.h"
#include "db/textdump/object_record.h"

namespace mood::textdump {

// Drops links to invalid objects. Other damage is logged in full, and then thrown as a FileError
// at the first object that has any. Afterwards `contents` and `children` are lists in any format,
// and every object has a slot for each of its properties.
void validate_hierarchies(ObjectRecords& records, int format, std::string_view file, Log& log);

// Whether an anonymous object's parents exist, and its slots are those that they give it.
bool fits_its_parents(const ObjectRecord& anonymous, const ObjectRecords& records);

}  // namespace mood::textdump
