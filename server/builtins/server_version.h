// The builtin server_version(), which describes this program in ToastStunt's terms.
#pragma once

#include "db/value/value.h"

namespace mood {

class BuiltinTable;
struct SessionSettings;

// `sessions` must outlive the table. `threads` is the most that the thread pool may have.
void add_version_builtin(BuiltinTable& table, const SessionSettings& sessions, Int threads);

}  // namespace mood
