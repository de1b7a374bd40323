#include "db/value/allocation.h"

#include <exception>
#include <new>

namespace mood {

void check_allocation(std::size_t bytes, bool is_large_block) {
  AllocationMeter& meter = allocation_meter;
  meter.next_check = AllocationMeter::kNoCheck;
  if (meter.watcher == nullptr || meter.watcher->admits_allocation(bytes)) {
    return;
  }
  const bool is_refusable = meter.refusable == Refusable::Anything ||
                            (meter.refusable == Refusable::LargeBlocks && is_large_block);
  // While an exception is on its way, only destructors run.
  if (is_refusable && std::uncaught_exceptions() == 0) {
    throw std::bad_alloc();
  }
}

}  // namespace mood
