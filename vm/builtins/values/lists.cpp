// Editing, reversing and slicing lists.
#include <algorithm>
#include <string>
#include <utility>

#include "db/dialect/integer_range.h"
#include "db/value/compare.h"
#include "db/value/list.h"
#include "vm/builtins/values/families.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

bool fits(const Call& call, std::size_t weight) {
  return weight <= call.limits().max_list_weight;
}

bool has_position(std::size_t size, Int position) {
  return position >= 1 && static_cast<std::size_t>(position) <= size;
}

// Puts the item after the first `count` items. A count out of range means the nearer end of the
// list.
Result insert_after(const Call& call, Value& list, const Value& item, Int count) {
  if (!fits(call, list.weight() + item.weight()) ||
      list.as_list().size() >= call.limits().max_list_length) {
    return call.over_quota();
  }
  const auto index = static_cast<std::size_t>(std::clamp<Int>(count, 0, list.as_list().count));
  call.before_edit(list, index, 0);
  if (index == list.as_list().size()) {
    list_append(list, item);
  } else {
    list_insert(list, index, item);
  }
  return std::move(list);
}

Result erase_at(const Call& call, Value& list, std::size_t index) {
  if (!fits(call, list.weight() - list.as_list()[index].weight())) {
    return call.over_quota();
  }
  call.before_edit(list, index, 1);
  list_erase(list, index);
  return std::move(list);
}

// Returns the list as it is. Even an unchanged list is refused if it is over the size limit.
Result unchanged(const Call& call, Value& list) {
  return fits(call, list.weight()) ? std::move(list) : call.over_quota();
}

Result append_item(Call& call, Editable<List> list, const Value& item, std::optional<Int> after) {
  // With 32 bits, the position that follows the greatest integer is the least.
  if (after == INT32_MAX && IntegerRange(call.dialect()).is_narrow()) {
    after = 0;
  }
  return insert_after(call, list.value, item, after.value_or(list.value.as_list().count));
}

Result insert_item(Call& call, Editable<List> list, const Value& item, std::optional<Int> before) {
  return insert_after(call, list.value, item, std::max<Int>(before.value_or(1), 1) - 1);
}

Result delete_item(Call& call, Editable<List> list, Int position) {
  if (!has_position(list.value.as_list().size(), position)) {
    return Error::Range;
  }
  return erase_at(call, list.value, static_cast<std::size_t>(position - 1));
}

Result set_item(Call& call, Editable<List> list, const Value& item, Int position) {
  if (!has_position(list.value.as_list().size(), position)) {
    return Error::Range;
  }
  const auto index = static_cast<std::size_t>(position - 1);
  if (!fits(call, list.value.weight() - list.value.as_list()[index].weight() + item.weight())) {
    return call.over_quota();
  }
  call.before_edit(list.value, index, 1);
  list_exchange(list.value, index, item);
  return std::move(list.value);
}

// Comparing deep values takes memory, which may be refused since nothing has been edited yet.
std::size_t position_in(const Call& call, const Value& list, const Value& item) {
  const RefusalScope scope(Refusable::Anything);
  return member_position(item, list, call.text());
}

Result add_member(Call& call, Editable<List> list, const Value& item) {
  if (position_in(call, list.value, item) != 0) {
    return unchanged(call, list.value);
  }
  return append_item(call, list, item, std::nullopt);
}

Result remove_member(Call& call, Editable<List> list, const Value& item) {
  const std::size_t position = position_in(call, list.value, item);
  return position == 0 ? unchanged(call, list.value) : erase_at(call, list.value, position - 1);
}

std::string reverse_characters(std::string_view characters, Text text) {
  std::string reversed(characters.size(), '\0');
  while (!characters.empty()) {
    const std::size_t size = text.first_character_size(characters);
    characters.copy(&reversed[characters.size() - size], size);
    characters.remove_prefix(size);
  }
  return reversed;
}

Result reverse(Call& call, const Value& sequence) {
  if (sequence.is(Type::Str)) {
    return reverse_characters(sequence.view(), call.text());
  }
  if (!sequence.is(Type::List)) {
    return Error::InvArg;
  }
  const List& list = sequence.as_list();
  Value reversed = list_with_capacity(list.size());
  for (std::size_t index = list.size(); index-- > 0;) {
    list_append(reversed, list[index]);
  }
  return reversed;
}

Error check_positions(std::span<const Value> positions) {
  for (const Value& position : positions) {
    if (!position.is(Type::Int)) {
      return Error::InvArg;
    }
    if (position.as_int() < 1) {
      return Error::Range;
    }
  }
  return positions.empty() ? Error::Range : Error::None;
}

// Appends the row's items, or its characters, at the given positions.
Error pick(const Value& row, std::span<const Value> positions, Text text, Value& picked) {
  if (!row.is(Type::List) && !row.is(Type::Str)) {
    return Error::InvArg;
  }
  const std::size_t size = row.is(Type::List) ? row.as_list().size() : text.length(row.as_str());
  for (const Value& position : positions) {
    if (!has_position(size, position.as_int())) {
      return Error::Range;
    }
    const auto index = static_cast<std::size_t>(position.as_int() - 1);
    list_append(picked, row.is(Type::List) ? row.as_list()[index]
                                           : Value(text.slice(row.as_str(), index, 1)));
  }
  return Error::None;
}

Result slice_by_position(const Call& call, const List& rows, const Value& column) {
  const bool takes_several = column.is(Type::List);
  const std::span<const Value> positions =
      takes_several ? column.as_list().items() : std::span(&column, 1);
  if (const Error error = check_positions(positions); error != Error::None) {
    return error;
  }
  Value sliced = list_with_capacity(rows.size());
  for (const Value& row : rows) {
    Value several = takes_several ? list_with_capacity(positions.size()) : Value();
    const Error error = pick(row, positions, call.text(), takes_several ? several : sliced);
    if (error != Error::None) {
      return error;
    }
    if (takes_several) {
      list_append(sliced, std::move(several));
    }
    if (is_unreasonably_heavy(call, sliced)) {
      return call.over_quota();
    }
  }
  return sliced;
}

// A row that lacks the key gives `fallback`, or is left out if there is no fallback.
Result slice_by_key(const Call& call, const List& rows, const Value& key, const Value* fallback) {
  Value sliced = list_with_capacity(rows.size());
  for (const Value& row : rows) {
    if (!row.is(Type::Map)) {
      return Error::InvArg;
    }
    const Value* found = row.as_map().find(key, call.text());
    if (found != nullptr || fallback != nullptr) {
      list_append(sliced, found != nullptr ? *found : *fallback);
    }
  }
  return is_unreasonably_heavy(call, sliced) ? call.over_quota() : std::move(sliced);
}

Result slice(Call& call, const List& rows, const Value* column, const Value* fallback) {
  if (column == nullptr) {
    return slice_by_position(call, rows, 1);
  }
  return column->is(Type::Str) ? slice_by_key(call, rows, *column, fallback)
                               : slice_by_position(call, rows, *column);
}

}  // namespace

void add_list_builtins(BuiltinTable& table) {
  table.add<append_item>("listappend(list, item [, position])",
                         "Adds an item after a position, by default the last.");
  table.add<insert_item>("listinsert(list, item [, position])",
                         "Adds an item before a position, by default the first.");
  table.add<delete_item>("listdelete(list, position)", "Removes the item at a position.");
  table.add<set_item>("listset(list, item, position)", "Replaces the item at a position.");
  table.add<add_member>("setadd(list, item)",
                        "Adds an item at the end, unless it is there already.");
  table.add<remove_member>("setremove(list, item)", "Removes the first occurrence of an item.");
  table.add<reverse>("reverse(sequence)", "Reverses a list or a string.");
  table.add<slice>(
      "slice(rows [, column [, default]])",
      "Takes a position, a list of positions or a string key from each list, string or map.");
}

}  // namespace mood
