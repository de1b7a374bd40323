#include "vm/tasks/state/task_witness.h"

#include "vm/tasks/state/task.h"
#include "vm/tasks/state/task_table.h"

namespace mood {

namespace {

ObjId number_of_definer(const Activation& activation) {
  return activation.definer.is(Type::Obj) ? activation.definer.as_obj() : kNothing;
}

// Code from eval() has no definer, and was called by the name "".
const Value& names_of_verb(const Activation& activation) {
  const bool is_eval = activation.definer.is(Type::Obj) && activation.definer.as_obj() == kNothing;
  return is_eval ? activation.verb : activation.routine->verb_names;
}

AuthorView author_view_in(const Fiber& fiber) {
  const Frame& top = fiber.top();
  const Frame& root = fiber.root();
  return {.player = root.player,
          .programmer = top.programmer,
          .definer = number_of_definer(top),
          .root_definer = number_of_definer(root),
          .names = &names_of_verb(top),
          .root_names = &names_of_verb(root)};
}

}  // namespace

bool TaskWitness::observe(AuthorView& view) const {
  const Task* task = tasks_.running;
  if (task == nullptr || !task->fiber || task->fiber->depth() == 0) {
    return false;
  }
  view = author_view_in(*task->fiber);
  return true;
}

Author author_in(const Fiber& fiber) {
  return author_seen(author_view_in(fiber));
}

}  // namespace mood
