#include "vm/tasks/state/transaction.h"

#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/journal/journal.h"

namespace mood {
namespace {

// After a transaction with more undo actions than this, their room is given back.
constexpr std::size_t kMostSpareUndoActions = 65'536;

}  // namespace

bool Transaction::has_changed_world() const {
  return journal_.has_changes();
}

std::unique_ptr<Task> Transaction::exhume() {
  std::unique_ptr<Task> task = std::move(buried_.back());
  buried_.pop_back();
  return task;
}

void Transaction::commit() {
  journal_.commit();
  if (!promised_.empty()) {
    keep_promises();
  }
  undo_.clear();
  buried_.clear();
  if (undo_.capacity() > kMostSpareUndoActions) [[unlikely]] {
    undo_.shrink_to_fit();
    buried_.shrink_to_fit();
  }
  audience_->keep_output();
}

void Transaction::keep_promises() {
  while (!promised_.empty()) {
    for (const auto& action : std::exchange(promised_, {})) {
      action();
    }
  }
}

void Transaction::rollback(bool keeps_output) {
  // Otherwise the undo actions would record undo actions of their own.
  MOOD_ASSERT(!undoable_);
  promised_.clear();
  for (; !undo_.empty(); undo_.pop_back()) {
    undo_.back()();
  }
  MOOD_ASSERT(buried_.empty());
  journal_.rollback();
  if (!keeps_output) {
    audience_->drop_output();
  }
  audience_->keep_output();
}

}  // namespace mood
