#include "db/entities/entities.h"

#include <algorithm>

#include "db/diagnostics/invariant.h"

namespace mood {

void KeptAnon::hold(std::unique_ptr<Object> held) {
  owned = std::move(held);
  object = owned.get();
  object->anon = this;
}

std::unique_ptr<Object> KeptAnon::release() {
  object = nullptr;
  return std::move(owned);
}

std::size_t FinalizationQueue::count(Type type) const {
  std::size_t total = 0;
  for (const std::vector<Value>* values : {&arrivals, &waiting, &round}) {
    total += static_cast<std::size_t>(std::count_if(
        values->begin(), values->end(), [&](const Value& value) { return value.is(type); }));
  }
  return total;
}

Entities::~Entities() {
  // Empty every entity before deleting any. That breaks every cycle, and leaves no entity referring
  // to a deleted one.
  is_closing_ = true;
  queue_ = {};
  for (const auto& [id, anon] : anons_) {
    anon->release();
  }
  for (const auto& [id, waif] : waifs_) {
    waif->properties.clear();
  }
  for (const auto& [id, anon] : anons_) {
    delete anon;
  }
  for (const auto& [id, waif] : waifs_) {
    delete waif;
  }
}

void Entities::enrol(Entity& entity, std::uint64_t id) {
  MOOD_ASSERT(!anons_.contains(id) && !waifs_.contains(id));
  entity.keeper = this;
  entity.id = id;
  next_id_ = std::max(next_id_, id + 1);
}

Value Entities::make_anon(std::uint64_t id) {
  auto* anon = new KeptAnon;
  enrol(*anon, id);
  anons_.emplace(id, anon);
  ++cycles_.made;
  return Value::adopt(Type::Anon, anon);
}

Value Entities::make_waif(std::uint64_t id, ObjId class_id) {
  auto* waif = new KeptWaif;
  enrol(*waif, id);
  waifs_.emplace(id, waif);
  waif->class_id = class_id;
  ++waifs_by_class_[class_id];
  return Value::adopt(Type::Waif, waif);
}

void Entities::free(Value entity) {
  MOOD_ASSERT(entity.block().refs == 1);
  MOOD_ASSERT(entity.is(Type::Anon) ? entity.as_anon().object == nullptr
                                    : !kept(entity.as_waif()).journaled);
  if (entity.is(Type::Anon)) {
    const std::unique_ptr<KeptAnon> anon(static_cast<KeptAnon*>(entity.detach()));
    anons_.erase(anon->id);
  } else {
    const std::unique_ptr<KeptWaif> waif(static_cast<KeptWaif*>(entity.detach()));
    leave_class(*waif);
    waifs_.erase(waif->id);
  }
}

void Entities::leave_class(const Waif& waif) {
  const auto entry = waifs_by_class_.find(waif.class_id);
  if (--entry->second == 0) {
    waifs_by_class_.erase(entry);
  }
}

void Entities::set_class(Waif& waif, ObjId class_id) {
  leave_class(waif);
  waif.class_id = class_id;
  ++waifs_by_class_[class_id];
}

void Entities::abandoned(Type type, Entity& entity) noexcept {
  if (!is_closing_) {
    entity.refs = 1;
    queue_.arrivals.push_back(Value::adopt(type, &entity));
  }
}

std::vector<Object*> Entities::anonymous_objects() const {
  std::vector<Object*> objects;
  for (const auto& [id, anon] : anons_) {
    if (anon->object != nullptr) {
      objects.push_back(anon->object);
    }
  }
  std::sort(objects.begin(), objects.end(), [](const Object* left, const Object* right) {
    return left->anon->id < right->anon->id;
  });
  return objects;
}

}  // namespace mood
