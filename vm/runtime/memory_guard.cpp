#include "vm/runtime/memory_guard.h"

namespace mood {

void require_room_to_keep() {
  if (memory_guard != nullptr && !memory_guard->may_keep()) {
    throw std::bad_alloc();
  }
}

Errand::Errand(ObjId owner, Refusable refusable)
    : outer_owner_(guard_ != nullptr ? guard_->begin_errand(owner) : kNothing), scope_(refusable) {}

Errand::~Errand() {
  if (guard_ != nullptr) {
    guard_->end_errand(outer_owner_);
  }
}

void Errand::require_room_to_keep() const {
  if (guard_ != nullptr && !guard_->errand_may_keep()) {
    throw std::bad_alloc();
  }
}

}  // namespace mood
