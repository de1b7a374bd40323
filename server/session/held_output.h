// Holds every connection's output until all the work done before it is safely on disk.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "server/session/commit_gate.h"
#include "server/session/outlet.h"

namespace mood {

// It tracks only the outlets that have output waiting, so idle connections cost it nothing.
class HeldOutput {
 public:
  explicit HeldOutput(CommitGate& gate) : gate_(gate) {}

  // Call it when output has been added to the outlet, or when its link is closing. The outlet is
  // then kept alive until the next mark is durable, so both the output and the close wait for that.
  void touch(const std::shared_ptr<Outlet>& outlet);
  // keep() is for a commit point, after which no rollback can take back the output so far. drop()
  // is for a rollback, and discards the output since the last keep().
  void keep();
  void drop();

  // Gives new output a mark, and sends the output whose mark is durable. Call it only between
  // tasks.
  void flush();
  bool is_empty() const { return unmarked_.empty() && holds_.empty(); }

 private:
  // The outlet's output up to `position` may be sent once `mark` is durable.
  struct Hold {
    std::uint64_t mark = 0;
    std::shared_ptr<Outlet> outlet;
    Outlet::Position position = 0;
  };

  void mark_new_output();
  void release_durable();

  CommitGate& gate_;
  // The outlets touched in the open transaction. Each is also in `unmarked_`, which keeps it alive.
  std::vector<Outlet*> open_;
  std::vector<std::shared_ptr<Outlet>> unmarked_;  // Those touched since the last flush().
  std::deque<Hold> holds_;                         // In the order of their marks.
  // Holds are numbered in sequence, so that an outlet can find its latest one (Outlet::last_hold_).
  // This is the number of the hold at the front of `holds_`.
  std::uint64_t first_hold_ = 1;
};

}  // namespace mood
