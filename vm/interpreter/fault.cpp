#include "vm/interpreter/fault.h"

#include "db/dialect/differences.h"
#include "db/value/list.h"
#include "db/value/print.h"
#include "vm/runtime/traceback.h"

namespace mood::interpreter {

Fault Fault::mismatch(Type got, std::initializer_list<Type> expected) {
  Fault fault(Error::Type);
  fault.got_ = got;
  fault.expected_ = expected;
  return fault;
}

Fault Fault::missing(Error error, const Value& name, const Value* holder) {
  Fault fault(error);
  fault.name_ = &name;
  fault.holder_ = holder;
  return fault;
}

Raised Fault::describe(RunContext& run) const {
  if ((expected_.empty() && name_ == nullptr) || !run.dialect.explains_faults) {
    return {error_, run.message_of(error_)};
  }
  return name_ != nullptr ? describe_missing() : describe_mismatch();
}

Raised Fault::describe_mismatch() const {
  std::string message = std::string(error_message(error_)) + " (expected ";
  Value codes = list_with_capacity(expected_.size());
  for (const Type& type : expected_) {
    if (&type != expected_.data()) {
      message += &type == &expected_.back() ? " or " : ", ";
    }
    message += type_name(type);
    // ToastStunt leaves its flag for reference-counted types in the codes of the expected types,
    // though not in the code of the type that was found.
    list_append(codes, static_cast<int>(type));
  }
  message.append("; got ").append(type_name(got_)).append(")");
  return {error_, message, Value::list_of({codes, type_code(got_)})};
}

Raised Fault::describe_missing() const {
  const Value holder = holder_ != nullptr ? *holder_ : Value(kNothing);
  std::string message = std::string(error_message(error_)) + ": ";
  if (holder.is(Type::Obj) && holder.as_obj() == kNothing) {
    message += abridged(name_->view());
  } else {
    const bool is_verb = error_ == Error::VerbNf;
    append_literal(message, holder);
    message.append(is_verb ? ":" : ".").append(abridged(name_->view())).append(is_verb ? "()" : "");
  }
  return {error_, message, Value::list_of({holder, *name_})};
}

}  // namespace mood::interpreter
