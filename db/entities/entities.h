// Owns a world's waifs and anonymous objects, and notes which of them nothing refers to.
#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "db/objects/object.h"
#include "db/value/entity.h"

namespace mood {

struct KeptAnon : Anon {
  void hold(std::unique_ptr<Object> held);
  std::unique_ptr<Object> release();

  std::unique_ptr<Object> owned;
};

struct KeptWaif : Waif {
  bool finalized = false;
  bool journaled = false;
};

// For an entity that has a keeper.
inline KeptAnon& kept(Anon& anon) {
  return static_cast<KeptAnon&>(anon);
}

inline KeptWaif& kept(Waif& waif) {
  return static_cast<KeptWaif&>(waif);
}

struct FinalizationQueue {
  std::size_t count(Type type) const;

  std::vector<Value> arrivals;  // Not yet looked at.
  std::vector<Value> waiting;   // They have a verb to run in the next round.
  std::vector<Value> round;     // The last goes first.
  bool is_in_round = false;
};

struct CycleSchedule {
  static constexpr std::size_t kLeastGrowth = 2000;

  bool is_requested = false;
  // How many anonymous objects have been made since the last collection, and how many make the
  // next one due. The limit grows with the work, so that collecting costs O(1) an object.
  std::size_t made = 0;
  std::size_t limit = kLeastGrowth;
  std::uint64_t first_unexamined_id = 0;
};

// An entity is freed only between transactions, so the journal needs no references to them.
class Entities : public Keeper {
 public:
  Entities() = default;
  Entities(const Entities&) = delete;
  Entities& operator=(const Entities&) = delete;
  ~Entities() override;

  // The id is not in use. The anonymous object is invalid until it holds an Object.
  Value make_anon(std::uint64_t id);
  Value make_waif(std::uint64_t id, ObjId class_id = kNothing);
  std::uint64_t next_id() const { return next_id_; }
  // Takes the last reference to a waif or to an invalid anonymous object.
  void free(Value entity);

  const std::unordered_map<std::uint64_t, KeptAnon*>& anons() const { return anons_; }
  const std::unordered_map<std::uint64_t, KeptWaif*>& waifs() const { return waifs_; }

  // The valid ones, in order of id.
  std::vector<Object*> anonymous_objects() const;
  void set_class(Waif& waif, ObjId class_id);
  // Only classes that have waifs.
  const std::unordered_map<ObjId, std::size_t>& waifs_by_class() const { return waifs_by_class_; }

  FinalizationQueue& queue() { return queue_; }
  CycleSchedule& cycles() { return cycles_; }

  void abandoned(Type type, Entity& entity) noexcept override;

 private:
  void enrol(Entity& entity, std::uint64_t id);
  void leave_class(const Waif& waif);

  std::uint64_t next_id_ = 1;
  std::unordered_map<std::uint64_t, KeptAnon*> anons_;
  std::unordered_map<std::uint64_t, KeptWaif*> waifs_;
  std::unordered_map<ObjId, std::size_t> waifs_by_class_;
  FinalizationQueue queue_;
  CycleSchedule cycles_;
  bool is_closing_ = false;
};

}  // namespace mood
