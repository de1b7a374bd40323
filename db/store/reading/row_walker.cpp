#include "db/store/reading/row_walker.h"

#include <utility>
#include <vector>

#include "db/store/codec/encoding.h"
#include "db/store/sql/id_list.h"

namespace mood {

RowWalker::RowWalker(Database& database, Visitor visitor)
    : visitor_(std::move(visitor)),
      find_node_(database, "SELECT type, height, bytes, nodes FROM nodes WHERE id = ?") {}

void RowWalker::give_text(std::string_view text) const {
  if (visitor_.text) {
    visitor_.text(text);
  }
}

void RowWalker::give_entity(Type type, Int id) const {
  if (visitor_.entity) {
    visitor_.entity(type, id);
  }
}

void RowWalker::walk(Table table, Row row) {
  const Layout& layout = layout_of(table);
  if (!layout.uses_nodes()) {
    return;
  }
  const std::size_t nodes_at = layout.width() - 1;
  if (table == Table::Objects) {
    give_text(row[1].bytes);
  } else if (table == Table::Verbs || table == Table::Tasks) {
    give_text(row[nodes_at - 1].bytes);
  } else {
    walk_value(row[nodes_at - 2].integer, row[nodes_at - 1]);
  }
  for (const Int root : parse_id_list(row[nodes_at].bytes)) {
    walk_tree(root);
  }
}

void RowWalker::walk_value(Int type, const Column& value) const {
  if (value.storage == Storage::Text) {
    give_text(value.bytes);
  } else if (value.storage == Storage::Blob) {
    ByteReader in(value.bytes);
    in.byte();  // The encoding's version.
    walk_encoding(in);
  } else if (type == type_code(Type::Waif) || type == type_code(Type::Anon)) {
    give_entity(type == type_code(Type::Waif) ? Type::Waif : Type::Anon, value.integer);
  }
}

// A list's items follow its count like any other values, so nesting needs no attention.
void RowWalker::walk_encoding(ByteReader in) const {
  while (in.remaining() > 0) {
    switch (static_cast<ValueTag>(in.byte())) {
      case ValueTag::Str:
        give_text(in.text());
        break;
      case ValueTag::Anon:
        give_entity(Type::Anon, static_cast<Int>(in.count()));
        break;
      case ValueTag::Waif:
        give_entity(Type::Waif, static_cast<Int>(in.count()));
        break;
      case ValueTag::Float:
        in.word();
        break;
      case ValueTag::Clear:
      case ValueTag::None:
      case ValueTag::False:
      case ValueTag::True:
      case ValueTag::Keep:
        break;
      default:
        in.count();
    }
  }
}

void RowWalker::walk_tree(Int root) {
  for (std::vector<Int> waiting = {root}; !waiting.empty();) {
    const Int id = waiting.back();
    waiting.pop_back();
    if (!entered_.insert(id).second || !find_node_.with(id).step()) {
      continue;
    }
    if (find_node_.integer(1) == 0 && find_node_.integer(0) == type_code(Type::Str)) {
      give_text(find_node_.bytes(2));
    } else {
      walk_encoding(ByteReader(find_node_.bytes(2)));
    }
    const std::vector<Int> used = parse_id_list(find_node_.bytes(3));
    waiting.insert(waiting.end(), used.rbegin(), used.rend());
    find_node_.reset();
  }
}

}  // namespace mood
