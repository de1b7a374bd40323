#include "server/commands/destination.h"

#include <filesystem>

#include "db/files/standard_stream.h"
#include "server/commands/world_names.h"
#include "server/process/failure.h"

namespace mood {

Parameter format_parameter() {
  return {"--format",
          Parameter::Kind::Optional,
          "ToastStunt's format 17 (the default), or a readable file an object.",
          "",
          {"textdump", "tree"}};
}

ExportFormat format_of(const Arguments& arguments) {
  return arguments.text("--format") == "tree" ? ExportFormat::Tree : ExportFormat::Textdump;
}

void check_destination(const std::string& path, ExportFormat format) {
  if (path.empty()) {
    throw Failure("the export's name is empty");
  }
  if (path == kStandardStream) {
    if (format == ExportFormat::Tree) {
      throw Failure("a tree cannot go to standard output; name a folder");
    }
    return;
  }
  refuse_reserved_name(path);
  if (format == ExportFormat::Textdump &&
      (path.ends_with('/') || std::filesystem::is_directory(path))) {
    throw Failure(path + " names a folder; add `--format tree`, or name a file for a textdump");
  }
  if (std::filesystem::is_regular_file(path) && !std::filesystem::is_empty(path) &&
      !is_textdump_file(path)) {
    throw Failure(path + " exists and is not a textdump; choose another name");
  }
}

}  // namespace mood
