// Reads a whole LambdaMOO or ToastStunt database, of any format up to 17.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "db/diagnostics/log.h"
#include "db/files/verb_program.h"
#include "db/loading/whole_world.h"
#include "db/textdump/classic_task.h"

namespace mood::textdump {

struct ReadOptions {
  StringMode mode = StringMode::Bytes;
  // Unless it is null, it overrides the dialect that the dump names or that its format implies.
  const Dialect* dialect = nullptr;
  // The type number that this dump gives waifs. Servers with the old waif patch use another.
  Int waif_type = type_code(Type::Waif);
  // Is called with each verb's code, and returns the source that the verb is to have. If it is
  // empty, verbs get the code as it stands in the dump.
  std::function<Value(const VerbProgram&)> admit_program;
  Progress progress;
};

struct Dump {
  int format = kCurrentFormat;
  std::unique_ptr<World> world;
  std::vector<ClassicTask> tasks;
  std::vector<FormerConnection> connections;
};

// `text` must be cleaned as by read_input_file(), and be valid UTF-8 if that is the string mode.
// `name` is the file's name, for messages. Throws FileError.
Dump read_dump(std::string_view text, std::string_view name, const ReadOptions& options, Log& log);

}  // namespace mood::textdump
