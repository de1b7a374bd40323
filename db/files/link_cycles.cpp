#include "db/files/link_cycles.h"

#include <algorithm>
#include <cstdint>

namespace mood {
namespace {

// Repeatedly removes the links that start at an object that nothing links to, as a topological sort
// does. The links that remain, sorted, are those on a loop or reachable from one.
void peel(std::vector<ObjectLink>& links, std::size_t limit) {
  std::ranges::sort(links);
  std::vector<std::uint32_t> incoming(limit);
  const auto incoming_of = [&](ObjId id) -> std::uint32_t& {
    return incoming[static_cast<std::size_t>(number(id))];
  };
  for (const auto& [from, to] : links) {
    ++incoming_of(to);
  }
  std::vector<ObjId> released;
  for (const auto& [from, to] : links) {
    if (incoming_of(from) == 0) {
      released.push_back(to);
    }
  }
  while (!released.empty()) {
    const ObjId id = released.back();
    released.pop_back();
    if (--incoming_of(id) == 0) {
      for (const auto& [from, to] : std::ranges::equal_range(links, id, {}, &ObjectLink::first)) {
        released.push_back(to);
      }
    }
  }
  std::erase_if(links, [&](const ObjectLink& link) { return incoming_of(link.first) == 0; });
}

}  // namespace

std::vector<ObjId> objects_in_cycles(std::vector<ObjectLink> links, std::size_t limit) {
  peel(links, limit);
  // Reverse the links and peel again, to remove those that only lead away from a loop.
  for (auto& [from, to] : links) {
    std::swap(from, to);
  }
  peel(links, limit);
  std::vector<ObjId> objects;
  for (const auto& [from, to] : links) {
    if (objects.empty() || objects.back() != from) {
      objects.push_back(from);
    }
  }
  return objects;
}

}  // namespace mood
