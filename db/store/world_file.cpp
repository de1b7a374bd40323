#include "db/store/world_file.h"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

#include "db/store/follower.h"
#include "db/store/hand_edits.h"
#include "db/store/rows/whole_writer.h"
#include "db/store/schema.h"
#include "db/store/side_files.h"
#include "db/store/staged_database.h"

namespace mood {
namespace {

namespace fs = std::filesystem;

void remove_file(const fs::path& path) {
  std::error_code error;
  fs::remove(path, error);
  if (error) {
    throw StoreError("cannot remove " + path.string() + ": " + error.message());
  }
}

// Moves the write-ahead log and its index, which must stay with the file that they belong to.
void move_log(const fs::path& from, const fs::path& to) {
  for (const char* suffix : {"-wal", "-shm"}) {
    if (is_name_taken(from.string() + suffix)) {
      rename_to_new(from.string() + suffix, to.string() + suffix);
    }
  }
}

}  // namespace

void create_world_file(const fs::path& path, const std::function<void(Database&)>& fill) {
  StagedDatabase staged(path);
  staged.database().execute("PRAGMA page_size = 4096; PRAGMA cache_size = -32768");
  migrate(staged.database());
  fill(staged.database());
  // Switch to a write-ahead log before anyone can open the file. Switching later would have to wait
  // for every reader.
  staged.database().execute("PRAGMA journal_mode = WAL");
  staged.publish();
}

void create_world_file(const fs::path& path, const WorldImage& image, const Progress& progress) {
  create_world_file(path, [&](Database& database) {
    GroupContext context{fs::absolute(path).parent_path()};
    WholeWriter rows(database, context, *image.world, image.tasks.size(), progress);
    rows.add_world();
    Int position = 0;
    for (const StoredTask& task : image.tasks) {
      ++position;
      rows.add_task(task, task.sequence != 0 ? task.sequence : position);
    }
    for (const StoredRecord& record : image.records) {
      rows.put_record(record);
    }
    Int id = std::ssize(image.connections);
    for (const FormerConnection& connection : image.connections) {
      rows.add_connection(id--, connection);
    }
    for (const auto& [name, value] : image.notes) {
      rows.add_note(name, value);
    }
    rows.finish();
  });
}

fs::path move_world_file_aside(const fs::path& path) {
  const FileLock lock(path);
  refuse_followed_world(path);
  const fs::path world = side_file(path, "");
  fs::path aside = numbered_name(world, "aside");
  rename_to_new(world, aside);
  move_log(world, aside);
  sync_directory_of(world);
  return aside;
}

fs::path replace_world_file(const fs::path& path, const fs::path& replacement) {
  const fs::path world = side_file(path, "");
  fs::path aside;
  if (is_name_taken(world)) {
    aside = numbered_name(world, "aside");
    // With a second name for the old file there is no moment without a world, at which a server
    // would make the starter. Not every file system allows one.
    if (::link(world.c_str(), aside.c_str()) != 0) {
      rename_to_new(world, aside);
    }
    move_log(world, aside);
  }
  set_orphaned_log_aside(world);
  sync_directory_of(world);
  if (std::rename(replacement.c_str(), world.c_str()) != 0) {
    fail_on_file(world, errno);
  }
  sync_directory_of(world);
  return aside;
}

void remove_world_file(const fs::path& path) {
  const FileLock lock(path);
  refuse_followed_world(path);
  for (const char* suffix : {"", "-wal", "-shm"}) {
    remove_file(path.string() + suffix);
  }
}

void accept_hand_edits(const fs::path& path) {
  const FileLock lock(path);
  const std::unique_ptr<Database> database = open_world_database(path);
  database->transact([&] { accept_edits(*database); });
}

bool is_world_in_use(const fs::path& path) {
  return FileLock::is_held(path);
}

}  // namespace mood
