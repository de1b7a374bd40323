// Builtins that describe the builtins themselves, and reload the server's options.
#include "db/value/list.h"
#include "vm/builtins/control/control.h"
#include "vm/builtins/control/families.h"

namespace mood {
namespace {

// Gives {name, fewest arguments, most arguments or -1 for no limit, types}. A negative type is a
// wildcard: kAnyType or kNumberType.
Value describe(const Builtin& builtin) {
  Value types = list_with_capacity(builtin.types.size());
  for (const ParameterType type :
       builtin.types.first(builtin.has_rest ? builtin.required : builtin.types.size())) {
    list_append(types, type < 0 ? Int{type} : type_code(static_cast<Type>(type)));
  }
  const Int most = builtin.has_rest ? -1 : static_cast<Int>(builtin.types.size());
  return Value::list_of({builtin.name, builtin.required, most, types});
}

Result function_info(BuiltinTable& table, Call& /*call*/, std::optional<std::string_view> name) {
  if (name) {
    const Builtin* builtin = table.find(*name);
    return builtin != nullptr ? Result(describe(*builtin)) : Error::InvArg;
  }
  Value all = list_with_capacity(table.all().size());
  for (const Builtin* builtin : table.all()) {
    list_append(all, describe(*builtin));
  }
  return all;
}

Result reload_options(BuiltinTable& table, Call& call) {
  load_server_options(call.options(), table);
  return 0;
}

}  // namespace

void add_reflection_builtins(BuiltinTable& table) {
  table.begin_family("The server's own workings");
  table.add<function_info>(table, "function_info([name])",
                           "Describes one builtin or all, as {name, fewest, most, types}.");
  table
      .add<reload_options>(table, "load_server_options()",
                           "Reads the size limits and `protect_` settings of $server_options anew.")
      .wizard_only();
}

}  // namespace mood
