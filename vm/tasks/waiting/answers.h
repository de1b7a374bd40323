// The tagged lists with which waits answer, such as {"value", 3} and {"timeout"}.
#pragma once

#include "vm/tasks/state/task.h"

namespace mood {

// The tags are made once, so that most answers cost one allocation at most.
class Answers {
 public:
  // The weight of an empty list, and what a list of an integer and an outcome adds to the
  // outcome's.
  static constexpr std::size_t kListWeight = Value::kBaseWeight + kEmptyCollectionWeight;
  static constexpr std::size_t kNumberingWeight = kListWeight + Value::kBaseWeight;

  // The weight of the heaviest answer that can carry this message: a select's {n, {"value", v}}.
  std::size_t received_weight(const Value& message) const {
    return envelope_weight_ + message.weight();
  }

  const Value& sent() const { return sent_; }
  const Value& closed() const { return closed_; }
  const Value& timeout() const { return timeout_; }
  Value received(Value value) const { return Value::list_of({value_tag_, std::move(value)}); }

  Value ended(const TaskOutcome& outcome) const {
    switch (outcome.ending) {
      case Ending::Returned:
        return Value::list_of({returned_tag_, outcome.value});
      case Ending::Error:
        return Value::list_of({name_of(Ending::Error), outcome.value});
      default:
        return Value::list_of({"aborted", name_of(outcome.ending)});
    }
  }

 private:
  Value sent_ = Value::list_of({"sent"});
  Value closed_ = Value::list_of({"closed"});
  Value timeout_ = Value::list_of({"timeout"});
  Value value_tag_ = "value";
  std::size_t envelope_weight_ = kNumberingWeight + kListWeight + value_tag_.weight();
  Value returned_tag_ = name_of(Ending::Returned);
};

}  // namespace mood
