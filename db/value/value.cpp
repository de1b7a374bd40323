#include "db/value/value.h"

#include <cstdlib>
#include <cstring>

#include "db/value/content.h"
#include "db/value/entity.h"
#include "db/value/map.h"
#include "db/value/nodes.h"
#include "db/value/str.h"

namespace mood {
namespace {

// A stack of blocks that are waiting to be freed. Each block's link to the next overwrites its
// reference count and weight, which it has no more use for, so the stack allocates nothing.
template <typename Block>
class DeadBlocks {
 public:
  bool empty() const { return top_ == nullptr; }

  void push(Counted* block) {
    static_assert(sizeof(Counted) >= sizeof(void*));
    std::memcpy(static_cast<void*>(block), static_cast<const void*>(&top_), sizeof(void*));
    top_ = block;
  }

  Block* pop() {
    Counted* block = top_;
    std::memcpy(static_cast<void*>(&top_), static_cast<const void*>(block), sizeof(void*));
    return static_cast<Block*>(block);
  }

 private:
  Counted* top_ = nullptr;
};

// Frees a block and all that only it refers to. Nested blocks wait on stacks, in place of
// recursion.
class Reaper {
 public:
  void take(Type type, Counted* block) {
    if (type == Type::Str) {
      free_string(static_cast<Str*>(block));
    } else if (type == Type::List) {
      lists_.push(block);
    } else if (type == Type::Map) {
      maps_.push(block);
    } else {
      take_entity(type, static_cast<Entity&>(*block));
    }
  }

  void finish() {
    while (true) {
      if (!lists_.empty()) {
        free_list(lists_.pop());
      } else if (!maps_.empty()) {
        free_map(maps_.pop());
      } else if (!waifs_.empty()) {
        free_waif(waifs_.pop());
      } else {
        return;
      }
    }
  }

 private:
  void take_entity(Type type, Entity& entity) {
    if (entity.keeper != nullptr) {
      entity.keeper->abandoned(type, entity);
    } else if (type == Type::Waif) {
      waifs_.push(&entity);
    } else {
      delete static_cast<Anon*>(&entity);
    }
  }

  void release(const Value& value) {
    if (value.is_counted() && --value.block().refs == 0) {
      take(value.type(), const_cast<Counted*>(&value.block()));
    }
  }

  void free_list(List* list) {
    for (const Value& item : *list) {
      release(item);
    }
    live_content -= kItemContent * list->count;
    list->tree = {};
    std::free(list);
  }

  void free_map(Map* map) {
    for (const MapEntry& entry : map->unordered_entries()) {
      release(entry.key);
      release(entry.value);
    }
    live_content -= kEntryContent * static_cast<Int>(map->size());
    map->tree = {};
    std::free(map);
  }

  void free_waif(Waif* waif) {
    for (WaifProperty& property : waif->properties) {
      release(property.value);
      property.value.detach();
    }
    delete waif;
  }

  DeadBlocks<List> lists_;
  DeadBlocks<Map> maps_;
  DeadBlocks<Waif> waifs_;
};

}  // namespace

void destroy(Type type, Counted* block) noexcept {
  if (type == Type::Str) {
    free_string(static_cast<Str*>(block));
    return;
  }
  Reaper reaper;
  reaper.take(type, block);
  reaper.finish();
}

}  // namespace mood
