// Reads one object of a dump.
#pragma once

#include <memory>
#include <optional>

#include "db/textdump/line_reader.h"
#include "db/textdump/object_record.h"
#include "db/textdump/value_reader.h"

namespace mood::textdump {

// Returns null if the dump says that the object is recycled. `expected` is the number that the
// object must have; it is empty for an anonymous object, which may have any.
std::unique_ptr<ObjectRecord> read_object(LineReader& lines, ValueReader& values, int format,
                                          std::optional<ObjId> expected);

}  // namespace mood::textdump
