// What the builtins on open files and those on paths have in common.
#pragma once

#include <string_view>

#include "db/dialect/differences.h"
#include "vm/builtins/outside/handle_table.h"
#include "vm/builtins/outside/open_file.h"
#include "vm/builtins/outside/refusal.h"
#include "vm/platform/policy.h"
#include "vm/runtime/builtin_table.h"

namespace mood {

// The state that the file builtins share.
struct Files {
  explicit Files(const Policy& operator_policy) : policy(operator_policy) {}

  const Policy& policy;
  HandleTable<OpenFile> open;
};

// Raises E_FILE, with errno's message, and with `subject` as the error's value. If errno is 0, the
// message and the value are both "End of file".
Result file_error(const Call& call, std::string_view subject);
Result invalid_path(const Call& call, const Str& name);
Result invalid_handle(const Call& call, const Value& handle);

// Wraps a builtin so that it raises E_PERM unless the policy allows files. The builtin's state must
// have a `policy` member.
template <auto function, typename Pointer = decltype(function)>
struct IfFilesAllowed;

template <auto function, typename State, typename... Parameters>
struct IfFilesAllowed<function, Result (*)(State&, Call&, Parameters...)> {
  static Result run(State& state, Call& call, Parameters... parameters) {
    const Blocking waits = call.blocking();
    return state.policy.allow_files ? function(state, call, parameters...)
                                    : refused_by_policy(call, "policy.files");
  }
};

// Adds a builtin that only wizards may call, and only when the policy allows files.
template <auto function, typename State>
void add_file_builtin(BuiltinTable& table, State& state, std::string_view usage,
                      std::string_view help) {
  table.add<IfFilesAllowed<function>::run>(state, usage, help).wizard_only();
}

void add_file_stream_builtins(BuiltinTable& table, Files& files);
void add_file_path_builtins(BuiltinTable& table, Files& files);

}  // namespace mood
