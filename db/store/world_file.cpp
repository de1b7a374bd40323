#include "db/store/world_file.h"

#include <optional>
#include <string>
#include <system_error>

#include "db/loading/world_reader.h"
#include "db/store/hand_edits.h"
#include "db/store/rows/group_builder.h"
#include "db/store/rows/tables.h"
#include "db/store/schema.h"
#include "db/store/staged_database.h"

namespace mood {
namespace {

namespace fs = std::filesystem;

// A whole world is written as many groups, each small enough to stay in memory.
constexpr std::uint64_t kItemsPerGroup = 4096;
constexpr std::size_t kBytesPerGroup = std::size_t{3} * 1024 * 1024;

class ImageWriter {
 public:
  ImageWriter(Database& database, fs::path folder, const WorldImage& image,
              const Progress& progress)
      : tables_(database),
        image_(image),
        context_{std::move(folder)},
        rows_(std::in_place, *image.world, context_),
        progress_(progress) {}

  void write() {
    const World& world = *image_.world;
    const std::vector<Object*> anonymous = all_anonymous(world);
    const std::vector<Waif*> waifs = all_waifs(world);
    const Int numbers = number(world.max_object()) + 1;
    total_ =
        static_cast<std::uint64_t>(numbers) + anonymous.size() + waifs.size() + image_.tasks.size();
    for (const Object* object : anonymous) {
      rows_->add_object(*object);
      advance();
    }
    for (Int id = 0; id < numbers; ++id) {
      if (const Object* object = world.find(ObjId{id})) {
        rows_->add_object(*object);
      }
      advance();
    }
    for (const Waif* waif : waifs) {
      rows_->add_waif(*waif);
      advance();
    }
    add_scheduler();
    add_meta();
    write_group();
  }

 private:
  void add_scheduler() {
    Int position = 0;
    for (const StoredTask& task : image_.tasks) {
      ++position;
      rows_->add_task(task, task.sequence != 0 ? task.sequence : position);
      advance();
    }
    for (const StoredRecord& record : image_.records) {
      rows_->put_record(record);
    }
  }

  void add_meta() {
    rows_->add_string_mode();
    rows_->add_max_object();
    Int id = std::ssize(image_.connections);
    for (const FormerConnection& connection : image_.connections) {
      rows_->add_connection(id--, connection);
    }
    for (const auto& [name, value] : image_.notes) {
      rows_->add_note(name, value);
    }
  }

  void advance() {
    if (++done_ % kItemsPerGroup == 0 || rows_->group().bytes() > kBytesPerGroup) {
      write_group();
    }
  }

  void write_group() {
    for (const Int id : tables_.commit(rows_->finish())) {
      context_.nodes.remove(id);
    }
    rows_.emplace(*image_.world, context_);
    if (progress_) {
      progress_("storing", done_, total_);
    }
  }

  Tables tables_;
  const WorldImage& image_;
  GroupContext context_;
  std::optional<GroupBuilder> rows_;
  const Progress& progress_;
  std::uint64_t done_ = 0;
  std::uint64_t total_ = 0;
};

void remove_file(const fs::path& path) {
  std::error_code error;
  fs::remove(path, error);
  if (error) {
    throw StoreError("cannot remove " + path.string() + ": " + error.message());
  }
}

bool is_taken(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

// Opens and closes the world, which makes SQLite copy the write-ahead log into the file if it can,
// so that the world is one file.
void try_checkpoint(const fs::path& path) {
  try {
    open_world_database(path);
  } catch (const StoreError&) {
    return;  // What cannot be opened is moved as it is.
  }
}

}  // namespace

void create_world_file(const fs::path& path, const WorldImage& image, const Progress& progress) {
  StagedDatabase staged(path);
  staged.database().execute("PRAGMA page_size = 4096; PRAGMA cache_size = -32768");
  migrate(staged.database());
  ImageWriter(staged.database(), fs::absolute(path).parent_path(), image, progress).write();
  // Switch to a write-ahead log before anyone can open the file. Switching later would have to wait
  // for every reader.
  staged.database().execute("PRAGMA journal_mode = WAL");
  staged.publish();
}

fs::path move_world_file_aside(const fs::path& path) {
  const FileLock lock(path);
  try_checkpoint(path);
  fs::path aside;
  for (int count = 1; aside.empty() || is_taken(aside); ++count) {
    aside = path.string() + ".aside-" + std::to_string(count);
  }
  rename_to_new(path, aside);
  for (const char* suffix : {"-wal", "-shm"}) {
    if (is_taken(side_file(path, suffix))) {
      rename_to_new(side_file(path, suffix), side_file(aside, suffix));
    }
  }
  sync_directory_of(path);
  return aside;
}

void remove_world_file(const fs::path& path) {
  const FileLock lock(path);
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
