// The exception that says why one task cannot be converted between its classic and stored forms.
#pragma once

#include <stdexcept>
#include <string>

#include "db/loading/stored_task.h"
#include "db/value/print.h"

namespace mood::classic {

class TaskError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline std::string verb_title(const StoredFrame& frame) {
  return to_display(frame.definer) + ":" + to_display(frame.verb_names);
}

// Names a task in a warning, by its id and innermost verb: "task 1234 (#5:tick)".
inline std::string task_title(const StoredTask& task) {
  std::string title = "task " + std::to_string(task.id);
  if (!task.frames.empty()) {
    title += " (" + verb_title(task.frames.back()) + ")";
  }
  return title;
}

}  // namespace mood::classic
