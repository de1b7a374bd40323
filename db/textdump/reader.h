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
  Int waif_type = type_code(Type::Waif);
  // Gives the source that the verb is to have. Without it, that is the code as it stands.
  std::function<Value(const VerbProgram&)> admit_program;
  Progress progress;
};

struct Dump {
  int format = kCurrentFormat;
  std::unique_ptr<World> world;
  std::vector<ClassicTask> tasks;
  std::vector<FormerConnection> connections;
};

// `text` is as read_input_file() gives it, and valid in the string mode. Throws FileError.
Dump read_dump(std::string_view text, std::string_view name, const ReadOptions& options, Log& log);

}  // namespace mood::textdump
