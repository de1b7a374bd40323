// A SQLite VFS that can fail writes and syncs, fill up, and show what a power cut would leave.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>

namespace mood::store_test {

// It is SQLite's default for as long as it lives, and must outlive every connection made meanwhile.
class FaultyDisk {
 public:
  enum class Fault : std::uint8_t {
    None,
    Write,  // Half of each write lands, and it fails.
    Sync,
    Full,  // No file can grow.
  };

  FaultyDisk();
  ~FaultyDisk();

  // The fault begins after this many more writes and syncs.
  void set_fault(Fault fault, int after_operations = 0);
  // `observer` runs before each write and sync, on the thread that makes it.
  void observe(std::function<void(bool is_checkpoint)> observer);
  // Copies the database and its log as a power cut would leave them now: all that was synced, and
  // of what was not, each sector with this chance.
  void copy_survivors(const std::filesystem::path& database, const std::filesystem::path& copy,
                      double survival_chance, std::uint32_t seed) const;
  std::size_t unsynced_bytes(const std::filesystem::path& file) const;

  struct State;

 private:
  std::unique_ptr<State> state_;
};

}  // namespace mood::store_test
