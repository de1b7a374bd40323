#include "server/transcripts/scratch_world.h"

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <string_view>
#include <system_error>

#include "db/files/standard_stream.h"
#include "db/store/snapshot.h"
#include "db/store/world_file.h"
#include "server/process/failure.h"
#include "vm/classic/import.h"

namespace mood::transcripts {
namespace {

constexpr std::string_view kSqliteStart = "SQLite format 3";

bool is_store(const std::string& path) {
  std::string start(kSqliteStart.size(), '\0');
  if (path != kStandardStream && std::filesystem::is_regular_file(path)) {
    std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  }
  return start == kSqliteStart;
}

}  // namespace

ScratchWorld::Folder::Folder() {
  std::string name = std::filesystem::temp_directory_path() / "mood-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw Failure("cannot make the scratch folder " + name, errno);
  }
  path = name;
}

ScratchWorld::Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path, ignored);
}

ScratchWorld::ScratchWorld(const std::string& source, Log& log) {
  if (is_store(source)) {
    Snapshot(source).back_up(original_);
  } else {
    create_world_file(original_, WorldImage{import_world(source, {}, log)});
  }
}

std::filesystem::path ScratchWorld::fresh_copy() const {
  const std::filesystem::path run = folder_.path / "run";
  std::filesystem::remove_all(run);
  std::filesystem::create_directory(run);
  std::filesystem::path copy = run / "world.sqlite";
  std::filesystem::copy_file(original_, copy);
  return copy;
}

}  // namespace mood::transcripts
