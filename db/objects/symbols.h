// Property names, interned so that a lookup compares numbers and never folds case.
#pragma once

#include <memory>
#include <optional>

#include "db/value/text.h"

namespace mood {

// Every table starts with the built-in properties, under these numbers.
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
  explicit SymbolTable(Text text);
  ~SymbolTable();

  Symbol intern(std::string_view name);
  // These never add a name, so that failed lookups cannot fill the table.
  std::optional<Symbol> find(std::string_view name) const;
  std::optional<Symbol> find(const Str& name) const;
  // The symbol of `name` with a waif's prefix before it.
  std::optional<Symbol> find_prefixed(const Str& name) const;
  // The folded name of a waif's property, without its prefix. It is always the same block.
  const Value& unprefixed(Symbol symbol) const;
  // The name with its case folded.
  std::string_view name(Symbol symbol) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mood
