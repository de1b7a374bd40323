#include "vm/runtime/builtin_table.h"

#include <deque>
#include <stdexcept>
#include <unordered_map>
#include <utility>

namespace mood {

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

void BuiltinTable::keep(void* state, void (*deleter)(void*)) {
  contents_->states.emplace_back(state, deleter);
}

}  // namespace mood
