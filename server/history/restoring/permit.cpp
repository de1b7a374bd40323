#include "server/history/restoring/permit.h"

#include "db/store/rows/columns.h"
#include "db/value/print.h"
#include "db/world/quota.h"
#include "db/world/world.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"
#include "vm/vm.h"

namespace mood {

namespace {

// As long as a typed command may run by default.
constexpr std::chrono::seconds kLongestRestore{5};

static_assert(int{kPropertyRead} == int{kVerbRead} && int{kPropertyWrite} == int{kVerbWrite});

}  // namespace

Permit::Permit(World& world, Vm& vm, const RestoreRequest& request)
    : world_(world),
      vm_(vm),
      who_(request.on_behalf_of.value_or(request.caller.value_or(kNothing))),
      is_free_(request.is_operators() || world.is_wizard(who_)),
      is_vouched_for_(request.on_behalf_of.has_value()) {
  if (is_vouched_for_ && !world.is_wizard(request.caller.value_or(kNothing))) {
    throw RestoreRefusal(Error::Perm, "only a wizard may give " + request.spell("as"));
  }
  require(world.find(who_) != nullptr, to_literal(who_) + " is not a valid object");
}

bool Permit::may_read(ObjId owner, std::uint8_t perms) const {
  return controls(owner) || (perms & kPropertyRead) != 0;
}

bool Permit::may_write(ObjId owner, std::uint8_t perms) const {
  return controls(owner) || (perms & kPropertyWrite) != 0;
}

bool Permit::allows(const Object& object, ObjectFlag flag) const {
  return controls(object.owner) || object.has(flag);
}

bool Permit::may_call(std::string_view builtin) const {
  if (is_free_ || is_vouched_for_) {
    return true;
  }
  const Builtin* found = vm_.builtins().find(builtin);
  return found != nullptr && !found->is_protected;
}

bool Permit::may_use(Symbol builtin_property) const {
  return is_free_ || !vm_.options().limits().protects(builtin_property);
}

bool Permit::was_there(const Excerpt& excerpt) const {
  return is_free_ || excerpt.fate_of(who_) == Fate::Same || excerpt.fate_of(who_) == Fate::Stripped;
}

bool Permit::owned_then(const Excerpt& excerpt) const {
  return is_free_ || (excerpt.object && was_there(excerpt) &&
                      excerpt.object->head.row[kHeadOwner].object() == who_);
}

void Permit::require(bool is_allowed, const std::string& reason) const {
  if (!is_free_ && !is_allowed) {
    throw RestoreRefusal(Error::Perm, reason);
  }
}

void Permit::require_call(std::string_view builtin) const {
  require(may_call(builtin), "that would take " + std::string(builtin) +
                                 "(), which this world protects; ask a wizard");
}

void Permit::spend_quota() const {
  if (!is_free_ && !take_quota(world_, who_)) {
    throw RestoreRefusal(Error::Quota, "your quota of objects is used up");
  }
}

void Permit::check_time() const {
  if (!is_free_ && std::chrono::steady_clock::now() - began_ > kLongestRestore) {
    throw RestoreRefusal(Error::Quota,
                         "that takes too long; restore one part at a time, or ask a wizard");
  }
}

}  // namespace mood
