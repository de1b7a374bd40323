// Loads the values that are stored apart, each once, when a row first needs it.
#pragma once

#include <functional>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "db/store/codec/node_index.h"
#include "db/store/codec/value_decoder.h"
#include "db/store/reading/scan.h"

namespace mood {

// Gives the row of `nodes` with an id, which must stay valid, or an empty row if there is none.
using NodeSource = std::function<Row(Int id)>;

// Its functions throw DamagedData.
class NodeReader {
 public:
  // Each value's block is given its tree, and the nodes are entered in the index.
  NodeReader(Database& database, ValueDecoder& decoder, NodeIndex& index, EditedRows& edited);
  // The values remember no tree, so they may join a world whose file does not keep these nodes.
  NodeReader(NodeSource source, ValueDecoder& decoder)
      : decoder_(decoder), source_(std::move(source)) {}

  const Value& value(Int root);

 private:
  // A value that is being put together. It may have to wait for the values that a leaf refers to.
  struct Loading {
    struct Inner {
      Int id = 0;
      std::uint8_t height = 0;
      std::vector<Int> children;
    };

    Int root = 0;
    Value value;
    // The nodes still to read, the next one last, each with the height that it must have.
    std::vector<std::pair<Int, Int>> unread;
    std::vector<Inner> inner;  // Those that have been read, each before its children.
    std::vector<Int> awaited;  // The roots of the values that the next node refers to.
    std::size_t places = 0;
    std::vector<std::size_t> gaps;  // The places of a map's erased entries.
    std::size_t nodes_left = 0;     // No sound tree has more, which bounds a damaged one.
  };

  Row fetch(Int id);
  void check_unless_known(Int id, Row row);
  Loading begin(Int root);
  // Reads the next node, unless it refers to values that must be loaded first.
  void read_next(Loading& loading);
  std::size_t read_parts(Loading& loading, std::string_view bytes, std::span<const Int> roots);
  void enter(Int id, const NodeContents& contents);
  Value finish(Loading& loading);

  ValueDecoder& decoder_;
  NodeSource source_;
  // These are set only if there is no `source_`.
  NodeIndex* index_ = nullptr;
  EditedRows* edited_ = nullptr;
  std::optional<Statement> find_;
  Int fetched_ = 0;  // The id of the row in `row_`, or 0.
  std::vector<Column> row_;
  std::unordered_map<Int, Value> values_;  // By root.
};

}  // namespace mood
