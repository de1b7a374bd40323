#include "db/dialect/signatures.h"

#include <algorithm>
#include <array>

#include "db/value/value.h"

namespace mood {
namespace {

constexpr ParameterType kAny = kAnyType;
constexpr auto kInt = static_cast<ParameterType>(Type::Int);
constexpr auto kObj = static_cast<ParameterType>(Type::Obj);
constexpr auto kStr = static_cast<ParameterType>(Type::Str);
constexpr auto kList = static_cast<ParameterType>(Type::List);
constexpr auto kMap = static_cast<ParameterType>(Type::Map);
constexpr std::uint32_t kNoLimit = UINT32_MAX;

// A builtin as its server's function_info() describes it.
struct OlderBuiltin {
  std::string_view name;
  std::uint32_t fewest = 0;
  std::uint32_t most = 0;
  std::array<ParameterType, 4> types{};
};

constexpr OlderBuiltin kLambdaMooBuiltins[] = {
    {"add_property", 4, 4, {kObj, kStr, kAny, kList}},
    {"add_verb", 3, 3, {kObj, kList, kList}},
    {"binary_hash", 1, 1, {kStr}},
    {"children", 1, 1, {kObj}},
    {"chparent", 2, 2, {kObj, kObj}},
    {"clear_property", 2, 2, {kObj, kStr}},
    {"connection_name", 1, 1, {kObj}},
    {"connection_options", 1, 1, {kObj}},
    {"create", 1, 2, {kObj, kObj}},
    {"delete_property", 2, 2, {kObj, kStr}},
    {"delete_verb", 2, 2, {kObj, kAny}},
    {"disassemble", 2, 2, {kObj, kAny}},
    {"eval", 1, 1, {kStr}},
    {"index", 2, 3, {kStr, kStr, kAny}},
    {"is_clear_property", 2, 2, {kObj, kStr}},
    {"is_member", 2, 2, {kAny, kList}},
    {"listen", 2, 3, {kObj, kAny, kAny}},
    {"listeners", 0, 0, {}},
    {"move", 2, 2, {kObj, kObj}},
    {"notify", 2, 3, {kObj, kStr, kAny}},
    {"object_bytes", 1, 1, {kObj}},
    {"open_network_connection", 0, kNoLimit, {}},
    {"parent", 1, 1, {kObj}},
    {"properties", 1, 1, {kObj}},
    {"property_info", 2, 2, {kObj, kStr}},
    {"queued_tasks", 0, 0, {}},
    {"random", 0, 1, {kInt}},
    {"recycle", 1, 1, {kObj}},
    {"rindex", 2, 3, {kStr, kStr, kAny}},
    {"set_property_info", 3, 3, {kObj, kStr, kList}},
    {"set_verb_args", 3, 3, {kObj, kAny, kList}},
    {"set_verb_code", 3, 3, {kObj, kAny, kList}},
    {"set_verb_info", 3, 3, {kObj, kAny, kList}},
    {"shutdown", 0, 1, {kStr}},
    {"string_hash", 1, 1, {kStr}},
    {"suspend", 0, 1, {kInt}},
    {"task_stack", 1, 2, {kInt, kAny}},
    {"unlisten", 1, 1, {kAny}},
    {"valid", 1, 1, {kObj}},
    {"value_hash", 1, 1, {kAny}},
    {"verb_args", 2, 2, {kObj, kAny}},
    {"verb_code", 2, 4, {kObj, kAny, kAny, kAny}},
    {"verb_info", 2, 2, {kObj, kAny}},
    {"verbs", 1, 1, {kObj}},
};

constexpr OlderBuiltin kStuntBuiltins[] = {
    {"chparent", 2, 3, {kAny, kObj, kList}},
    {"chparents", 2, 3, {kAny, kList, kList}},
    {"connection_name", 1, 1, {kObj}},
    {"connection_options", 1, 1, {kObj}},
    {"exec", 1, 2, {kList, kStr}},
    {"generate_json", 1, 2, {kAny, kStr}},
    {"is_member", 2, 2, {kAny, kAny}},
    {"isa", 2, 2, {kAny, kAny}},
    {"listen", 2, 3, {kObj, kAny, kAny}},
    {"listeners", 0, 0, {}},
    {"mapvalues", 1, 1, {kMap}},
    {"move", 2, 2, {kObj, kObj}},
    {"notify", 2, 3, {kObj, kStr, kAny}},
    {"open_network_connection", 0, kNoLimit, {}},
    {"queued_tasks", 0, 0, {}},
    {"random", 0, 1, {kInt}},
    {"set_task_local", 1, 1, {kAny}},
    {"shutdown", 0, 1, {kStr}},
    {"suspend", 0, 1, {kInt}},
    {"switch_player", 2, 3, {kObj, kObj, kAny}},
    {"task_local", 0, 0, {}},
    {"task_stack", 1, 2, {kInt, kAny}},
    {"unlisten", 1, 1, {kAny}},
};

std::span<const OlderBuiltin> older_builtins_of(const Dialect& dialect) {
  if (&dialect == &lambdamoo_dialect()) {
    return kLambdaMooBuiltins;
  }
  return &dialect == &stunt_dialect() ? kStuntBuiltins : std::span<const OlderBuiltin>();
}

}  // namespace

std::optional<BuiltinSignature> older_signature(const Dialect& dialect, std::string_view builtin) {
  const std::span<const OlderBuiltin> builtins = older_builtins_of(dialect);
  const auto found = std::ranges::find(builtins, builtin, &OlderBuiltin::name);
  if (found == builtins.end()) {
    return std::nullopt;
  }
  const bool has_rest = found->most == kNoLimit;
  return BuiltinSignature{
      .types = std::span(found->types).first(has_rest ? found->fewest : found->most),
      .required = found->fewest,
      .has_rest = has_rest};
}

}  // namespace mood
