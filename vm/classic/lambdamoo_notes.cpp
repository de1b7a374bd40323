#include "vm/classic/lambdamoo_notes.h"

#include <cstddef>
#include <string>

#include "db/world/properties.h"
#include "parser/syntax/token.h"

namespace mood::classic {
namespace {

// Whether the code appears to call the builtin. A search of the text is enough, because a dump
// spells a builtin in lower case, with no space before the parenthesis.
bool calls(std::string_view code, std::string_view builtin) {
  const std::string call = std::string(builtin) + "(";
  for (std::size_t at = code.find(call); at != std::string_view::npos;
       at = code.find(call, at + 1)) {
    const char before = at == 0 ? ' ' : code[at - 1];
    if (!continues_name(before) && before != ':' && before != '$') {
      return true;
    }
  }
  return false;
}

bool has_option(World& world, std::string_view name) {
  const Value* options = property_value(world, kSystemObject, "server_options");
  return options != nullptr && options->is(Type::Obj) &&
         property_value(world, options->as_obj(), name) != nullptr;
}

bool has_quotas(World& world) {
  for (Int id = 0; id <= number(world.max_object()); ++id) {
    const Value* quota = property_value(world, ObjId{id}, "ownership_quota");
    if (quota != nullptr && quota->is(Type::Int)) {
      return true;
    }
  }
  return false;
}

}  // namespace

void LambdaMooNotes::read_code(std::string_view code) {
  names_connections_ = names_connections_ || calls(code, "connection_name");
  hashes_ = hashes_ || calls(code, "string_hash") || calls(code, "binary_hash") ||
            calls(code, "value_hash");
}

void LambdaMooNotes::report(World& world, Log& log) const {
  if (!has_option(world, "ownership_quota") && has_quotas(world)) {
    log.warning(
        "this world has object quotas, which create() ignores until "
        "$server_options.ownership_quota is 1");
  }
  if (names_connections_ && !has_option(world, "legacy_connection_name")) {
    log.warning(
        "this world calls connection_name(), which gives only the host until "
        "$server_options.legacy_connection_name is 1; site bans that parse it match nobody");
  }
  if (has_option(world, "max_list_concat") && !has_option(world, "max_list_value_bytes")) {
    log.warning("$server_options.max_list_concat is ignored; set max_list_value_bytes instead");
  }
  if (hashes_) {
    log.warning(
        "this world calls string_hash(), binary_hash() or value_hash(), which need \"MD5\" as a "
        "second argument to match the hashes that LambdaMOO gave");
  }
}

}  // namespace mood::classic
