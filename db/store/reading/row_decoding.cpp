#include "db/store/reading/row_decoding.h"

#include "db/store/sql/id_list.h"
#include "db/value/list.h"

namespace mood {

namespace {

LastMove last_move_in(const Column& time, const Column& source) {
  if (time.is_null()) {
    return {};
  }
  if (source.is_null()) {
    return {.kind = LastMove::Kind::Forgotten};
  }
  return {LastMove::Kind::Known, time.integer, source.object()};
}

}  // namespace

Value parents_in_column(const Column& column) {
  if (column.storage == Storage::Integer) {
    return column.object();
  }
  Value parents = Value::list_of();
  for (const Int id : parse_id_list(column.bytes)) {
    list_append(parents, ObjId{id});
  }
  return parents;
}

ObjectHead head_in_row(Row row, CellReader& cells) {
  cells.begin_row(row[12]);
  ObjectHead head{.name = cells.object_name(row[1]),
                  .flags = narrow<std::uint16_t>(row[2].integer),
                  .owner = row[3].object(),
                  .inheriting_owner = row[4].object(),
                  .location = row[5].object(),
                  .parents = parents_in_column(row[6]),
                  .child_rank = row[7].integer,
                  .content_rank = row[8].integer,
                  .player_rank = row[9].integer,
                  .last_move = last_move_in(row[10], row[11])};
  if (head.parents.is(Type::List)) {
    head.parents = cells.decoder().intern(std::move(head.parents));
  }
  return head;
}

Verb verb_in_row(Row row, CellReader& cells) {
  cells.begin_row(row[9]);
  return {.names = cells.text(row[2]),
          .owner = row[3].object(),
          .perms = narrow<std::uint8_t>(row[4].integer),
          .direct = enumerator_named<ArgumentSpec>(row[5].bytes, kArgumentSpecNames),
          .indirect = enumerator_named<ArgumentSpec>(row[7].bytes, kArgumentSpecNames),
          .preposition = narrow<int>(row[6].integer),
          .source = cells.source(row[8])};
}

Value value_in_columns(Row columns, CellReader& cells) {
  cells.begin_row(columns[2]);
  return cells.value(columns[0], columns[1]);
}

}  // namespace mood
