// Builtins that read or change the running verb's permissions and thread mode, list its callers,
// and report the ticks and seconds that its task has left.
#include <algorithm>

#include "vm/builtins/control/families.h"
#include "vm/runtime/traceback.h"

namespace mood {
namespace {

Result callers(Call& call, std::optional<bool> with_lines) {
  return stack_list(
      call.world(), call.fiber(),
      {.with_top = false, .with_lines = with_lines.value_or(false), .viewer = call.programmer()});
}

Result caller_perms(Call& call) {
  const std::span<Frame> frames = call.fiber().frames();
  return frames.size() > 1 ? frames[frames.size() - 2].programmer : kNothing;
}

Result task_perms(Call& call) {
  return call.programmer();
}

Result set_task_perms(Call& call, ObjId who) {
  if (!call.controls(who)) {
    return Error::Perm;
  }
  call.set_programmer(who);
  return 0;
}

Result ticks_left(Call& call) {
  return call.ticks_left();
}

Result seconds_left(Call& call) {
  return std::max<Microseconds>(call.time_left(), 0) / kMicrosecondsPerSecond;
}

Result set_thread_mode(Call& call, std::optional<Int> mode) {
  if (!mode) {
    return call.frame().threaded;
  }
  call.set_threaded(*mode != 0);
  return 0;
}

}  // namespace

void add_frame_builtins(BuiltinTable& table) {
  table.begin_family("The running verb");
  table.add<callers>("callers([with_lines])",
                     "Lists the verbs waiting for this one, innermost first, each as "
                     "{this, verb, programmer, definer, player [, line]}.");
  table.add<caller_perms>("caller_perms()", "Gives the permissions of the verb that called.");
  table.add<task_perms>("task_perms()", "Gives the permissions that this verb runs with.");
  table.add<set_task_perms>("set_task_perms(who)",
                            "Runs the rest of this verb as another. Only a wizard may.");
  table.add<ticks_left>("ticks_left()", "Gives the ticks that the task may still use.");
  table.add<seconds_left>("seconds_left()", "Gives the whole seconds that the task may still use.");
  table.add<set_thread_mode>(
      "set_thread_mode([mode])",
      "Reads or sets whether slow builtins called by this verb suspend it and run on the pool.");
}

}  // namespace mood
