// Owns a world's waifs and anonymous objects, and notes which of them nothing refers to.
//
// An *entity* is a waif or an anonymous object. It has no object number, and lives only for as long
// as some value refers to it. Each has an *id*, unique in its world, by which the store knows it.
// An entity is *kept* if a world's Entities is its keeper (see db/value/entity.h), and its block is
// then a KeptAnon or a KeptWaif.
//
// An entity is *abandoned* when its last reference goes. It cannot be freed on the spot, because it
// may have a `recycle` verb to run and the open transaction may yet be rolled back. So it joins the
// FinalizationQueue, which takes a new reference to it. *Finalization* is running that verb, at
// most once, and then disposing of the entity; db/world/finalization.h does it between tasks. An
// anonymous object that has been recycled is *invalid*: its Object is gone, but its block stays
// while values refer to it.
//
// Reference counts never reach zero in a cycle, so cycles.h searches now and then for anonymous
// objects that only cycles keep alive. It follows references with the help of references.h.
#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "db/objects/object.h"
#include "db/value/entity.h"

namespace mood {

// An anonymous object's block, which owns the Object. hold() makes the anonymous object valid, and
// release() makes it invalid.
struct KeptAnon : Anon {
  void hold(std::unique_ptr<Object> held);
  std::unique_ptr<Object> release();

  std::unique_ptr<Object> owned;
};

struct KeptWaif : Waif {
  bool finalized = false;  // Its `recycle` verb has been started, or must never be.
  bool journaled = false;  // The open transaction has saved its old state in the undo log.
};

// Call these only on an entity that has a keeper.
inline KeptAnon& kept(Anon& anon) {
  return static_cast<KeptAnon&>(anon);
}

inline KeptWaif& kept(Waif& waif) {
  return static_cast<KeptWaif&>(waif);
}

// The entities that await finalization. Their verbs run in rounds, and an entity that is abandoned
// during one round waits for the next.
struct FinalizationQueue {
  std::size_t count(Type type) const;

  std::vector<Value> arrivals;  // Not yet checked for a `recycle` verb.
  std::vector<Value> waiting;   // They have a verb to run in the next round.
  std::vector<Value> round;     // What is left of the current round, taken from the back.
  bool is_in_round = false;     // A round has begun, and its end has not yet been reported.
};

// Decides when the next search for cycles is due.
struct CycleSchedule {
  static constexpr std::size_t kLeastGrowth = 2000;

  bool is_requested = false;
  // `made` counts the anonymous objects made since the last collection, and the next is due when it
  // passes `limit`. The limit is the number of blocks that the last collection visited, and at
  // least kLeastGrowth, so that collecting costs O(1) for each object made.
  std::size_t made = 0;
  std::size_t limit = kLeastGrowth;
  std::uint64_t first_unexamined_id = 0;  // Ids from here up are newer than that collection.
};

// An entity is freed only between transactions, so the undo log can point to one without holding a
// counted reference.
class Entities : public Keeper {
 public:
  Entities() = default;
  Entities(const Entities&) = delete;
  Entities& operator=(const Entities&) = delete;
  ~Entities() override;

  // The id must not be in use. A new anonymous object is invalid until KeptAnon::hold() gives it an
  // Object.
  Value make_anon(std::uint64_t id);
  Value make_waif(std::uint64_t id, ObjId class_id = kNothing);
  std::uint64_t next_id() const { return next_id_; }
  // Frees a waif or an invalid anonymous object. `entity` must be the last reference to it.
  void free(Value entity);

  const std::unordered_map<std::uint64_t, KeptAnon*>& anons() const { return anons_; }
  const std::unordered_map<std::uint64_t, KeptWaif*>& waifs() const { return waifs_; }

  // The valid anonymous objects, in order of id.
  std::vector<Object*> anonymous_objects() const;
  void set_class(Waif& waif, ObjId class_id);
  // How many waifs each class has. A class with none is left out.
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
  bool is_closing_ = false;  // The destructor is running, so abandoned() queues nothing.
};

}  // namespace mood
