#include "vm/runtime/builtin_table.h"

#include <algorithm>
#include <deque>
#include <stdexcept>
#include <unordered_map>
#include <utility>

namespace mood {
namespace {

// Gives the signature of the calls that both accept. Its types are kept in `types`.
BuiltinSignature common_signature(const BuiltinSignature& declared, const BuiltinSignature& older,
                                  std::vector<ParameterType>& types) {
  const std::size_t longest = std::max(declared.types.size(), older.types.size());
  const auto takes = [](const BuiltinSignature& signature, std::size_t index) {
    return signature.has_rest || index < signature.types.size();
  };
  for (std::size_t index = 0; index < longest && takes(declared, index) && takes(older, index);
       ++index) {
    const ParameterType type = declared.type_at(index);
    const ParameterType older_type = older.type_at(index);
    const bool is_narrowed =
        type == kAnyType || (type == kNumberType && older_type == binding::code(Type::Int));
    MOOD_ASSERT(is_narrowed || older_type == type || older_type == kAnyType);
    types.push_back(is_narrowed ? older_type : type);
  }
  return {.types = types,
          .required = std::max(declared.required, older.required),
          .has_rest = declared.has_rest && older.has_rest};
}

}  // namespace

// The entry is wrapped, so that calls of the other builtins pay nothing for this.
Builtin& Builtin::frees_memory() {
  freeing_entry = std::exchange(entry, [](void* its_state, Call& call) {
    call.note_freeing();
    return call.builtin().freeing_entry(its_state, call);
  });
  return *this;
}

struct BuiltinTable::Contents {
  std::deque<Builtin> builtins;
  std::vector<Builtin*> in_order;
  std::deque<std::vector<ParameterType>> fitted_types;
  std::unordered_map<std::string_view, const Builtin*> by_name;
  std::vector<std::unique_ptr<void, void (*)(void*)>> states;
  std::string_view family;
  bool is_pure_family = false;
};

BuiltinTable::BuiltinTable(const Dialect& dialect)
    : contents_(std::make_unique<Contents>()), dialect_(dialect) {}

BuiltinTable::~BuiltinTable() {
  // States are destroyed last first, since a later family's state may refer to an earlier one's.
  while (!contents_->states.empty()) {
    contents_->states.pop_back();
  }
}

void BuiltinTable::begin_family(std::string_view title) {
  contents_->family = title;
  contents_->is_pure_family = false;
}

void BuiltinTable::begin_pure_family(std::string_view title) {
  contents_->family = title;
  contents_->is_pure_family = true;
}

const Builtin* BuiltinTable::find(std::string_view name) const {
  auto found = contents_->by_name.find(name);
  // Folding copies the name, which can be any string that a program holds.
  constexpr std::size_t kLongestName = 256;
  if (found == contents_->by_name.end() && name.size() <= kLongestName) {
    found = contents_->by_name.find(Text().fold(name));
  }
  return found != contents_->by_name.end() ? found->second : nullptr;
}

std::span<Builtin* const> BuiltinTable::all() const {
  return contents_->in_order;
}

Builtin& BuiltinTable::declare(std::string_view usage, std::string_view help, Builtin::Entry entry,
                               const void* state) {
  Builtin& builtin =
      contents_->builtins.emplace_back(Builtin{.entry = entry,
                                               .state = const_cast<void*>(state),
                                               .name = usage.substr(0, usage.find('(')),
                                               .usage = usage,
                                               .help = help,
                                               .family = contents_->family});
  if (!contents_->by_name.emplace(builtin.name, &builtin).second) {
    throw std::logic_error("two builtins are named " + std::string(builtin.name));
  }
  contents_->in_order.push_back(&builtin);
  return contents_->is_pure_family ? builtin.changes_nothing() : builtin;
}

Builtin& BuiltinTable::fit_to_dialect(Builtin& builtin) {
  builtin.usual = builtin.declared();
  builtin.older = older_signature(dialect_, builtin.name);
  if (builtin.older) {
    builtin.usual = common_signature(builtin.declared(), *builtin.older,
                                     contents_->fitted_types.emplace_back());
  }
  return builtin;
}

void BuiltinTable::keep(void* state, void (*deleter)(void*)) {
  contents_->states.emplace_back(state, deleter);
}

}  // namespace mood
