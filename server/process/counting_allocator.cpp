// Puts the allocation meter (db/value/allocation.h) in front of mimalloc. This file is linked only
// into the program, and only if mimalloc is.
//
// operator new feeds the meter, and so can be refused. malloc() is only tallied: value blocks have
// been through the meter already, and an exception must not pass through a C library.
#include <mimalloc.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <new>

#include "db/value/allocation.h"

namespace {

using mood::allocation_meter;

std::int64_t size_of(const void* memory) {
  return static_cast<std::int64_t>(mi_usable_size(memory));
}

void tally_block(std::int64_t bytes) {
  allocation_meter.live += bytes;
  allocation_meter.live_blocks += bytes;
}

// These are kept out of line, so that when nothing is tallied their callers need no stack frame.
[[gnu::cold, gnu::noinline]] void* tallied_malloc(std::size_t bytes) {
  void* memory = mi_malloc(bytes);
  tally_block(size_of(memory));
  return memory;
}

[[gnu::cold, gnu::noinline]] void* tallied_realloc(void* memory, std::size_t bytes) {
  const std::int64_t before = size_of(memory);
  void* moved = mi_realloc(memory, bytes);
  if (moved != nullptr) {
    tally_block(size_of(moved) - before);
  }
  return moved;
}

[[gnu::cold, gnu::noinline]] void tallied_free(void* memory) {
  tally_block(-size_of(memory));
  mi_free(memory);
}

[[gnu::cold, gnu::noinline]] void* watched_new(std::size_t bytes) {
  if (allocation_meter.allocated >= allocation_meter.next_check) {
    mood::check_allocation(bytes, false);
  }
  void* memory = mi_malloc(bytes);
  if (memory == nullptr) {
    throw std::bad_alloc();
  }
  if (allocation_meter.tallies) {
    allocation_meter.live += size_of(memory);
  }
  return memory;
}

[[gnu::cold, gnu::noinline]] void tallied_delete(void* memory) {
  allocation_meter.live -= size_of(memory);
  mi_free(memory);
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" {

void* malloc(std::size_t bytes) noexcept {
  return allocation_meter.tallies ? tallied_malloc(bytes) : mi_malloc(bytes);
}

void* calloc(std::size_t count, std::size_t bytes) noexcept {
  void* memory = mi_calloc(count, bytes);
  if (allocation_meter.tallies) {
    tally_block(size_of(memory));
  }
  return memory;
}

void* realloc(void* memory, std::size_t bytes) noexcept {
  return allocation_meter.tallies ? tallied_realloc(memory, bytes) : mi_realloc(memory, bytes);
}

void free(void* memory) noexcept {
  if (allocation_meter.tallies) {
    tallied_free(memory);
  } else {
    mi_free(memory);
  }
}

}  // extern "C"

void* operator new(std::size_t bytes) {
  allocation_meter.allocated += static_cast<std::int64_t>(bytes);
  if (allocation_meter.allocated >= allocation_meter.next_check || allocation_meter.tallies) {
    return watched_new(bytes);
  }
  void* memory = mi_malloc(bytes);
  if (memory == nullptr) {
    throw std::bad_alloc();
  }
  return memory;
}

void operator delete(void* memory) noexcept {
  if (allocation_meter.tallies) {
    tallied_delete(memory);
  } else {
    mi_free(memory);
  }
}

void* operator new[](std::size_t bytes) {
  return operator new(bytes);
}

void operator delete[](void* memory) noexcept {
  operator delete(memory);
}

void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
  operator delete(memory);
}

void operator delete[](void* memory, std::size_t /*bytes*/) noexcept {
  operator delete(memory);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
