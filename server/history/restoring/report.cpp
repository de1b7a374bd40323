#include "server/history/restoring/report.h"

#include <algorithm>
#include <utility>

#include "db/value/list.h"
#include "db/value/print.h"

namespace mood {

namespace {

constexpr std::size_t kMostReportLines = 1'000;
constexpr std::size_t kMostObjectsNamed = 50;

}  // namespace

void ReportLines::add(std::string line) {
  if (lines_.size() < kMostReportLines) {
    lines_.push_back(std::move(line));
  } else {
    ++left_out_;
  }
}

Value ReportLines::to_list() const {
  Value list = Value::list_of();
  for (const std::string& line : lines_) {
    list_append(list, line);
  }
  if (left_out_ > 0) {
    list_append(list, "and " + std::to_string(left_out_) + " more");
  }
  return list;
}

std::string glimpse(const Value& value) {
  std::string literal;
  append_literal(literal, value, kPreviewBytes);
  return shortened(literal);
}

std::string transition(const Value& before, const Value& after) {
  const auto word = [](const Value& value) {
    return value.is(Type::Clear) ? "clear" : glimpse(value);
  };
  return word(before) + " -> " + word(after);
}

std::string titled(const Object& object) {
  return to_literal(object.reference()) + " (" + glimpse(object.name) + ")";
}

std::string some_of(std::span<const ObjId> objects) {
  std::string text;
  for (const ObjId id : objects.first(std::min(objects.size(), kMostObjectsNamed))) {
    text += (text.empty() ? "" : ", ") + to_literal(id);
  }
  if (objects.size() > kMostObjectsNamed) {
    text += " and " + std::to_string(objects.size() - kMostObjectsNamed) + " more";
  }
  return text;
}

}  // namespace mood
