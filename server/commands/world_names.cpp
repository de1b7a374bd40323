#include "server/commands/world_names.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <set>
#include <utility>

#include "config/nearest.h"
#include "config/settings.h"
#include "db/store/file_lock.h"
#include "db/store/restoring.h"
#include "db/store/schema.h"
#include "db/store/side_files.h"
#include "db/store/staged_database.h"
#include "db/store/world_file.h"
#include "server/commands/export_record.h"
#include "server/daemon/death_file.h"
#include "server/process/failure.h"

namespace mood {
namespace {

constexpr std::string_view kTextdumpStart = "** LambdaMOO Database";

constexpr auto kSideSuffixes = std::to_array<std::string_view>(
    {"-wal", "-shm", "-journal", "-wal.orphaned", "-journal.orphaned", ".sock", ".password",
     FileLock::kSuffix, StagedDatabase::kSuffix, kRestoringSuffix, DeathFile::kSuffix,
     ExportRecord::kSuffix});

// A name may have one slip for every so many characters before its extension, up to a limit.
constexpr std::size_t kCharactersPerSlip = 3;
constexpr std::size_t kMostSlipsInName = 2;

std::string_view without_extensions(std::string_view name) {
  return name.substr(0, name.find('.', 1));
}

bool is_slip_for(std::string_view typed, std::string_view name) {
  const std::string_view stem = without_extensions(name);
  return edit_distance(typed, name) <= 1 ||
         edit_distance(without_extensions(typed), stem) <=
             std::min(kMostSlipsInName, stem.size() / kCharactersPerSlip);
}

}  // namespace

bool is_world_file(const std::string& path) {
  try {
    require_world_file(path);
    return true;
  } catch (const StoreError&) {
    return false;
  }
}

bool is_textdump_file(const std::string& path) {
  std::string start(kTextdumpStart.size(), '\0');
  if (std::error_code missing; std::filesystem::is_regular_file(path, missing)) {
    std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  }
  return start == kTextdumpStart;
}

void refuse_reserved_name(const std::string& path) {
  std::string real = side_file(path, "");
  real.erase(real.find_last_not_of('/') + 1);
  if (is_world_in_use(real)) {
    throw Failure(path + " is in use by a server; choose another name");
  }
  for (const std::string_view suffix : kSideSuffixes) {
    if (!real.ends_with(suffix)) {
      continue;
    }
    const std::filesystem::path world = real.substr(0, real.size() - suffix.size());
    if (is_world_file(world) || is_world_in_use(world)) {
      throw Failure(path + " is a name that belongs to the world " + world.filename().string() +
                    "; choose another name");
    }
  }
}

std::optional<std::string> near_world(const std::string& path) {
  namespace fs = std::filesystem;
  const fs::path folder = fs::path(path).parent_path();
  const std::string given = fs::path(path).filename();
  const std::string typed = in_lower_case(given);
  // Someone who forgot --world gets the default name, and may have meant any world.
  const bool is_default = given == Settings().world;
  std::set<std::pair<std::size_t, std::string>> by_distance;
  std::error_code error;
  for (fs::directory_iterator entry(folder / ".", error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = entry->path().filename();
    const std::string folded = in_lower_case(name);
    // Of the side files, only these look like a world.
    const bool is_partial =
        name.ends_with(StagedDatabase::kSuffix) || name.ends_with(kRestoringSuffix);
    if (name != given && !is_partial && (is_default || is_slip_for(typed, folded))) {
      by_distance.emplace(edit_distance(typed, folded), folder / name);
    }
  }
  for (const auto& [distance, candidate] : by_distance) {
    if (is_world_file(candidate)) {
      return candidate;
    }
  }
  return std::nullopt;
}

}  // namespace mood
