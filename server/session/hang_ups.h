// Decides how long a connection stays open after its client has stopped sending.
//
// A client that has closed only its sending half, as `nc -N` does, still wants its answers. The
// server cannot tell it from a client that has gone altogether, whose player should be disconnected
// at once. So the close is put off only for what the client's own recent lines have set going: a
// task that is suspended, and may soon print something or let held lines be served.
#pragma once

#include <cstdint>
#include <optional>
#include <set>

#include "server/session/session.h"

namespace mood {

class Directory;
class Scheduler;

class HangUps {
 public:
  HangUps(Scheduler& scheduler, const Clock& clock, Directory& directory)
      : scheduler_(scheduler), clock_(clock), directory_(directory) {}

  // Call it after one of the session's lines, or its login, has started or resumed this task. The
  // task may have ended, and the session may have lost its link.
  void note_task(Session& session, Int task);
  // For a session whose client has hung up, and that has no line to serve at present. If this
  // returns true, review() gives the session another turn when there is no more reason to wait.
  bool put_off_close(Session& session);

  // Call it after tasks have run, and when next_review() has come.
  void review();
  // By the monotonic clock. Nothing if no close is being put off.
  std::optional<Microseconds> next_review() const;

 private:
  // Whether there is a reason to keep the link. If so, a review is planned for when it runs out.
  bool is_worth_keeping(const Session& session, Microseconds now);

  Scheduler& scheduler_;
  const Clock& clock_;
  Directory& directory_;
  std::set<std::uint64_t> kept_;  // The serials of the links whose close is put off.
  Microseconds next_review_ = INT64_MAX;
  Microseconds rest_until_ = 0;  // No review is made before this.
};

}  // namespace mood
