#include "vm/tasks/running/jobs.h"

#include <algorithm>
#include <new>
#include <utility>

#include "vm/runtime/memory_guard.h"
#include "vm/tasks/running/pauses.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {
namespace {

constexpr std::size_t kMostWaitingJobs = 256;

Outcome outcome_of(const ThreadPool::Done& done, ObjId owner) {
  try {
    const Errand errand(owner, Refusable::LargeBlocks);
    return done.finish();
  } catch (const std::bad_alloc&) {
    return Raised(Error::Quota);
  }
}

}  // namespace

Jobs::~Jobs() {
  for (const auto& [handle, job] : pending_) {
    if (job.interrupt) {
      job.interrupt();
    }
  }
}

std::vector<Int> Jobs::handles() const {
  std::vector<Int> handles;
  for (const auto& [handle, job] : pending_) {
    if (!job.waits) {
      handles.push_back(handle);
    }
  }
  return handles;
}

void Jobs::set_threads(std::size_t threads) {
  pool_.resize(std::min(threads, most_threads_));
}

Result Jobs::start(const Call& call, BlockingJob job) {
  if (job.waits ? waiting_jobs_ >= kMostWaitingJobs
                : !settings_.allows(Setting::MaxBackgroundThreads, size() - waiting_jobs_)) {
    return Error::Quota;
  }
  const Int handle = ++last_handle_;
  WaitTicket ticket;
  Result result = pauses_.wait_outside(
      call,
      {.description = std::move(job.description), .abandoned = [this, handle] { abandon(handle); }},
      ticket);
  if (result.kind == Result::Kind::Suspended) {
    pending_.emplace(handle,
                     Pending{ticket, std::move(job.interrupt), job.waits, job.resumes_at_once});
    waiting_jobs_ += job.waits ? 1 : 0;
    pool_.submit(handle, std::move(job.work), job.waits);
  }
  return result;
}

void Jobs::abandon(Int handle) {
  if (const auto interrupt = std::exchange(pending_.at(handle).interrupt, nullptr)) {
    interrupt();
  }
  if (pool_.withdraw(handle)) {
    pending_.erase(handle);
  }
}

void Jobs::deliver_results(const std::function<void(Task&)>& resume) {
  for (const ThreadPool::Done& done : pool_.take_done()) {
    const Pending job = std::move(pending_.extract(done.handle).mapped());
    waiting_jobs_ -= job.waits ? 1 : 0;
    if (Task* task = pauses_.holder_of(job.ticket)) {
      waits_.wake(*task, outcome_of(done, task->account));
      if (job.resumes_at_once) {
        resume(*task);
      }
    }
  }
}

bool Jobs::await_result() {
  if (pending_.empty()) {
    return false;
  }
  pool_.wait_for_done();
  return true;
}

}  // namespace mood
