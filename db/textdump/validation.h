// Checks a dump's hierarchies and mends what ToastStunt mends, logging it in ToastStunt's words.
#pragma once

#include <string_view>

#include "db/diagnostics/log.h"
#include "db/textdump/object_record.h"

namespace mood::textdump {

// Drops links to invalid objects, and repeated ones. Any other damage is logged in full, and then a
// FileError is thrown that names the first damaged object. If it returns, `contents` and `children`
// are lists whatever the format.
void validate_hierarchies(ObjectRecords& records, int format, std::string_view file, Log& log);

// Drops an anonymous object's repeated parents, and returns whether the rest all exist.
bool validate_anonymous(ObjectRecord& anonymous, const ObjectRecords& records, Log& log);

}  // namespace mood::textdump
