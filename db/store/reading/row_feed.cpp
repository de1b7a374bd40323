#include "db/store/reading/row_feed.h"

#include <utility>

#include "db/store/rows/row_codec.h"

namespace mood {

namespace {

constexpr std::size_t kBatchBytes = std::size_t{128} * 1024;

}  // namespace

RowFeed::~RowFeed() {
  if (thread_.joinable()) {
    {
      const std::lock_guard lock(mutex_);
      is_closing_ = true;
    }
    changed_.notify_all();
    thread_.join();
  }
}

bool RowFeed::next(std::span<Column> row) {
  while (unread_.remaining() == 0) {
    if (!take_batch()) {
      return false;
    }
  }
  for (Column& column : row) {
    column = read_column(unread_);
  }
  is_intact_ = unread_.byte() != 0;
  return true;
}

void RowFeed::wait_until_idle() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return !is_filling_; });
}

bool RowFeed::take_batch() {
  if (!std::exchange(has_begun_, true)) {
    fill();
  }
  wait_until_idle();
  if (failure_) {
    std::rethrow_exception(failure_);
  }
  std::swap(batch_, coming_);
  coming_.cut_back();
  unread_ = ByteReader(batch_.view());
  if (is_at_end_) {
    return unread_.remaining() > 0;
  }
  if (!thread_.joinable()) {
    thread_ = std::thread([this] { work(); });
  }
  const std::lock_guard lock(mutex_);
  is_filling_ = true;
  changed_.notify_all();
  return true;
}

void RowFeed::work() {
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock, [this] { return is_filling_ || is_closing_; });
    if (is_closing_) {
      return;
    }
    lock.unlock();
    fill();
    lock.lock();
    is_filling_ = false;
    changed_.notify_all();
  }
}

// Each row is its columns, and then a byte that says whether it is intact.
void RowFeed::fill() noexcept {
  try {
    while (coming_.size() < kBatchBytes && !is_at_end_) {
      is_at_end_ = !query_.step();
      if (!is_at_end_) {
        query_.read(scratch_);
        const std::size_t start = coming_.size();
        write_columns(coming_, std::span(scratch_).first(scratch_.size() - 1));
        const Column& checksum = scratch_.back();
        const bool is_intact = !checksum.is_null() &&
                               checksum.integer == checksum_of_bytes(coming_.view().substr(start));
        coming_.byte(is_intact ? 1 : 0);
      }
    }
  } catch (...) {
    failure_ = std::current_exception();
  }
}

}  // namespace mood
