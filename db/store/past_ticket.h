// Lets another thread read a served world's past, up to the point at which it was asked for.
#pragma once

#include <condition_variable>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <mutex>
#include <utility>

namespace mood {

class Snapshot;

// Says which mark is durable, to threads that may outlive the store.
class DurableSignal {
 public:
  void announce(std::uint64_t mark);

 private:
  friend class PastTicket;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::uint64_t mark_ = 0;
};

// Copies of a ticket are one ticket, and any thread may use them.
class PastTicket {
 public:
  PastTicket(std::filesystem::path path, std::shared_ptr<DurableSignal> signal, std::uint64_t mark)
      : path_(std::move(path)), signal_(std::move(signal)), mark_(mark) {}

  // Waits until the mark is durable, so the scheduler's thread must not call it. Throws StoreError
  // if that takes long, or if cancel() is called.
  std::unique_ptr<Snapshot> open() const;
  void cancel() const;

 private:
  std::filesystem::path path_;
  std::shared_ptr<DurableSignal> signal_;
  std::uint64_t mark_;
  std::shared_ptr<bool> is_cancelled_ = std::make_shared<bool>(false);  // Under the signal's mutex.
};

}  // namespace mood
