// Property names, interned so that a lookup compares numbers and never folds case.
#pragma once

#include <memory>
#include <optional>

#include "db/dialect/dialect.h"
#include "db/value/text.h"

namespace mood {

// The number of a property's name. Every SymbolTable starts with the built-in properties, under the
// numbers below, and numbers other names from FirstDefined up. If the dialect lacks a built-in
// property, no name leads to its number, and its name is an ordinary one.
enum class Symbol : std::uint32_t {
  Name,
  Owner,
  Programmer,
  Wizard,
  Readable,
  Writable,
  Fertile,
  Anonymous,
  Location,
  LastMove,
  Contents,
  FirstDefined,
};

constexpr bool is_builtin_property(Symbol symbol) {
  return symbol < Symbol::FirstDefined;
}

// A waif's verbs and properties are those of its class whose names start with this.
constexpr char kWaifPrefix = ':';

class SymbolTable {
 public:
  SymbolTable(Text text, const Dialect& dialect);
  ~SymbolTable();

  Symbol intern(std::string_view name);
  // These never add a name, so that failed lookups cannot fill the table.
  std::optional<Symbol> find(std::string_view name) const;
  std::optional<Symbol> find(const Str& name) const;
  // Finds the symbol of ":name" when given "name", as a lookup of a waif's property needs.
  std::optional<Symbol> find_prefixed(const Str& name) const;
  // The folded name of a waif's property, without its prefix; not a string if the symbol's name has
  // no prefix. A symbol always gives the same block, so Value::shares() can compare these names.
  const Value& unprefixed(Symbol symbol) const;
  // The name with its case folded.
  std::string_view name(Symbol symbol) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mood
