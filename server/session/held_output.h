// Holds every connection's output until what was done before it is stored.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "server/session/commit_gate.h"
#include "server/session/outlet.h"

namespace mood {

// Its work is in proportion to the outlets that have new output, never to all of them.
class HeldOutput {
 public:
  explicit HeldOutput(CommitGate& gate) : gate_(gate) {}

  // The outlet has been added to, or is about to be let go. Either waits for the next mark.
  void touch(const std::shared_ptr<Outlet>& outlet);
  // The two ends of a transaction.
  void keep();
  void drop();

  // Between tasks.
  void flush();
  bool is_empty() const { return unmarked_.empty() && holds_.empty(); }

 private:
  struct Hold {
    std::uint64_t mark = 0;
    std::shared_ptr<Outlet> outlet;
    Outlet::Position position = 0;
  };

  void mark_new_output();
  void release_durable();

  CommitGate& gate_;
  std::vector<Outlet*> open_;  // Each is also in `unmarked_`.
  std::vector<std::shared_ptr<Outlet>> unmarked_;
  std::deque<Hold> holds_;
  std::uint64_t first_hold_ = 1;  // The serial number of the first of `holds_`.
};

}  // namespace mood
