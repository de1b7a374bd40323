// Tells the world's journal which player and verb are behind each change.
#pragma once

#include "db/journal/authors.h"

namespace mood {

class Fiber;
class TaskTable;

// It is the witness of `authors` for as long as it lives.
class TaskWitness final : public Witness {
 public:
  TaskWitness(Authors& authors, const TaskTable& tasks) : authors_(authors), tasks_(tasks) {
    authors_.set_witness(this);
  }
  TaskWitness(const TaskWitness&) = delete;
  TaskWitness& operator=(const TaskWitness&) = delete;
  ~TaskWitness() override { authors_.set_witness(nullptr); }

  bool observe(AuthorView& view) const override;

 private:
  Authors& authors_;
  const TaskTable& tasks_;
};

// The author of what the fiber's innermost verb does.
Author author_in(const Fiber& fiber);

}  // namespace mood
