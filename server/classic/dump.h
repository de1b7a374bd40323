// One textdump on its way from the running world to its file.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "db/diagnostics/log.h"
#include "db/loading/whole_world.h"

namespace mood {

class DumpChild;
class OutputFile;
class Scheduler;
class Snapshot;
class Store;

// It is written to a ".partial" file, which must be renamed into place only once its digest is
// durable in the store. So after any crash, the store recognises whichever dump the operator finds.
//
// There are three ways to write it, which give the same bytes (see vm/live_dump.h). Each has a
// function that is called on the main thread between tasks, and then finish_writing() does the rest
// on any thread. Every function reports failure by throwing.
class Dump {
 public:
  // `activity` is the word that the log uses. The dump has the format of the world's dialect if the
  // world fits that, and `explains_fallback` says whether to log why if it does not.
  Dump(std::string path, std::string_view activity, bool explains_fallback, Log& log);
  Dump(const Dump&) = delete;
  Dump& operator=(const Dump&) = delete;
  ~Dump();

  // Writes from a second copy of the world, which is loaded from the store.
  void begin_from_snapshot(const Store& store);
  // Writes from a child process. If that and the server together pass `most_bytes`, or there can be
  // no child, the log says so and is_written() stays false.
  void begin_in_child(const Store& store, Scheduler& scheduler, std::int64_t most_bytes);
  // Writes the running world itself before it returns, so all else waits.
  void begin_in_place(const Store& store, Scheduler& scheduler);
  // Completes the file, syncs it, and works out its digest and its format.
  void finish_writing();

  bool is_written() const { return is_written_; }
  const std::string& digest() const { return digest_; }
  int format() const { return format_; }
  void publish();

 private:
  void announce();
  void give_up_child(std::string_view reason);

  std::string path_;
  std::string unfinished_;
  std::string activity_;
  bool explains_fallback_;
  Log& log_;
  bool is_announced_ = false;
  // What one of the ways has left for finish_writing().
  std::unique_ptr<Snapshot> snapshot_;
  std::unique_ptr<DumpChild> child_;
  std::int64_t most_bytes_ = 0;
  std::unique_ptr<OutputFile> file_;
  bool is_written_ = false;
  std::string digest_;
  int format_ = 0;
};

}  // namespace mood
