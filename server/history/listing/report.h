// Puts a change into words.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "server/history/listing/cells.h"

namespace mood::listing {

// It holds no Value, so it may be given to another thread. Its texts are the players' own, so they
// must be escaped for a terminal.
struct Report {
  Milliseconds time = 0;
  Int key = 0;
  bool is_waif = false;
  std::string name;  // The object's, at that time. It is empty if that is not known.
  std::string part;
  ChangeKind kind = ChangeKind::Changed;
  bool has_task = false;
  ObjId player = kNothing;
  ObjId programmer = kNothing;
  std::string by;    // The verb that made the change: "#57:@recycle", "eval" or "".
  std::string task;  // The verb with which its task began, in the same form.
  std::string summary;
  std::optional<std::vector<std::string>> diff;  // Only a verb has one.
};

Report report_of(Trail& trail, Cells& cells, const Change& change);
// The map that history() gives.
Value map_of_report(const Report& report, Text text);

// The name that an object had just after an entry, cut short if it is long.
std::string name_after(Trail& trail, Cells& cells, ObjId object, Int entry);

}  // namespace mood::listing
