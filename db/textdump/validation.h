// Checks a dump's hierarchies and mends what ToastStunt mends, logging it in ToastStunt's words.
#pragma once

#include <string_view>

#include "db/diagnostics/log.h"
#include "db/textdump/object_record.h"

namespace mood::textdump {

// Drops links to invalid objects. Any other damage is logged in full, and then a FileError is
// thrown that names the first damaged object. If it returns, `contents` and `children` are lists
// whatever the format, and every object has a slot for each of its properties.
void validate_hierarchies(ObjectRecords& records, int format, std::string_view file, Log& log);

// Whether an anonymous object's parents exist, and it has as many slots as its own and its
// inherited properties need.
bool fits_its_parents(const ObjectRecord& anonymous, const ObjectRecords& records);

}  // namespace mood::textdump
