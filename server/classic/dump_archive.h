// The archive of the classic form, which writes a textdump on every occasion and records the dump's
// digest in the store.
#pragma once

#include <string>

#include "db/diagnostics/log.h"
#include "server/checkpoints/archive.h"
#include "server/classic/classic_options.h"

namespace mood {

class DumpArchive final : public Archive {
 public:
  DumpArchive(const ClassicOptions& options, Log& log)
      : input_(options.input), output_(options.output), store_(options.settings.world), log_(log) {}

  std::string panic_path() const { return output_ + ".PANIC"; }

  Steps steps_for(Occasion occasion) override;
  std::optional<std::chrono::seconds> until_checkpoint(const ServerOptions& options) override;
  std::optional<Int> disk_size(const Store& store) const override;

 private:
  std::string input_;
  std::string output_;
  std::string store_;
  Log& log_;
  bool has_dumped_ = false;
};

}  // namespace mood
