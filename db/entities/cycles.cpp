// Finds the anonymous objects that only cycles keep alive, by trial deletion.
//
// The first pass visits every block that can be reached from an anonymous object, and subtracts the
// references that those blocks make to one another from a copy of their counts. A block with
// references left over is held from outside, for example by a task or a numbered object. The second
// pass marks those blocks, and all that they hold, as reachable. What is unmarked is garbage.
#include "db/entities/cycles.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "db/entities/entities.h"
#include "db/entities/references.h"

namespace mood {

namespace {

class Reachability {
 public:
  explicit Reachability(const std::vector<Object*>& anonymous) {
    for (const Object* object : anonymous) {
      enter(Type::Anon, *object->anon);
    }
    drain([this](const Value& held) { --enter(held.type(), held.block()).outside_references; });
    for (auto& [block, node] : nodes_) {
      if (node.outside_references > 0) {
        reach(*block);
      }
    }
    drain([this](const Value& held) { reach(held.block()); });
  }

  bool is_reachable(const Counted& block) const { return nodes_.at(&block).is_reachable; }
  std::size_t size() const { return nodes_.size(); }

 private:
  struct Node {
    std::uint32_t outside_references = 0;
    Type type = Type::Anon;
    bool is_reachable = false;
  };

  Node& enter(Type type, const Counted& block) {
    const auto [entry, is_new] = nodes_.try_emplace(&block, Node{block.refs, type});
    if (is_new) {
      pending_.emplace_back(type, &block);
    }
    return entry->second;
  }

  void reach(const Counted& block) {
    Node& node = nodes_.at(&block);
    if (!std::exchange(node.is_reachable, true)) {
      pending_.emplace_back(node.type, &block);
    }
  }

  // Calls `visit` on the values that each pending block holds, until no block is pending.
  template <typename Visit>
  void drain(Visit visit) {
    while (!pending_.empty()) {
      const auto [type, block] = pending_.back();
      pending_.pop_back();
      for_each_held(type, *block, visit);
    }
  }

  std::unordered_map<const Counted*, Node> nodes_;
  std::vector<std::pair<Type, const Counted*>> pending_;
};

}  // namespace

void collect_cycles(Entities& entities) {
  const std::vector<Object*> anonymous = entities.anonymous_objects();
  const Reachability reachability(anonymous);
  for (const Object* object : anonymous) {
    if (!reachability.is_reachable(*object->anon)) {
      entities.queue().arrivals.push_back(object->reference());
    }
  }
  entities.cycles() = {.limit = std::max(CycleSchedule::kLeastGrowth, reachability.size()),
                       .first_unexamined_id = entities.next_id()};
}

}  // namespace mood
