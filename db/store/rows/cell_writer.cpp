#include "db/store/rows/cell_writer.h"

#include <algorithm>
#include <cmath>

#include "db/store/sql/id_list.h"
#include "db/value/blank.h"
#include "db/value/entity.h"

namespace mood {

namespace {

constexpr std::size_t kKibibyte = 1024;
// People query rows, so a value that a few hold stays in each of them.
constexpr ApartRule kRowRule{.alone = 2 * kKibibyte, .copies = 16 * kKibibyte};
constexpr ApartRule kSourceRule{.alone = 128 * kKibibyte, .copies = 1024 * kKibibyte};
// A task's row is written at each wake, and the tasks that a loop forks all hold the same values.
constexpr ApartRule kTaskRule{.alone = kKibibyte, .copies = 4 * kKibibyte};
constexpr std::size_t kLargestBodyBytes = 16 * kKibibyte;
constexpr std::size_t kMostCommons = 4096;

std::optional<Int> as_column_integer(const Value& value) {
  switch (value.type()) {
    case Type::Int:
      return value.as_int();
    case Type::Obj:
      return number(value.as_obj());
    case Type::Err:
      return static_cast<Int>(value.as_error());
    case Type::Bool:
      return value.as_bool() ? 1 : 0;
    case Type::Anon:
      return static_cast<Int>(value.as_anon().id);
    case Type::Waif:
      return static_cast<Int>(value.as_waif().id);
    default:
      return std::nullopt;
  }
}

bool are_names_of(const Value& names, const StoredFrame& frame) {
  const auto is_name_of = [](const Value& name, const StoredVariable& variable) {
    return name.shares(variable.name) || name.view() == variable.name.view();
  };
  return names.is(Type::List) &&
         std::ranges::equal(names.as_list().items(), frame.variables, is_name_of);
}

Column column_for(const Value& value, ValueEncoder& encoder, ApartRule rule) {
  if (const std::optional<Int> integer = as_column_integer(value)) {
    return *integer;
  }
  if (value.is(Type::Float) && !std::isnan(value.as_float())) {  // SQLite has no NaN.
    return value.as_float();
  }
  if (is_blank(value)) {
    return {};
  }
  encoder.out().cut_back();
  encoder.out().byte(kEncodingVersion);
  return encoder.write(value, rule) != 0 ? Column() : Blob{encoder.out().view()};
}

}  // namespace

Column inline_column(const Value& value, ValueEncoder& encoder) {
  return value.is(Type::Str) ? value.view() : column_for(value, encoder, {});
}

Column CellWriter::value(const Value& value) {
  if (value.is(Type::Str)) {
    return text(value, kRowRule);
  }
  const Column column = column_for(value, encoder_, kRowRule);
  tidy_uses(encoder_.uses());
  return column;
}

Column CellWriter::name(const Value& string) {
  return text(string, kRowRule);
}

Column CellWriter::source(const Value& string) {
  return string.is(Type::Str) ? text(string, kSourceRule) : Column();
}

Column CellWriter::text(const Value& string, ApartRule rule) {
  if (!rule.applies(string.view().size(), string)) {
    return string.view();
  }
  encoder_.uses().push_back(encoder_.store_apart(string));
  return {};
}

Column CellWriter::nodes() {
  if (encoder_.uses().empty()) {
    return {};
  }
  nodes_ = format_id_list(encoder_.uses());
  encoder_.uses().clear();
  return nodes_;
}

Column CellWriter::task_source(const StoredTask& task) {
  return task.frames.empty() ? Column() : common_of(task.frames.back()).source_root;
}

// If the body is stored apart, its root is the first that the row uses, and its source the second.
Column CellWriter::task_body(const StoredTask& task) {
  encoder_.clear();
  encode_task_body(encoder_.out(), task, *this);
  if (encoder_.out().size() <= kLargestBodyBytes) {
    tidy_uses(encoder_.uses());
    return Blob{encoder_.out().view()};
  }
  encoder_.clear();
  const Int root = encoder_.store_apart(task_as_list(task));
  encoder_.uses() = {root};
  if (!task.frames.empty()) {
    encoder_.uses().push_back(common_of(task.frames.back()).source_root);
  }
  return {};
}

// Once the body is too large, task_body() will start again, so nothing more need be encoded.
void CellWriter::put(const Value& value) {
  if (encoder_.out().size() <= kLargestBodyBytes) {
    encoder_.write(value, kTaskRule);
  }
}

void CellWriter::put_source(const StoredFrame& frame) {
  encoder_.refer_to(common_of(frame).source_root);
}

void CellWriter::put_names(const StoredFrame& frame) {
  Common& common = common_of(frame);
  if (!are_names_of(common.names, frame)) {
    common.names = variable_names(frame);
    common.names_root = encoder_.store_apart(common.names);
  }
  encoder_.refer_to(common.names_root);
}

CellWriter::Common& CellWriter::common_of(const StoredFrame& frame) {
  if (commons_.size() > kMostCommons) {
    commons_.clear();
  }
  Common& common = commons_[&frame.source.block()];
  if (common.source_root == 0) {
    common = {frame.source, encoder_.store_apart(frame.source)};
  }
  return common;
}

bool CellWriter::is_crowded() const {
  return group_.is_huge();
}

void CellWriter::put_node(Int id, const NodeContents& contents) {
  const std::string uses = format_id_list(contents.uses);
  group_.add(Action::Add, Table::Nodes,
             {id, type_code(contents.type), contents.height, contents.count,
              contents.height == 0 ? Blob{contents.bytes} : Column(),
              contents.uses.empty() ? Column() : uses});
}

}  // namespace mood
