#include "tests/db/store/faulty_disk.h"

#include <sqlite3.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "tests/db/store/rig.h"

namespace mood::store_test {
namespace {

constexpr std::size_t kSectorBytes = 512;

// With no bytes, it truncates the file.
struct Write {
  std::size_t offset = 0;
  std::string bytes;
};

void apply_write(std::string& image, const Write& write) {
  const std::size_t end = write.offset + write.bytes.size();
  image.resize(write.bytes.empty() ? end : std::max(image.size(), end));
  image.replace(write.offset, write.bytes.size(), write.bytes);
}

struct Platter {
  std::string synced;
  std::vector<Write> unsynced;
};

}  // namespace

struct FaultyDisk::State {
  Fault begin_operation(std::string_view file) {
    if (observer) {
      observer(!file.ends_with("-wal"));
    }
    return operations_before_fault-- > 0 ? Fault::None : fault;
  }

  sqlite3_vfs* real = sqlite3_vfs_find(nullptr);
  sqlite3_vfs vfs = *real;
  mutable std::recursive_mutex mutex;
  Fault fault = Fault::None;
  std::int64_t operations_before_fault = 0;
  std::function<void(bool is_checkpoint)> observer;
  std::map<std::string, Platter> platters;
};

namespace {

using Fault = FaultyDisk::Fault;

// It lies after the real VFS's file, whose methods it replaces with a copy.
struct Hooks {
  sqlite3_io_methods methods;
  const sqlite3_io_methods* real;
  FaultyDisk::State* disk;
  const char* name;
};

const Hooks& hooks_of(sqlite3_file* file) {
  return *reinterpret_cast<const Hooks*>(file->pMethods);
}

sqlite3_int64 size_of(sqlite3_file* file) {
  sqlite3_int64 size = 0;
  file->pMethods->xFileSize(file, &size);
  return size;
}

int on_write(sqlite3_file* file, const void* data, int size, sqlite3_int64 offset) {
  const Hooks& hooks = hooks_of(file);
  const std::lock_guard lock(hooks.disk->mutex);
  const Fault fault = hooks.disk->begin_operation(hooks.name);
  if (fault == Fault::Full && offset + size > size_of(file)) {
    return SQLITE_FULL;
  }
  size = fault == Fault::Write ? size / 2 : size;
  std::string_view rest(static_cast<const char*>(data), static_cast<std::size_t>(size));
  for (auto place = static_cast<std::size_t>(offset); !rest.empty();) {
    const std::string_view part = rest.substr(0, kSectorBytes - place % kSectorBytes);
    hooks.disk->platters[hooks.name].unsynced.push_back({place, std::string(part)});
    place += part.size();
    rest.remove_prefix(part.size());
  }
  const int result = hooks.real->xWrite(file, data, size, offset);
  return fault == Fault::Write ? SQLITE_IOERR_WRITE : result;
}

int on_truncate(sqlite3_file* file, sqlite3_int64 size) {
  const Hooks& hooks = hooks_of(file);
  const std::lock_guard lock(hooks.disk->mutex);
  hooks.disk->platters[hooks.name].unsynced.push_back({static_cast<std::size_t>(size), ""});
  return hooks.real->xTruncate(file, size);
}

int on_sync(sqlite3_file* file, int /*flags*/) {
  const Hooks& hooks = hooks_of(file);
  const std::lock_guard lock(hooks.disk->mutex);
  if (hooks.disk->begin_operation(hooks.name) == Fault::Sync) {
    return SQLITE_IOERR_FSYNC;
  }
  Platter& platter = hooks.disk->platters[hooks.name];
  for (const Write& write : std::exchange(platter.unsynced, {})) {
    apply_write(platter.synced, write);
  }
  return SQLITE_OK;
}

int on_open(sqlite3_vfs* vfs, const char* name, sqlite3_file* file, int flags, int* granted) {
  auto& disk = *static_cast<FaultyDisk::State*>(vfs->pAppData);
  const int result = disk.real->xOpen(disk.real, name, file, flags, granted);
  if (result != SQLITE_OK || name == nullptr) {
    return result;
  }
  auto* hooks = new (reinterpret_cast<char*>(file) + disk.real->szOsFile)
      Hooks{*file->pMethods, file->pMethods, &disk, name};
  hooks->methods.xWrite = on_write;
  hooks->methods.xTruncate = on_truncate;
  hooks->methods.xSync = on_sync;
  file->pMethods = &hooks->methods;

  // A file that SQLite did not write through us is taken to be on disk as it stands.
  const std::lock_guard lock(disk.mutex);
  if (const auto [entry, is_new] = disk.platters.try_emplace(name); is_new) {
    std::string& image = entry->second.synced;
    image.resize(static_cast<std::size_t>(size_of(file)));
    file->pMethods->xRead(file, image.data(), static_cast<int>(image.size()), 0);
  }
  return SQLITE_OK;
}

int on_delete(sqlite3_vfs* vfs, const char* name, int sync_directory) {
  auto& disk = *static_cast<FaultyDisk::State*>(vfs->pAppData);
  const std::lock_guard lock(disk.mutex);
  disk.platters.erase(name);
  return disk.real->xDelete(disk.real, name, sync_directory);
}

}  // namespace

FaultyDisk::FaultyDisk() : state_(std::make_unique<State>()) {
  sqlite3_vfs& vfs = state_->vfs;
  vfs.zName = "faulty";
  vfs.pAppData = state_.get();
  vfs.szOsFile += sizeof(Hooks);
  vfs.xOpen = on_open;
  vfs.xDelete = on_delete;
  sqlite3_vfs_register(&vfs, 1);
}

FaultyDisk::~FaultyDisk() {
  sqlite3_vfs_unregister(&state_->vfs);
  sqlite3_vfs_register(state_->real, 1);
}

void FaultyDisk::set_fault(Fault fault, int after_operations) {
  const std::lock_guard lock(state_->mutex);
  state_->fault = fault;
  state_->operations_before_fault = after_operations;
}

void FaultyDisk::observe(std::function<void(bool is_checkpoint)> observer) {
  const std::lock_guard lock(state_->mutex);
  state_->observer = std::move(observer);
}

std::size_t FaultyDisk::unsynced_bytes(const std::filesystem::path& file) const {
  const std::lock_guard lock(state_->mutex);
  std::size_t bytes = 0;
  for (const Write& write : state_->platters[file.string()].unsynced) {
    bytes += write.bytes.size();
  }
  return bytes;
}

void FaultyDisk::copy_survivors(const std::filesystem::path& database,
                                const std::filesystem::path& copy, double survival_chance,
                                std::uint32_t seed) const {
  const std::lock_guard lock(state_->mutex);
  std::mt19937 random(seed);
  std::bernoulli_distribution survives(survival_chance);
  for (const char* suffix : {"", "-wal"}) {
    const Platter& platter = state_->platters[database.string() + suffix];
    std::string image = platter.synced;
    for (const Write& write : platter.unsynced) {
      if (survives(random)) {
        apply_write(image, write);
      }
    }
    write_file(copy.string() + suffix, image);
  }
}

}  // namespace mood::store_test
