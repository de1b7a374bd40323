#include "vm/builtins/tasks/refusals.h"

#include "db/value/print.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"
#include "vm/runtime/too_large.h"

namespace mood {
namespace {

bool is_quotable(const Value& value) {
  constexpr std::size_t kLongestQuoted = 40;
  return value.is(Type::Str) && value.view().size() <= kLongestQuoted;
}

}  // namespace

Result refuse(const Call& call, Error error, Culprit culprit, std::string_view problem) {
  const std::string number = std::to_string(culprit.number);
  std::string detail = culprit.is_case ? "case " + number : "args[" + number + "]";
  detail.append(" of ").append(call.builtin().name).append("(): ").append(problem);
  return call.raise(Raised::because(error, detail));
}

Result refuse_negative(const Call& call, std::size_t argument, std::string_view what) {
  return refuse(call, Error::InvArg, Culprit::argument(argument),
                "the " + std::string(what) + " cannot be negative");
}

Result refuse_task(const Call& call, Error error, Int id) {
  const std::string task = "task " + std::to_string(id);
  return refuse(
      call, error, Culprit::argument(1),
      error == Error::InvArg ? "there is no " + task : task + " is in another programmer's code");
}

Result refuse_size(const Call& call) {
  return call.limits().quota_is_catchable ? call.raise(too_large()) : call.over_quota();
}

Result refuse_option(const Call& call, const OptionFault& fault, const Value& name) {
  std::string message = "Invalid option";
  if (is_quotable(name)) {
    message.append(" ").append(to_literal(name));
  }
  message.append(" of ").append(call.builtin().name).append("(): ").append(fault.problem);
  return call.raise(fault.error, message, name);
}

OptionFault check_timeout_option(const Value& value) {
  if (!value.is_number()) {
    return {Error::Type, "it must be a number of seconds"};
  }
  return Number{value}.real() < 0 ? OptionFault{Error::InvArg, "it cannot be negative"}
                                  : OptionFault();
}

std::string mention(const Value& value) {
  return is_quotable(value) ? to_literal(value)
                            : "a value of type " + std::string(type_name(value.type()));
}

}  // namespace mood
