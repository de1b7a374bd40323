#include "db/textdump/dialect_mark.h"

namespace mood::textdump {

namespace {

constexpr std::string_view kMarkStart = "** mood dialect: ";
constexpr std::string_view kMarkEnd = " **";

}  // namespace

std::string dialect_mark(const Dialect& dialect, int format) {
  if (&dialect == &dialect_of_format(format)) {
    return "";
  }
  return std::string(kMarkStart).append(name_of(dialect)).append(kMarkEnd) + '\n';
}

MarkedText split_dialect_mark(std::string_view text) {
  const std::string_view trimmed = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
  const std::size_t start = trimmed.rfind('\n') + 1;
  std::string_view line = trimmed.substr(start);
  if (!line.starts_with(kMarkStart)) {
    return {.rest = text};
  }
  line.remove_prefix(kMarkStart.size());
  line.remove_suffix(line.ends_with(kMarkEnd) ? kMarkEnd.size() : 0);
  return {.rest = text.substr(0, start), .has_mark = true, .name = line};
}

}  // namespace mood::textdump
