#include "server/commands/builtin_reference.h"

#include <algorithm>
#include <vector>

#include "db/value/print.h"
#include "vm/runtime/builtin_table.h"

namespace mood {
namespace {

constexpr std::string_view kIntroduction = R"(# Builtins

`mood builtins` writes this page from the declarations in the source; edit those, not this.

A wrong number of arguments raises `E_ARGS`, and a wrong type `E_TYPE`. A builtin marked *wizard*
raises `E_PERM` for anyone else; others may check rights of their own.
)";

std::string_view parameter_type_name(ParameterType type) {
  if (type == kAnyType) {
    return "any";
  }
  if (type == kNumberType) {
    return "number";
  }
  for (const Type counted : {Type::Str, Type::List, Type::Map, Type::Anon, Type::Waif}) {
    if (type == binding::code(counted)) {
      return type_name(counted);
    }
  }
  return type_name(static_cast<Type>(type));
}

std::string parameter_types(const Builtin& builtin) {
  std::string text;
  for (const ParameterType type : builtin.types) {
    text.append(text.empty() ? "" : ", ").append(parameter_type_name(type));
  }
  if (builtin.has_rest) {
    text += text.empty() ? "..." : ", ...";
  }
  return text;
}

std::string markdown_cell(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    if (character == '|') {
      escaped += '\\';
    }
    escaped += character;
  }
  return escaped;
}

}  // namespace

std::string builtin_reference(const BuiltinTable& table) {
  std::vector<std::string_view> families;
  for (const Builtin* builtin : table.all()) {
    if (std::ranges::find(families, builtin->family) == families.end()) {
      families.push_back(builtin->family);
    }
  }
  std::string page(kIntroduction);
  for (const std::string_view family : families) {
    page.append("\n## ").append(family).append(
        "\n\n| call | types | what it does |\n|---|---|---|\n");
    for (const Builtin* builtin : table.all()) {
      if (builtin->family == family) {
        page += "| `" + markdown_cell(builtin->usage) + "` | " + parameter_types(*builtin) + " | " +
                (builtin->needs_wizard ? "*wizard* " : "") + markdown_cell(builtin->help) + " |\n";
      }
    }
  }
  return page;
}

}  // namespace mood
