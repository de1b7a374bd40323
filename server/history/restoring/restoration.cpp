#include "server/history/restoring/restoration.h"

#include <new>
#include <string>

#include "db/diagnostics/log.h"
#include "db/journal/journal.h"
#include "db/store/store.h"
#include "db/value/content.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "server/history/restoring/object_restorer.h"
#include "server/history/restoring/part_restorer.h"
#include "vm/builtins/objects/objects.h"
#include "vm/runtime/memory_guard.h"
#include "vm/vm.h"

namespace mood {

namespace {

// As DiskWatch counts a row.
constexpr Int kBytesOfRestoredRow = 64;

// Whatever has not been committed when it ends is rolled back.
class RestoreTransaction {
 public:
  RestoreTransaction(const RestoreNeeds& use, const Author* author)
      : journal_(use.world.journal()) {
    use.vm.scheduler().commit();
    journal_.authors().stand_in(author);
  }
  RestoreTransaction(const RestoreTransaction&) = delete;
  RestoreTransaction& operator=(const RestoreTransaction&) = delete;
  ~RestoreTransaction() {
    journal_.rollback();
    journal_.authors().stand_in(nullptr);
  }

 private:
  Journal& journal_;
};

// Tasks have run since the excerpt was taken, and one may have given the number to another object.
void require_same_subject(const RestoreScene& scene) {
  const Object* object = scene.world.find(scene.request.subject.object);
  const std::optional<Int> rank =
      object != nullptr ? std::optional(object->child_rank) : std::nullopt;
  if (rank != scene.excerpt.present_rank && !scene.request.options.as_new) {
    RestoreScene::refuse(to_literal(scene.request.subject.object) +
                         " was created, recycled or reparented while its past was read; try again");
  }
}

void require_valid_owner(const RestoreScene& scene) {
  if (const std::optional<ObjId> owner = scene.request.options.owner) {
    scene.permit.require(scene.permit.controls(*owner), "only a wizard may name another owner");
    if (scene.world.find(*owner) == nullptr) {
      RestoreScene::refuse(scene.request.spell("owner") + " names " + to_literal(*owner) +
                           ", which is not a valid object");
    }
  }
}

void require_disk_room(const RestoreNeeds& use, Int content_before) {
  const Journal::Growth growth = use.world.journal().growth();
  const Int bytes =
      live_content - content_before - growth.freed_content + (growth.rows * kBytesOfRestoredRow);
  if (bytes > 0 && bytes > use.vm.scheduler().status().disk_room) {
    throw RestoreRefusal(Error::Quota, "the world's file has no room for that; ask a wizard");
  }
}

// Leaves the changes in the open transaction.
void make_changes(const RestoreNeeds& use, RestoreScene& scene) {
  require_same_subject(scene);
  require_valid_owner(scene);
  std::optional<Errand> errand;
  if (!scene.permit.is_free()) {
    errand.emplace(scene.permit.who(), Refusable::LargeBlocks);
  }
  const Int content_before = live_content;
  {
    PastValues values(scene);
    if (scene.request.subject.part == Subject::Part::Whole) {
      restore_object(scene, values);
    } else {
      restore_part(scene, values);
    }
    fill_entities(scene, values);
  }
  if (errand) {
    errand->require_room_to_keep();
    require_disk_room(use, content_before);
  }
}

void log_restore(const RestoreNeeds& use, const RestoreScene& scene, bool was_wizard) {
  const RestoreRequest& request = scene.request;
  if (!scene.permit.is_free()) {
    return;  // The history has it, and a programmer could flood the log.
  }
  const bool is_wizard = use.world.is_wizard(scene.destination);
  const std::string bit = is_wizard ? "; it is WIZARDED" : "; it is DEWIZARDED";
  use.log.info("RESTORE: " + shortened(request.subject.text()) + " as of " +
               format_time(scene.excerpt.time) +
               (request.options.as_new ? ", as " + to_literal(scene.destination) : "") + ", by " +
               (request.caller ? to_literal(*request.caller) : "the operator") +
               (is_wizard != was_wizard ? bit : ""));
}

Value restore_and_report(const RestoreNeeds& use, const RestoreRequest& request,
                         const Excerpt& excerpt) {
  const Permit permit(use.world, use.vm, request);
  RestoreReport report;
  const ObjId id = request.subject.object;
  RestoreScene scene{use.world, request, excerpt, permit, &report, id};
  const bool was_player = !request.options.as_new && use.world.is_player(id);
  const bool was_wizard = !request.options.as_new && use.world.is_wizard(id);
  make_changes(use, scene);
  Value result = map_of({{"time", time_value(excerpt.time)},
                         {"when", format_time(excerpt.time)},
                         {"object", scene.destination},
                         {"dry_run", request.options.dry_run},
                         {"changes", report.changes.to_list()},
                         {"notes", report.notes.to_list()}});
  if (request.options.dry_run || report.changes.empty()) {
    return result;
  }
  const RefusalScope scope(Refusable::Nothing);
  if (was_player && use.world.find(id) == nullptr) {
    use.players.player_recycled(id);
  } else if (was_player && !use.world.is_player(id)) {
    use.players.player_demoted(id);
  }
  use.vm.scheduler().commit();
  const Milliseconds undo = use.store.end_moment();
  map_set(result, "undo", time_value(undo));
  map_set(result, "undo_when", format_time(undo));
  map_set(result, "undo_options",
          report.has_added_subject ? map_of({{"remove", 1}}) : Value::empty_map());
  log_restore(use, scene, was_wizard);
  return result;
}

}  // namespace

Raised raised_for(const RestoreRefusal& refusal, Milliseconds time) {
  Value ways = Value::list_of();
  for (const std::string_view way : refusal.ways_forward) {
    list_append(ways, way);
  }
  return {refusal.error, "as of " + format_time(time) + ": " + refusal.what(), std::move(ways)};
}

Outcome apply_restore(const RestoreNeeds& use, const RestoreRequest& request,
                      const Excerpt& excerpt, const Author* author) {
  try {
    const RestoreTransaction transaction(use, author);
    return restore_and_report(use, request, excerpt);
  } catch (const RestoreRefusal& refusal) {
    return raised_for(refusal, excerpt.time);
  } catch (const DamagedData& damage) {
    return raised_for({Error::InvArg, "the history is damaged: " + std::string(damage.what())},
                      excerpt.time);
  } catch (const std::bad_alloc&) {
    return raised_for({Error::Quota, "the server has too little memory for that"}, excerpt.time);
  }
}

}  // namespace mood
