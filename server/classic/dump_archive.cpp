#include "server/classic/dump_archive.h"

#include <filesystem>
#include <limits>
#include <memory>
#include <utility>

#include "db/store/store.h"
#include "db/textdump/format.h"
#include "db/value/list.h"
#include "server/checkpoints/dump_interval.h"
#include "server/classic/dump.h"
#include "server/classic/dump_budget.h"
#include "server/hosting/notes.h"
#include "server/process/process_memory.h"
#include "vm/runtime/server_options.h"

namespace mood {
namespace {

constexpr Int kDefaultDumpSeconds = 3600;
constexpr Int kLeastDumpSeconds = 60;
constexpr Int kMostDumpSeconds = std::numeric_limits<std::int32_t>::max();
// The store remembers three dumps: the one that it began from, the last that was renamed into
// place, and a newer one whose rename a crash may have prevented.
constexpr std::size_t kKnownDumps = 3;

// Adds a digest to the known dumps. If there are then too many, the oldest goes, except that the
// dump that the store began from always stays.
void remember_dump(Store& store, const std::string& digest) {
  const Value* note = store.note(kKnownDumpsNote);
  Value known = note != nullptr && note->is(Type::List) ? *note : Value::list_of();
  list_append(known, digest);
  if (known.as_list().size() > kKnownDumps) {
    list_erase(known, 1);
  }
  store.set_note(kKnownDumpsNote, std::move(known));
}

std::string_view activity_of(Archive::Occasion occasion) {
  switch (occasion) {
    case Archive::Occasion::Shutdown:
      return "DUMPING";
    case Archive::Occasion::Panic:
      return "PANIC-DUMPING";
    default:
      return "CHECKPOINTING";
  }
}

}  // namespace

Archive::Steps DumpArchive::steps_for(Occasion occasion, Scheduler& scheduler) {
  const auto dump =
      std::make_shared<Dump>(occasion == Occasion::Panic ? panic_path() : output_,
                             activity_of(occasion), last_format_ != textdump::kCurrentFormat, log_);
  Steps steps{
      [this, dump, occasion, &scheduler](Store& store) -> Work {
        const std::int64_t cap = process_memory_cap(memory_mib_).bytes;
        if (second_copy_fits(store, scheduler, cap)) {
          dump->begin_from_snapshot(store);
        } else if (occasion == Occasion::Checkpoint) {
          dump->begin_in_child(store, scheduler, most_bytes_with_child(cap));
        }
        return [dump] { dump->finish_writing(); };
      },
      // What is left is a server that is stopping, for which nobody waits, or a child given up.
      [dump, &scheduler](Store& store) -> Work {
        if (dump->is_written()) {
          return {};
        }
        dump->begin_in_place(store, scheduler);
        return [dump] { dump->finish_writing(); };
      },
      [dump](Store& store) -> Work {
        remember_dump(store, dump->digest());
        return {};
      },
      [this, dump](Store& /*store*/) -> Work {
        note_format(dump->format());
        return [dump] { dump->publish(); };
      },
  };
  if (occasion == Occasion::Shutdown) {
    steps.emplace_back([dump](Store& store) -> Work {
      // If the server next starts on this store, this is the dump that it will have begun from.
      store.set_note(kKnownDumpsNote, Value::list_of({dump->digest()}));
      store.set_note(kCompleteDumpNote, dump->digest());
      return {};
    });
  }
  return steps;
}

void DumpArchive::note_format(int format) {
  if (std::exchange(last_format_, format) > format) {
    log_.info("the world fits format " + std::to_string(format) + " again, and is dumped in it");
  }
}

std::optional<std::chrono::seconds> DumpArchive::until_checkpoint(World& world,
                                                                  const ServerOptions& options) {
  const Int interval = dump_interval_of(world, options).value_or(kDefaultDumpSeconds);
  const bool is_sensible = interval >= kLeastDumpSeconds && interval <= kMostDumpSeconds;
  return std::chrono::seconds(is_sensible ? interval : kDefaultDumpSeconds);
}

std::optional<Int> DumpArchive::disk_size(const Store& /*store*/) const {
  for (const std::string& path : {last_format_ != 0 ? output_ : input_, input_}) {
    std::error_code error;
    if (const std::uintmax_t size = std::filesystem::file_size(path, error); !error) {
      return static_cast<Int>(size);
    }
  }
  return std::nullopt;
}

}  // namespace mood
