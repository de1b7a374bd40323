// An error that the interpreter itself raises. Its message is built only if some code will see it.
#pragma once

#include <span>

#include "db/value/value.h"
#include "vm/runtime/outcome.h"
#include "vm/runtime/run_context.h"

namespace mood::interpreter {

class Fault {
 public:
  Fault(Error error) : error_(error) {}

  // The Faults that these two make refer to the arguments without copying them, so raise the Fault
  // in the expression that makes it.
  //
  // mismatch() is E_TYPE, with the type that was found and those that would have done.
  static Fault mismatch(Type got, std::initializer_list<Type> expected);
  // A property or verb that `holder` lacks; or, with no holder, a variable.
  static Fault missing(Error error, const Value& name, const Value* holder);

  Error error() const { return error_; }
  // In a dialect whose server gave no details, this is the standard message and no value.
  Raised describe(RunContext& run) const;

 private:
  Raised describe_mismatch() const;
  Raised describe_missing() const;

  Error error_;
  Type got_ = Type::None;
  std::span<const Type> expected_;
  const Value* name_ = nullptr;
  const Value* holder_ = nullptr;
};

}  // namespace mood::interpreter
