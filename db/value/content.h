// Keeps a running estimate of how many bytes this thread's values would take in a world's file.
//
// A block's *content* is its own bytes, items or entries, and not the blocks that those point to.
// Every block counts once, however many hold it, as it does in the file.
#pragma once

#include "db/value/value.h"

namespace mood {

constexpr Int kItemContent = 4;
constexpr Int kEntryContent = 2 * kItemContent;

// The content of all the blocks that exist. Like the allocator's state, it belongs to a thread.
inline constinit thread_local Int live_content = 0;

// How much live_content would fall by if this reference to the value were dropped. It does not look
// inside waifs or anonymous objects.
Int content_freed_with(const Value& value);

}  // namespace mood
