#include "db/world/quota.h"

#include "db/dialect/differences.h"
#include "db/dialect/integer_range.h"
#include "db/world/properties.h"

namespace mood {

namespace {

constexpr std::string_view kQuotaName = "ownership_quota";

bool option_asks_for_quotas(World& world) {
  const Value* options = property_value(world, kSystemObject, "server_options");
  const Value* applies = options != nullptr && options->is(Type::Obj)
                             ? property_value(world, options->as_obj(), kQuotaName)
                             : nullptr;
  return applies != nullptr && applies->is_true();
}

std::optional<Int> quota_of(World& world, ObjId owner) {
  const Value* quota = property_value(world, owner, kQuotaName);
  const bool applies = quota != nullptr && quota->is(Type::Int) &&
                       (world.dialect().has_ownership_quota || option_asks_for_quotas(world));
  return applies ? std::optional(quota->as_int()) : std::nullopt;
}

void set_quota(World& world, ObjId owner, Int quota) {
  set_property_value(world, *world.find(owner), world.symbols().intern(kQuotaName), quota);
}

}  // namespace

bool take_quota(World& world, ObjId owner) {
  const std::optional<Int> quota = quota_of(world, owner);
  if (quota && *quota > 0) {
    set_quota(world, owner, *quota - 1);
  }
  return !quota || *quota > 0;
}

void return_quota(World& world, ObjId owner) {
  const std::optional<Int> quota = quota_of(world, owner);
  if (!quota) {
    return;
  }
  // A 32-bit quota wraps round as its server's did, and a 64-bit one stops at the largest integer.
  const IntegerRange range(world.dialect());
  if (*quota == range.greatest() && range.is_narrow()) {
    set_quota(world, owner, range.least());
  } else if (*quota < IntegerRange().greatest()) {
    set_quota(world, owner, *quota + 1);
  }
}

}  // namespace mood
