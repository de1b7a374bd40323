// What the asker may see of the past and do to the world, judged as the world is at present.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "db/objects/object.h"
#include "server/history/restoring/excerpt.h"

namespace mood {

class Vm;
class World;

// The operator and wizards are *free*, and may do anything. Anyone else may do only what ordinary
// builtins and assignments would let them. A wizard's verb that acts on behalf of a player is held
// to that player's permissions too. But it takes the place of the wrappers of protected builtins,
// so their protection does not apply. The functions that return nothing throw RestoreRefusal.
class Permit {
 public:
  Permit(World& world, Vm& vm, const RestoreRequest& request);

  bool is_free() const { return is_free_; }
  ObjId who() const { return who_; }

  bool controls(ObjId owner) const { return is_free_ || owner == who_; }
  // For a property or a verb, whose bits for reading and writing are the same.
  bool may_read(ObjId owner, std::uint8_t perms) const;
  bool may_write(ObjId owner, std::uint8_t perms) const;
  bool allows(const Object& object, ObjectFlag flag) const;
  bool may_call(std::string_view builtin) const;
  bool may_use(Symbol builtin_property) const;
  bool may_reuse_any_number() const { return is_free_ || is_vouched_for_; }
  // Whether they were there at the excerpt's moment, and are not a later user of their number.
  bool was_there(const Excerpt& excerpt) const;
  bool owned_then(const Excerpt& excerpt) const;

  void require(bool is_allowed, const std::string& reason) const;
  void require_call(std::string_view builtin) const;
  // Takes one from their quota, unless they are free.
  void spend_quota() const;
  // Call it now and then. It refuses once one who is not free has held up the world for long.
  void check_time() const;

 private:
  World& world_;
  Vm& vm_;
  ObjId who_;
  bool is_free_;
  bool is_vouched_for_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

}  // namespace mood
