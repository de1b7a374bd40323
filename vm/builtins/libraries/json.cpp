#include "vm/builtins/libraries/json.h"

#include <array>
#include <optional>
#include <utility>

#include "db/dialect/differences.h"
#include "vm/builtins/libraries/families.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

constexpr Int kDefaultMaxDepth = 1000;
constexpr std::size_t kValuesPerClockCheck = 1024;

constexpr std::array<std::pair<Type, std::string_view>, 6> kSuffixes{{
    {Type::Obj, "|obj"},
    {Type::Int, "|int"},
    {Type::Float, "|float"},
    {Type::Err, "|err"},
    {Type::Str, "|str"},
    {Type::Bool, "|bool"},
}};

std::optional<JsonMode> mode_named(std::optional<std::string_view> name) {
  if (!name || Text().equal(*name, "common-subset")) {
    return JsonMode::CommonSubset;
  }
  if (Text().equal(*name, "embedded-types")) {
    return JsonMode::EmbeddedTypes;
  }
  return std::nullopt;
}

Result failure(const Call& call, JsonStatus status) {
  if (status == JsonStatus::Stopped) {
    return Result::aborted(AbortReason::Seconds);
  }
  return status == JsonStatus::TooLarge ? call.over_quota() : Error::InvArg;
}

Result parse_json(Call& call, std::string_view json, std::optional<std::string_view> mode_name) {
  const std::optional<JsonMode> mode = mode_named(mode_name);
  if (!mode) {
    return Error::InvArg;
  }
  Value value;
  const JsonStatus status =
      read_json(json, JsonReading::for_call(call, *mode), value, JsonPatience(call));
  return status == JsonStatus::Done ? Result(std::move(value)) : failure(call, status);
}

Result generate_json(Call& call, const Value& value, std::optional<std::string_view> mode_name,
                     std::optional<bool> keep_tildes) {
  const std::optional<JsonMode> mode = mode_named(mode_name);
  if (!mode) {
    return Error::InvArg;
  }
  const JsonWriting settings{.mode = *mode,
                             .binary_escapes = !keep_tildes.value_or(false),
                             .guarded_tildes = !call.dialect().has_older_json,
                             .has_booleans = !call.dialect().has_older_json,
                             .max_bytes = longest_reasonable_string(call)};
  std::string json;
  const JsonStatus status = write_json(value, settings, json, JsonPatience(call));
  return status == JsonStatus::Done ? Result(json) : failure(call, status);
}

}  // namespace

bool JsonPatience::has_run_out() {
  return ++values_ % kValuesPerClockCheck == 0 && call_ != nullptr && call_->out_of_time();
}

JsonReading JsonReading::for_call(const Call& call, JsonMode mode) {
  return {.text = call.text(),
          .mode = mode,
          .max_depth = call.options().integer("json_max_parse_depth", kDefaultMaxDepth),
          .max_string_bytes = longest_reasonable_string(call),
          .max_list_weight = heaviest_reasonable_list(call),
          .max_map_weight = reasonable_size(call.limits().max_map_weight),
          .has_booleans = !call.dialect().has_older_json,
          .integers = IntegerRange(call.dialect())};
}

Type embedded_type(std::string_view string, bool has_booleans) {
  for (const auto& [type, suffix] : kSuffixes) {
    if (string.ends_with(suffix) && (has_booleans || type != Type::Bool)) {
      return type;
    }
  }
  return Type::None;
}

std::string_view embedded_suffix(Type type) {
  for (const auto& [listed, suffix] : kSuffixes) {
    if (listed == type) {
      return suffix;
    }
  }
  return {};
}

void add_json_builtins(BuiltinTable& table) {
  table.add<parse_json>("parse_json(json [, mode])",
                        "Reads JSON. The mode is \"common-subset\" or \"embedded-types\".");
  table.add<generate_json>("generate_json(value [, mode [, keep_tildes]])",
                           "Writes a value as JSON.");
}

}  // namespace mood
