#include "server/commands/destination.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "db/files/standard_stream.h"
#include "server/commands/world_names.h"
#include "server/process/failure.h"

namespace mood {
namespace {

struct FormatName {
  std::string_view name;
  ExportFormat format;
};

// The first is the default.
constexpr std::array kFormatNames{
    FormatName{"textdump", ExportFormat::Textdump},   FormatName{"tree", ExportFormat::Tree},
    FormatName{"lambdamoo", ExportFormat::LambdaMoo}, FormatName{"stunt", ExportFormat::Stunt},
    FormatName{"toaststunt", ExportFormat::Textdump}, FormatName{"classic", ExportFormat::Classic},
};

}  // namespace

Parameter format_parameter() {
  Parameter parameter{
      "--format", Parameter::Kind::Optional,
      "textdump (the default) or toaststunt: format 17. tree: a readable file an object. "
      "lambdamoo, stunt: format 4 or 13, or a list of what does not fit it. "
      "classic: the world's own server's format if the world fits it, or else 17."};
  for (const FormatName& known : kFormatNames) {
    parameter.choices.push_back(known.name);
  }
  return parameter;
}

ExportFormat format_of(const Arguments& arguments) {
  const auto* found =
      std::ranges::find(kFormatNames, arguments.text("--format"), &FormatName::name);
  return found != kFormatNames.end() ? found->format : kFormatNames.front().format;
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
  if (format != ExportFormat::Tree &&
      (path.ends_with('/') || std::filesystem::is_directory(path))) {
    throw Failure(path + " names a folder; add `--format tree`, or name a file for a textdump");
  }
  if (std::filesystem::is_regular_file(path) && !std::filesystem::is_empty(path) &&
      !is_textdump_file(path)) {
    throw Failure(path + " exists and is not a textdump; choose another name");
  }
}

}  // namespace mood
