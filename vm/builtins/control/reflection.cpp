// Builtins that describe the builtins themselves, and reload the server's options.
#include "db/dialect/differences.h"
#include "db/value/list.h"
#include "vm/builtins/control/control.h"
#include "vm/builtins/control/families.h"

namespace mood {
namespace {

// A negative type is a wildcard: kAnyType or kNumberType. A type that the world's server lacked
// shows as kAnyType, since the world's code has no name for it.
Int shown_type(ParameterType type, const Dialect& dialect) {
  const Int code = type < 0 ? Int{type} : type_code(static_cast<Type>(type));
  return code <= dialect.last_type_code ? code : kAnyType;
}

// Gives {name, fewest arguments, most arguments or -1 for no limit, types}.
Value describe(const Builtin& builtin, const Dialect& dialect) {
  const auto [all_types, required, has_rest] = builtin.older.value_or(builtin.declared());
  Value types = list_with_capacity(all_types.size());
  for (const ParameterType type : all_types.first(has_rest ? required : all_types.size())) {
    list_append(types, shown_type(type, dialect));
  }
  const Int most = has_rest ? -1 : static_cast<Int>(all_types.size());
  return Value::list_of({builtin.name, required, most, types});
}

Result function_info(BuiltinTable& table, Call& /*call*/, std::optional<std::string_view> name) {
  if (name) {
    const Builtin* builtin = table.find(*name);
    return builtin != nullptr ? Result(describe(*builtin, table.dialect())) : Error::InvArg;
  }
  Value all = list_with_capacity(table.all().size());
  for (const Builtin* builtin : table.all()) {
    list_append(all, describe(*builtin, table.dialect()));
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
