// The archive of the classic form, which writes a textdump on every occasion and records the dump's
// digest in the store.
//
// dump.h has three ways to write a dump. The first, from a second copy of the world, disturbs the
// server least, and is used while the copy plainly fits under the memory cap (dump_budget.h).
// Otherwise a checkpoint is written by a child process (dump_child.h). If that takes too much
// memory too, or the server is stopping, the main thread writes the running world itself.
//
// A dump has the format of the world's own dialect. While the world holds something that this
// format cannot, dumps have the current format instead, and the first of them logs why.
#pragma once

#include <cstdint>
#include <string>

#include "db/diagnostics/log.h"
#include "server/checkpoints/archive.h"
#include "server/classic/classic_options.h"

namespace mood {

class DumpArchive final : public Archive {
 public:
  DumpArchive(const ClassicOptions& options, Log& log)
      : input_(options.input),
        output_(options.output),
        memory_mib_(options.settings.limits.memory_mib),
        log_(log) {}

  std::string panic_path() const { return output_ + ".PANIC"; }

  Steps steps_for(Occasion occasion, Scheduler& scheduler) override;
  std::optional<std::chrono::seconds> until_checkpoint(World& world,
                                                       const ServerOptions& options) override;
  std::optional<Int> disk_size(const Store& store) const override;

 private:
  void note_format(int format);

  std::string input_;
  std::string output_;
  std::int64_t memory_mib_;
  Log& log_;
  int last_format_ = 0;  // Of the newest dump, or 0 before the first.
};

}  // namespace mood
