#include "server/history/listing/cells.h"

#include <array>
#include <vector>

#include "db/store/reading/cell_reader.h"
#include "db/store/reading/loader.h"
#include "db/store/rows/columns.h"
#include "db/store/sql/id_list.h"
#include "db/value/compare.h"
#include "db/value/entity.h"

namespace mood::listing {

namespace {

// What a node counts for besides its bytes, so that a tree of empty nodes has a bound too.
constexpr Int kBytesOfBareNode = 32;
constexpr Int kLoadedBytesPerWork = 32;

bool has_type(const Cell& cell, Type type) {
  return cell.type.integer == type_code(type);
}

// The root of the nodes that hold a verb's source, or 0.
Int root_of_source(const OwnedRow& verb) {
  const std::vector<Int> roots = parse_id_list(verb[kVerbNodes].bytes);
  const std::size_t index = verb[kVerbNames].is_null() ? 1 : 0;
  return verb[kVerbSource].is_null() && index < roots.size() ? roots[index] : 0;
}

}  // namespace

Cell cell_of_slot(Table table, const OwnedRow& slot) {
  const std::size_t type = table == Table::Slots ? std::size_t{kSlotType} : kWaifSlotType;
  return {slot[type], slot[type + 1], slot[type + 2]};
}

Cells::Cells(Trail& trail)
    : trail_(trail),
      text_(read_meta(trail.database(), nullptr).string_mode),
      find_node_(trail.database(), "SELECT count, length(bytes), nodes FROM nodes WHERE id = ?") {}

// A node counts each time that it is used, as it would in the value's literal.
bool Cells::is_within(std::string_view nodes, Int most_bytes) {
  Int bytes = 0;
  for (std::vector<Int> unread = parse_id_list(nodes); !unread.empty();) {
    if (!trail_.seek(find_node_.with(unread.back()))) {
      throw DamagedData("node " + std::to_string(unread.back()) + " of the history is missing");
    }
    unread.pop_back();
    const std::vector<Int> used = parse_id_list(find_node_.bytes(2));
    unread.insert(unread.end(), used.begin(), used.end());
    bytes += find_node_.integer(1) + (kBytesOfBareNode * std::ssize(used));
    if (bytes > most_bytes) {
      return false;
    }
  }
  trail_.spend(bytes / kLoadedBytesPerWork);
  return true;
}

// A waif's literal has its class and its owner, for which the last that are known will do.
Value Cells::stand_in(Type type, std::uint64_t id) {
  if (type == Type::Anon) {
    Value anon = invalid_anon();
    anon.as_anon().id = id;
    return anon;
  }
  const Place place{Table::Waifs, static_cast<Int>(id)};
  OwnedRow row = trail_.present_row(place);
  if (const Int last = row.empty() ? trail_.previous_id(place, kPresent) : 0; last != 0) {
    row = side_before(trail_.entry(last)).row;
  }
  Value waif = Value::adopt(Type::Waif, new Waif);
  waif.as_waif().id = id;
  if (!row.empty()) {
    waif.as_waif().class_id = row[kWaifClass].object();
    waif.as_waif().owner = row[kWaifOwner].object();
  }
  return waif;
}

std::optional<Value> Cells::load(const Cell& cell, Int most_bytes) {
  if (has_type(cell, Type::Waif) || has_type(cell, Type::Anon) ||
      !is_within(cell.nodes.bytes, most_bytes)) {
    return std::nullopt;
  }
  ValueDecoder decoder(text_, [this](Type type, std::uint64_t id) { return stand_in(type, id); });
  if (cell.nodes.is_null()) {
    return inline_value(cell.type.integer, cell.value, decoder);
  }
  std::vector<OwnedRow> nodes;
  const auto node_with = [&](Int id) {
    return nodes.emplace_back(trail_.present_row({Table::Nodes, id})).columns();
  };
  CellReader reader(node_with, decoder);
  reader.begin_row(cell.nodes);
  return reader.value(cell.type, cell.value);
}

std::string Cells::outline(const Cell& cell) {
  if (has_type(cell, Type::Waif) || has_type(cell, Type::Anon)) {
    return (has_type(cell, Type::Waif) ? "waif " : "anonymous object ") +
           std::to_string(cell.value.integer);
  }
  // A map's count includes the gaps that erased keys have left.
  const std::vector<Int> roots = parse_id_list(cell.nodes.bytes);
  if (has_type(cell, Type::Map) || !cell.value.is_null() || roots.empty() ||
      !trail_.seek(find_node_.with(roots.front()))) {
    return has_type(cell, Type::Map) ? "a large map" : "a large list";
  }
  const std::string count = std::to_string(find_node_.integer(0));
  return has_type(cell, Type::Str) ? "a string of " + count + " bytes"
                                   : "a list of " + count + " items";
}

bool Cells::are_same(const Cell& left, const Cell& right) {
  if (left.type.integer != right.type.integer) {
    return false;
  }
  if (left.nodes.bytes == right.nodes.bytes) {
    return left.value.integer == right.value.integer && left.value.real == right.value.real &&
           left.value.bytes == right.value.bytes;
  }
  // One value can be stored in its row at one time, and in nodes at another.
  const std::optional<Value> first = load(left, kMostPreviewBytes);
  const std::optional<Value> second = first ? load(right, kMostPreviewBytes) : std::nullopt;
  return first && second && equal(*first, *second, text_, Case::Match);
}

std::optional<std::string> Cells::text_apart(Int root, Int most_bytes) {
  const std::string nodes = format_id_list(std::array{root});
  const std::optional<Value> text = load({type_code(Type::Str), {}, nodes}, most_bytes);
  return text ? std::optional(std::string(text->view())) : std::nullopt;
}

std::string Cells::name_in(const Column& name, const Column& nodes) {
  const std::vector<Int> roots = parse_id_list(nodes.bytes);
  if (!name.is_null() || roots.empty()) {
    return std::string(name.bytes);
  }
  return text_apart(roots.front(), kMostPreviewBytes).value_or("(a-very-long-name)");
}

std::string Cells::object_name(const OwnedRow& head) {
  return head.empty() ? "" : name_in(head[kHeadName], head[kHeadNodes]);
}

std::string Cells::verb_names(const OwnedRow& verb) {
  return name_in(verb[kVerbNames], verb[kVerbNodes]);
}

std::optional<std::string> Cells::verb_source(const OwnedRow& verb) {
  const Int root = root_of_source(verb);
  return root != 0 ? text_apart(root, kMostWholeBytes) : std::string(verb[kVerbSource].bytes);
}

// No source can be mistaken for a number, since each of its lines ends with a line break.
std::string Cells::source_identity(const OwnedRow& verb) {
  return verb_source(verb).value_or(std::to_string(root_of_source(verb)));
}

}  // namespace mood::listing
