#include "db/textdump/writer.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "db/diagnostics/invariant.h"
#include "db/objects/child_index.h"
#include "db/textdump/dialect_mark.h"
#include "db/textdump/format.h"
#include "db/textdump/obstacles.h"
#include "db/textdump/task_writer.h"
#include "db/value/print.h"
#include "db/world/finalization.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/verbs.h"

namespace mood::textdump {
namespace {

bool is_programmed(const Verb& verb) {
  return verb.source.is(Type::Str);
}

ObjId first_in(const Roster* roster) {
  return roster == nullptr || roster->empty() ? kNothing : roster->entries().begin()->second;
}

// The object that follows `member` in the roster, which must have it.
ObjId next_in(const Roster& roster, const Roster::Entry& member) {
  const auto next = roster.entries().upper_bound(member);
  return next == roster.entries().end() ? kNothing : next->second;
}

const Roster* children_roster(const Object& object) {
  return object.child_index ? &object.child_index->children : nullptr;
}

class DumpWriter {
 public:
  DumpWriter(World& world, const Sink& sink, const WriteOptions& options, Log& log)
      : world_(world), options_(options), log_(log), layout_(world), out_(world, layout_, sink) {}

  void write(const DumpContents& contents) {
    out_.string(std::string(kHeaderStart) + std::to_string(options_.format) +
                std::string(kHeaderEnd));
    if (options_.format < kAnonymousFormat) {
      write_objects_then_tasks(contents);
    } else {
      write_tasks_then_objects(contents);
    }
    out_.raw(dialect_mark(world_.dialect(), options_.format));
    out_.flush();
  }

 private:
  void write_objects_then_tasks(const DumpContents& contents) {
    std::size_t program_count = 0;
    for_each_dumped_object(world_, options_.format, [&](const Object& object) {
      program_count +=
          static_cast<std::size_t>(std::ranges::count_if(verbs_of(object), is_programmed));
    });
    write_count(numbered_count());
    write_count(program_count);
    write_count(0);  // Unused.
    write_players();
    write_numbered_objects();
    write_programs();
    write_tasks_and_connections(contents);
  }

  void write_tasks_then_objects(const DumpContents& contents) {
    write_players();
    write_pending();
    write_tasks_and_connections(contents);
    write_count(numbered_count());
    write_numbered_objects();
    write_anonymous_objects();
    write_count(programs_.size());
    write_programs();
  }

  void write_tasks_and_connections(const DumpContents& contents) {
    write_tasks(out_, contents.tasks, options_.format);
    warn_if_altered("a task");
    out_.count_of(contents.connections.size(), "active connections with listeners");
    for (const auto& [player, listener] : contents.connections) {
      out_.integers({number(player), number(listener)});
    }
  }

  void write_players() {
    const Value players = players_of(world_);
    write_count(players.as_list().size());
    for (const Value& player : players.as_list()) {
      out_.object(player.as_obj());
    }
  }

  void write_pending() {
    // A dump holds only the entities that something in it refers to. So those that only a cycle
    // keeps alive must be found, and listed as pending finalization.
    collect_cycles(world_);
    std::vector<Value> pending = pending_finalization(world_);
    std::erase_if(pending, [&](const Value& entity) {
      return entity.is(Type::Waif) && options_.format < kWaifsFormat;
    });
    // The queue's own order differs between a running world and the same world loaded from a store.
    std::ranges::sort(pending, {}, [](const Value& entity) {
      return std::pair(entity.type(), static_cast<const Entity&>(entity.block()).id);
    });
    out_.count_of(pending.size(), "values pending finalization");
    for (const Value& value : pending) {
      out_.write(value);
    }
  }

  // It includes the recycled numbers.
  std::size_t numbered_count() const {
    return static_cast<std::size_t>(number(world_.max_object()) + 1);
  }

  void write_numbered_objects() {
    const std::size_t count = numbered_count();
    for (std::size_t id = 0; id < count; ++id) {
      write_object(id, world_.find(ObjId{static_cast<Int>(id)}));
      report_progress("Writing objects", id + 1, count);
    }
  }

  // Anonymous objects follow the numbered ones in batches, because writing one batch may refer to
  // more of them, which make the next. A count of 0 ends them.
  void write_anonymous_objects() {
    for (std::size_t done = 0; done < out_.anonymous_objects().size();) {
      const std::size_t end = out_.anonymous_objects().size();
      write_count(end - done);
      for (; done < end; ++done) {
        write_object(numbered_count() + done, out_.anonymous_objects()[done]);
      }
    }
    write_count(0);
  }

  void write_object(std::size_t id, Object* object) {
    if (object == nullptr) {
      // LambdaMOO and Stunt write no space, and ToastStunt writes one.
      return out_.string((options_.format > kStuntFormat ? "# " : "#") + std::to_string(id) +
                         " recycled");
    }
    out_.string("#" + std::to_string(id));
    out_.string(object->name.view());
    if (options_.format < kListedLinksFormat) {
      out_.string("");  // An obsolete field, the object's "handles".
    }
    out_.integer(object->flags);
    out_.object(object->owner);
    if (options_.format < kListedLinksFormat) {
      write_chained_links(*object);
    } else {
      write_listed_links(*object);
    }
    write_verbs(id, *object);
    write_properties(*object);
    warn_if_altered(object->reference());
  }

  // See ObjectRecord for what a chain is.
  void write_chained_links(const Object& object) {
    const Object* place = world_.find(object.location);
    out_.object(object.location);
    out_.object(first_in(object.contents.get()));
    out_.object(place != nullptr ? next_in(*place->contents, {object.content_rank, object.id})
                                 : kNothing);
    const std::span<const Value> parents = parents_in(object.parents);
    MOOD_ALWAYS_ASSERT(parents.size() <= 1);
    const Object* parent = parents.empty() ? nullptr : world_.find(parents.front());
    out_.object(parent != nullptr ? parent->id : kNothing);
    out_.object(first_in(children_roster(object)));
    out_.object(parent != nullptr
                    ? next_in(parent->child_index->children, {object.child_rank, object.id})
                    : kNothing);
  }

  void write_listed_links(const Object& object) {
    out_.write(object.location);
    if (options_.format >= kLastMoveFormat) {
      out_.write(object.last_move.to_value());
    }
    write_roster(object.contents.get());
    out_.write(object.parents);
    write_roster(children_roster(object));
  }

  // Writes the roster as a list. Roster::list() would leave a copy of every roster in the world.
  void write_roster(const Roster* roster) {
    out_.integer(type_code(Type::List));
    if (roster == nullptr) {
      return write_count(0);
    }
    write_count(roster->entries().size());
    for (const auto& [rank, id] : roster->entries()) {
      out_.write(id);
    }
  }

  void write_verbs(std::size_t id, const Object& object) {
    write_count(verbs_of(object).size());
    for (std::size_t index = 0; const Verb& verb : verbs_of(object)) {
      out_.string(verb.names.view());
      out_.object(verb.owner);
      out_.integer(verb.perms | (static_cast<unsigned>(verb.direct) << kDirectShift) |
                   (static_cast<unsigned>(verb.indirect) << kIndirectShift));
      out_.integer(verb.preposition);
      if (is_programmed(verb)) {
        programs_.push_back({id, index, &object});
      }
      ++index;
    }
  }

  void write_properties(const Object& object) {
    write_count(definitions_of(object).size());
    for (const PropertyDefinition& definition : definitions_of(object)) {
      out_.string(definition.name.view());
    }
    const std::vector<SlotView> slots = layout_.slot_views(object);
    write_count(slots.size());
    for (const SlotView& slot : slots) {
      if (slot.value != nullptr) {
        out_.write(*slot.value);
      } else {
        out_.write(Value::clear());
      }
      out_.object(slot.owner);
      out_.integer(slot.perms);
    }
  }

  void write_programs() {
    for (std::size_t done = 0; const auto& [id, index, definer] : programs_) {
      const Verb& verb = verbs_of(*definer)[index];
      out_.string("#" + std::to_string(id) + ":" + std::to_string(index));
      out_.program(options_.code_of ? options_.code_of(*definer, verb)
                                    : std::string(verb.source.view()));
      warn_if_altered(definer->reference());
      report_progress("Writing verbs", ++done, programs_.size());
    }
  }

  void write_count(std::size_t count) { out_.integer(static_cast<Int>(count)); }

  void warn_if_altered(const Value& holder) {
    if (out_.take_altered()) {
      log_.warning(to_display(holder) +
                   " holds a string with a newline or a NUL, which a textdump has as ~0A or ~00");
    }
  }

  void report_progress(std::string_view stage, std::size_t done, std::size_t total) const {
    if (options_.progress && (done % kDumpProgressInterval == 0 || done == total)) {
      options_.progress(stage, done, total);
    }
  }

  struct ProgramPlace {
    std::size_t id = 0;
    std::size_t index = 0;
    const Object* definer = nullptr;
  };

  World& world_;
  const WriteOptions& options_;
  Log& log_;
  DenseLayout layout_;
  ValueWriter out_;
  std::vector<ProgramPlace> programs_;
};

}  // namespace

void write_dump(const DumpContents& contents, const Sink& sink, const WriteOptions& options,
                Log& log) {
  DumpWriter(contents.world, sink, options, log).write(contents);
}

}  // namespace mood::textdump
