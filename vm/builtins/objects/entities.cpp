// The builtins of waifs, and of the collector of anonymous objects.
#include "db/world/statistics.h"

#include <algorithm>

#include "db/world/finalization.h"
#include "db/world/waifs.h"
#include "vm/builtins/objects/families.h"
#include "vm/runtime/fiber.h"

namespace mood {

namespace {

Result make_waif(Call& call) {
  const Object* waif_class = call.world().find(call.frame().self);
  if (waif_class == nullptr || waif_class->anon != nullptr) {
    return waif_class == nullptr ? Error::InvInd : Error::InvArg;
  }
  return new_waif(call.world(), waif_class->id, call.programmer());
}

Result waif_stats(Call& call) {
  const WaifStatistics waifs = waif_statistics(call.world());
  Value stats = map_of({{"total", waifs.total}, {"pending_recycle", waifs.awaiting_finalization}});
  for (const auto& [class_id, count] : waifs.by_class) {
    map_exchange(stats, class_id, count, call.text());
  }
  return stats;
}

Result run_gc(Call& call) {
  request_cycle_collection(call.world());
  return {};
}

// The keys are the colours that ToastStunt's collector gives to objects. Only "purple" means
// anything here: it counts the anonymous objects that may be in a cycle and have not been examined.
Result gc_stats(Call& call) {
  Value stats = map_of({{"purple", count_unexamined_anonymous(call.world())}});
  for (const std::string_view colour : {"black", "gray", "green", "pink", "white", "yellow"}) {
    map_set(stats, colour, 0);
  }
  return stats;
}

}  // namespace

void add_entity_builtins(BuiltinTable& table) {
  table.add<make_waif>("new_waif()", "Makes a waif whose class is `this`.");
  table.add<waif_stats>("waif_stats()",
                        "Counts waifs: in all, by class, and those that await recycling.");
  table.add<run_gc>("run_gc()", "Looks for cycles of anonymous objects once the task lets go.")
      .wizard_only();
  table
      .add<gc_stats>("gc_stats()",
                     "Gives, as \"purple\", how many anonymous objects the collector has not seen.")
      .wizard_only();
}

}  // namespace mood
