#include "server/session/hang_ups.h"

#include <algorithm>
#include <vector>

#include "server/session/directory.h"
#include "vm/tasks/outlook.h"

namespace mood {
namespace {

// How long after its line a task is waited for: if only its output is at stake, and if later lines
// are held.
constexpr Microseconds kPatienceForOutput = 5 * kMicrosecondsPerSecond;
constexpr Microseconds kPatienceForLines = 30 * kMicrosecondsPerSecond;
// A line may have forked tasks, which are not known here. For this long after it, all the tasks
// that are due go before the close.
constexpr Microseconds kPatienceForForks = kMicrosecondsPerSecond / 4;
// A link remembers only this many of its latest unfinished tasks.
constexpr std::size_t kMostLineTasks = 32;

// A review looks at every kept link. So that a crowd of them cannot slow the server, a rest follows
// it, which is longer for each so many links.
constexpr std::size_t kLinksPerRest = 50;
constexpr Microseconds kRestBetweenReviews = 1000;

}  // namespace

void HangUps::note_task(Session& session, Int task) {
  if (!session.link) {
    return;
  }
  Link& link = *session.link;
  link.last_served = clock_.monotonic();
  if (!is_unfinished(scheduler_, task)) {
    return;
  }
  std::erase_if(link.tasks, [&](const LineTask& each) {
    return each.id == task || !is_unfinished(scheduler_, each.id);
  });
  if (link.tasks.size() == kMostLineTasks) {
    link.tasks.erase(link.tasks.begin());
  }
  link.tasks.push_back({task, *link.last_served});
}

bool HangUps::put_off_close(Session& session) {
  if (!is_worth_keeping(session, clock_.monotonic())) {
    return false;
  }
  kept_.insert(session.link->serial);
  return true;
}

bool HangUps::is_worth_keeping(const Session& session, Microseconds now) {
  const Link& link = *session.link;
  // A server that was dialled has asked nothing, and so awaits no answer.
  if (link.outbound || !link.last_served) {
    return false;
  }
  const auto keep_until = [&](Microseconds deadline) {
    if (now < deadline) {
      next_review_ = std::min(next_review_, deadline);
    }
    return now < deadline;
  };
  const bool has_lines = !session.input.empty();
  // A task that is reading from this session would wait in vain.
  const Int reader = directory_.is_reading(session) ? session.reader.ticket.task : 0;
  for (const LineTask& task : link.tasks) {
    const Microseconds deadline = task.since + (has_lines ? kPatienceForLines : kPatienceForOutput);
    if (task.id != reader && may_run_within(scheduler_, task.id, deadline - now) &&
        keep_until(deadline)) {
      return true;
    }
  }
  // A login verb that holds the input may have left the rest of its work to a forked task.
  if (has_lines && !link.is_logged_in()) {
    return keep_until(*link.last_served + kPatienceForOutput);
  }
  return has_due_tasks(scheduler_) && keep_until(*link.last_served + kPatienceForForks);
}

void HangUps::review() {
  if (kept_.empty()) {
    return;
  }
  const Microseconds now = clock_.monotonic();
  if (now < rest_until_) {
    next_review_ = rest_until_;
    return;
  }
  next_review_ = INT64_MAX;
  std::erase_if(kept_, [&](std::uint64_t serial) {
    const auto found = directory_.linked().find(serial);
    if (found == directory_.linked().end()) {
      return true;
    }
    if (is_worth_keeping(*found->second, now)) {
      return false;
    }
    directory_.stir(*found->second);
    return true;
  });
  const std::size_t rests = kept_.size() / kLinksPerRest;
  rest_until_ = now + (static_cast<Microseconds>(rests) * kRestBetweenReviews);
}

std::optional<Microseconds> HangUps::next_review() const {
  return kept_.empty() ? std::nullopt : std::optional(std::max(next_review_, rest_until_));
}

}  // namespace mood
