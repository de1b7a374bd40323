#include "db/objects/symbols.h"

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "db/dialect/differences.h"

namespace mood {

namespace {

constexpr std::array<std::string_view, static_cast<std::size_t>(Symbol::FirstDefined)>
    kBuiltinNames = {"name", "owner", "programmer", "wizard",    "r",       "w",
                     "f",    "a",     "location",   "last_move", "contents"};

// A hash table from names to symbols. It takes the hash from its caller, so that a string's cached
// hash can be used. It is never more than half full, so a probe always ends.
class NameIndex {
 public:
  std::optional<Symbol> find(Text text, std::string_view name, std::uint32_t hash) const {
    for (std::size_t at = hash & mask(); entries_[at].hash != 0; at = (at + 1) & mask()) {
      const Entry& entry = entries_[at];
      if (entry.hash == hash && (entry.name == name || text.equal(entry.name, name))) {
        return entry.symbol;
      }
    }
    return std::nullopt;
  }

  // The index does not copy the name, so its bytes must outlive the index.
  void add(std::string_view name, std::uint32_t hash, Symbol symbol) {
    if (++count_ * 2 > entries_.size()) {
      const std::vector<Entry> old =
          std::exchange(entries_, std::vector<Entry>(entries_.size() * 2));
      for (const Entry& entry : old) {
        if (entry.hash != 0) {
          place(entry);
        }
      }
    }
    place({name, hash, symbol});
  }

 private:
  static constexpr std::size_t kFirstCapacity = 64;

  struct Entry {
    std::string_view name;
    std::uint32_t hash = 0;
    Symbol symbol{};
  };

  std::size_t mask() const { return entries_.size() - 1; }

  void place(const Entry& entry) {
    std::size_t at = entry.hash & mask();
    while (entries_[at].hash != 0) {
      at = (at + 1) & mask();
    }
    entries_[at] = entry;
  }

  std::vector<Entry> entries_ = std::vector<Entry>(kFirstCapacity);
  std::size_t count_ = 0;
};

bool has_property(const Dialect& dialect, Symbol builtin) {
  return (builtin != Symbol::Anonymous || dialect.has_anonymous_flag) &&
         (builtin != Symbol::LastMove || dialect.has_last_move);
}

struct Spelling {
  Value folded;
  Value unprefixed;  // Set only if the name starts with kWaifPrefix.
};

}  // namespace

struct SymbolTable::State {
  Text text;
  std::vector<Spelling> spellings;
  NameIndex names;
  NameIndex unprefixed_names;
};

SymbolTable::SymbolTable(Text text, const Dialect& dialect) : state_(std::make_unique<State>()) {
  state_->text = text;
  for (const std::string_view builtin : kBuiltinNames) {
    if (has_property(dialect, static_cast<Symbol>(state_->spellings.size()))) {
      intern(builtin);
    } else {
      state_->spellings.push_back({.folded = builtin});
    }
  }
}

SymbolTable::~SymbolTable() = default;

Symbol SymbolTable::intern(std::string_view name) {
  const Text text = state_->text;
  const std::uint32_t hash = text.hash(name);
  if (const std::optional<Symbol> known = state_->names.find(text, name, hash)) {
    return *known;
  }
  const auto symbol = static_cast<Symbol>(state_->spellings.size());
  Spelling& spelling = state_->spellings.emplace_back();
  spelling.folded = text.fold(name);
  state_->names.add(spelling.folded.view(), hash, symbol);
  if (name.starts_with(kWaifPrefix)) {
    spelling.unprefixed = spelling.folded.view().substr(1);
    const Str& rest = spelling.unprefixed.as_str();
    state_->unprefixed_names.add(rest.view(), text.hash(rest), symbol);
  }
  return symbol;
}

std::optional<Symbol> SymbolTable::find(std::string_view name) const {
  return state_->names.find(state_->text, name, state_->text.hash(name));
}

std::optional<Symbol> SymbolTable::find(const Str& name) const {
  return state_->names.find(state_->text, name.view(), state_->text.hash(name));
}

std::optional<Symbol> SymbolTable::find_prefixed(const Str& name) const {
  return state_->unprefixed_names.find(state_->text, name.view(), state_->text.hash(name));
}

const Value& SymbolTable::unprefixed(Symbol symbol) const {
  return state_->spellings[static_cast<std::size_t>(symbol)].unprefixed;
}

std::string_view SymbolTable::name(Symbol symbol) const {
  return state_->spellings[static_cast<std::size_t>(symbol)].folded.view();
}

}  // namespace mood
