#include "vm/tasks/running/thread_pool.h"

#include <algorithm>
#include <exception>
#include <string>
#include <system_error>
#include <utility>

namespace mood {
namespace {

BlockingJob::Finish failure(Error error, const std::exception& cause) {
  return [error, message = std::string(cause.what())] { return Outcome(Raised(error, message)); };
}

}  // namespace

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  work_came_.notify_all();
  for (std::thread& worker : workers_) {
    worker.join();
  }
  for (auto& [handle, thread] : loners_) {
    thread.join();
  }
}

void ThreadPool::resize(std::size_t threads) {
  const std::lock_guard lock(mutex_);
  size_ = threads;
  work_came_.notify_all();
}

void ThreadPool::submit(Int handle, Work work, bool waits) {
  if (!waits && size_ == 0) {
    perform(handle, work);
    return;
  }
  try {
    if (waits) {
      std::thread thread([this, handle, job = std::move(work)] { perform(handle, job); });
      loners_.emplace(handle, std::move(thread));
      return;
    }
    if (workers_.size() < size_) {
      workers_.emplace_back([this, position = workers_.size()] { serve(position); });
    }
  } catch (const std::system_error& error) {
    perform(handle, [&] { return failure(Error::Quota, error); });
    return;
  }
  const std::lock_guard lock(mutex_);
  queue_.push_back({handle, std::move(work)});
  work_came_.notify_all();
}

bool ThreadPool::withdraw(Int handle) {
  const std::lock_guard lock(mutex_);
  return std::erase_if(queue_, [&](const Queued& queued) { return queued.handle == handle; }) > 0;
}

// A worker's loop. After the pool has shrunk, the workers beyond its size idle. The first worker
// goes on even at size 0, so that work which was already queued gets done.
void ThreadPool::serve(std::size_t position) {
  for (;;) {
    std::unique_lock lock(mutex_);
    work_came_.wait(lock, [&] {
      return stopping_ || (!queue_.empty() && position < std::max<std::size_t>(size_, 1));
    });
    if (stopping_) {
      return;
    }
    const Queued queued = std::move(queue_.front());
    queue_.pop_front();
    lock.unlock();
    perform(queued.handle, queued.work);
  }
}

void ThreadPool::perform(Int handle, const Work& work) {
  BlockingJob::Finish finish;
  try {
    finish = work();
  } catch (const std::bad_alloc& error) {
    finish = failure(Error::Quota, error);
  } catch (const std::exception& error) {
    finish = failure(Error::InvArg, error);
  }
  const std::lock_guard lock(mutex_);
  done_.push_back({handle, std::move(finish)});
  work_done_.notify_one();
  if (wake_up_ && !stopping_) {
    wake_up_();
  }
}

bool ThreadPool::has_done() const {
  const std::lock_guard lock(mutex_);
  return !done_.empty();
}

std::vector<ThreadPool::Done> ThreadPool::take_done() {
  std::unique_lock lock(mutex_);
  std::vector<Done> done = std::exchange(done_, {});
  lock.unlock();
  for (const Done& job : done) {
    if (auto loner = loners_.extract(job.handle)) {
      loner.mapped().join();
    }
  }
  return done;
}

void ThreadPool::wait_for_done() {
  std::unique_lock lock(mutex_);
  work_done_.wait(lock, [this] { return !done_.empty(); });
}

}  // namespace mood
