#include "server/daemon/file_keeper.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "db/store/side_files.h"

namespace mood {

namespace {

// Writing the whole world holds everything up, so after a failure the server waits this many times
// as long as the attempt took, within these bounds.
constexpr int kRetryDelayFactor = 4;
constexpr net::Duration kLeastRetryDelay = std::chrono::seconds(1);
constexpr net::Duration kGreatestRetryDelay = std::chrono::seconds(30);

}  // namespace

FileKeeper::FileKeeper(Store& store, net::EventLoop& loop, std::vector<std::string> paths,
                       std::function<void()> keep_others)
    : store_(store),
      paths_(std::move(paths)),
      keep_others_(std::move(keep_others)),
      retry_(loop),
      alarm_([this, &loop] {
        store_.look_at_files();
        is_due_ = true;
        loop.post([] {});
      }) {}

bool FileKeeper::advance() {
  if (awaits_retry_ || !(is_due_ || store_.awaits_rewriting())) {
    return false;
  }
  is_due_ = false;
  const auto began = std::chrono::steady_clock::now();
  if (!store_.keep_files()) {
    const auto spent = std::chrono::ceil<net::Duration>(std::chrono::steady_clock::now() - began);
    awaits_retry_ = true;
    retry_.start(std::clamp(spent * kRetryDelayFactor, kLeastRetryDelay, kGreatestRetryDelay),
                 [this] {
                   awaits_retry_ = false;
                   is_due_ = true;
                 });
  }
  for (const std::string& path : paths_) {
    alarm_.watch_names(path);
    alarm_.watch_names(side_file(path, ""));
  }
  alarm_.watch_names(store_.path());
  alarm_.watch_contents(store_.path());
  // A change that came before a new watch began would make no event.
  store_.look_at_files();
  keep_others_();
  return true;
}

}  // namespace mood
