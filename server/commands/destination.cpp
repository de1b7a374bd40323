#include "server/commands/destination.h"

#include <filesystem>
#include <fstream>

#include "server/process/failure.h"

namespace mood {
namespace {

constexpr std::string_view kTextdumpStart = "** LambdaMOO Database";

}  // namespace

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

void refuse_foreign_file(const std::string& path) {
  if (!std::filesystem::is_regular_file(path) || std::filesystem::is_empty(path)) {
    return;
  }
  std::string start(kTextdumpStart.size(), '\0');
  std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  if (start != kTextdumpStart) {
    throw Failure(path + " exists and is not a textdump; choose another name, or remove it first");
  }
}

}  // namespace mood
