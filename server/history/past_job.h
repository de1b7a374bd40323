// Reads a served world's past without holding up its tasks.
#pragma once

#include <functional>

#include "vm/runtime/blocking_job.h"

namespace mood {

class Past;
class Store;

using PastReader = std::function<BlockingJob::Finish(const Past&)>;

// A job that waits until all that has been done so far is stored, and then gives `read` the past on
// a thread of its own. As in any job, `read` must hold no Value, and the Finish that it returns
// runs between tasks. If `read` throws, the task gets E_INVARG with that message.
BlockingJob past_job(Store& store, PastReader read);

}  // namespace mood
