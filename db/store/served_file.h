// One world file that is open for writing, with all that the store knows about that file alone.
#pragma once

#include <filesystem>
#include <memory>

#include "db/store/room_gauge.h"
#include "db/store/rows/group_builder.h"
#include "db/store/writer.h"

namespace mood {

// Opens the file for a server, and migrates an older schema. Throws StoreError.
std::unique_ptr<Database> open_for_writing(const std::filesystem::path& path, Durability durability,
                                           Log& log);

struct ServedFile {
  // `group_context` must describe the file's tables before the first group is cut.
  ServedFile(std::unique_ptr<Database> opened, std::unique_ptr<GroupContext> group_context,
             FileWatch& watch, const StoreOptions& options, Writer::Legacy legacy, Log& log);

  void forget_deleted_nodes();
  // Ends all use of a file that is to be given up. If `empties_log`, what is in the log is first
  // copied into it.
  void abandon(bool empties_log);

  std::unique_ptr<Database> database;
  std::unique_ptr<GroupContext> context;
  RoomGauge gauge;
  Writer writer;
};

}  // namespace mood
