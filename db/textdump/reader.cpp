#include "db/textdump/reader.h"

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <unordered_set>
#include <utility>

#include "db/files/input_file.h"
#include "db/loading/world_builder.h"
#include "db/loading/world_reader.h"
#include "db/textdump/object_reader.h"
#include "db/textdump/task_reader.h"
#include "db/textdump/validation.h"
#include "db/value/characters.h"
#include "db/value/print.h"

namespace mood::textdump {
namespace {

constexpr int kConnectionsFormat = 4;  // From here on, every server lists its connections.

int read_format(LineReader& lines) {
  if (lines.at_end()) {
    lines.fail("the file is empty");
  }
  std::string_view first = lines.peek();
  if (take_integer(first) && first.empty()) {
    return 0;  // The oldest dumps have no header.
  }
  const std::string_view header = lines.line();
  std::string_view rest =
      header.starts_with(kHeaderStart) ? header.substr(kHeaderStart.size()) : "";
  const std::optional<Int> format = take_integer(rest);
  if (!format || !rest.starts_with(kHeaderEnd)) {
    lines.fail("this is not a LambdaMOO or ToastStunt database: it starts with " +
               quote_excerpt(header));
  }
  if (*format < 0 || *format > kCurrentFormat) {
    lines.fail("format " + std::to_string(*format) + " is unknown; mood reads formats up to " +
               std::to_string(kCurrentFormat));
  }
  return static_cast<int>(*format);
}

// The objects in a list, in order and without repeats.
std::vector<ObjId> ids_in(const Value& list) {
  std::vector<ObjId> ids;
  ids.reserve(list.as_list().size());
  std::unordered_set<ObjId> seen;
  for (const Value& item : list.as_list()) {
    if (seen.insert(item.as_obj()).second) {
      ids.push_back(item.as_obj());
    }
  }
  return ids;
}

ObjectHead head_in(const ObjectRecord& record) {
  return {.name = record.name,
          .flags = record.flags,
          .owner = record.owner,
          .parents = record.parents,
          .last_move = record.last_move};
}

class DumpReader {
 public:
  DumpReader(LineReader& lines, Dump& dump, const ReadOptions& options, Log& log)
      : lines_(lines),
        dump_(dump),
        options_(options),
        log_(log),
        builder_(*dump.world),
        values_(lines, builder_, dump.world->text(), options.waif_type, log) {}

  void read() {
    if (dump_.format < kAnonymousFormat) {
      read_objects_then_tasks();
    } else {
      read_tasks_then_objects();
    }
    if (!lines_.at_end()) {
      lines_.fail("expected the end of the dump, found " + quote_excerpt(lines_.line()));
    }
    build();
  }

 private:
  void read_objects_then_tasks() {
    const std::size_t object_count = lines_.count();
    const std::size_t program_count = lines_.count();
    lines_.integer();  // Unused.
    read_players();
    read_objects(object_count);
    validate_hierarchies(records_, dump_.format, lines_.name(), log_);
    read_programs(program_count);
    dump_.tasks = read_tasks(lines_, values_, dump_.format);
    // Old servers wrote no list of connections, and core databases are often passed on without one,
    // so it may be missing. But only that list shows that the last task was not cut short, so it is
    // required if there are tasks and the format always has it.
    if (!lines_.at_end() || (dump_.format >= kConnectionsFormat && !dump_.tasks.empty())) {
      read_connections();
    }
  }

  void read_tasks_then_objects() {
    read_players();
    for (std::size_t left = lines_.count_of("values pending finalization"); left > 0; --left) {
      Value pending = values_.read();
      if (pending.is(Type::Waif) || (pending.is(Type::Anon) && pending.as_anon().id != 0)) {
        builder_.queue_finalization(std::move(pending));
      }
    }
    dump_.tasks = read_tasks(lines_, values_, dump_.format);
    read_connections();
    read_objects(lines_.count());
    read_anonymous_objects();
    validate_hierarchies(records_, dump_.format, lines_.name(), log_);
    read_programs(lines_.count());
  }

  void read_players() {
    for (std::size_t left = lines_.count(); left > 0; --left) {
      players_.push_back(lines_.object());
    }
  }

  void read_connections() {
    const bool has_listeners = lines_.peek().ends_with("listeners");
    std::size_t left =
        lines_.count_of(has_listeners ? "active connections with listeners" : "active connections");
    for (; left > 0; --left) {
      std::array<Int, 2> pair{0, number(kSystemObject)};
      lines_.integers(pair, has_listeners ? 2 : 1);
      dump_.connections.push_back({ObjId{pair[0]}, ObjId{pair[1]}});
    }
  }

  void read_objects(std::size_t count) {
    while (records_.size() < count) {
      const ObjId id{static_cast<Int>(records_.size())};
      records_.push_back(read_object(lines_, values_, dump_.format, id));
      report_progress("Reading objects", records_.size(), count);
    }
  }

  // Anonymous objects come in batches, each holding those first referred to by the batch before it.
  // A count of 0 ends them.
  void read_anonymous_objects() {
    while (std::size_t left = lines_.count()) {
      for (; left > 0; --left) {
        std::unique_ptr<ObjectRecord> record =
            read_object(lines_, values_, dump_.format, std::nullopt);
        if (!record) {
          continue;
        }
        const ObjId id = record->id;
        if (std::cmp_less(number(id), records_.size()) || anonymous_.contains(id)) {
          throw FileError(lines_.name(), record->line,
                          "the number " + to_literal(id) + " is used twice");
        }
        anonymous_[id] = std::move(record);
      }
    }
  }

  void read_programs(std::size_t count) {
    for (std::size_t done = 1; done <= count; ++done) {
      const std::string_view heading = lines_.line();
      const std::size_t colon = heading.find(':');
      if (!heading.starts_with('#') || colon == std::string_view::npos) {
        lines_.fail_expecting("a verb program's `#OBJECT:INDEX'", heading);
      }
      const ObjId id{lines_.integer_in(heading.substr(1, colon - 1))};
      const auto index = static_cast<std::size_t>(lines_.integer_in(heading.substr(colon + 1)));
      ObjectRecord* record =
          anonymous_.contains(id) ? anonymous_[id].get() : find_record(records_, id);
      if (record == nullptr || index >= record->verbs.size()) {
        lines_.fail("the program " + std::string(heading) + " is for a verb that does not exist");
      }
      Verb& verb = record->verbs[index];
      const std::size_t line = lines_.line_number() + 1;
      const VerbProgram program{lines_.program(), id,   verb.names.view(),
                                lines_.name(),    line, dump_.world->text(),
                                dump_.format};
      verb.source = options_.admit_program ? options_.admit_program(program) : Value(program.code);
      report_progress("Reading verbs", done, count);
    }
  }

  void build() {
    builder_.set_max_object(ObjId{static_cast<Int>(records_.size()) - 1});
    order_players();
    add_anonymous_objects();
    std::vector<std::pair<ObjId, std::size_t>> accented;
    for (std::unique_ptr<ObjectRecord>& record : records_) {
      if (!record) {
        continue;
      }
      if (options_.mode == StringMode::Utf8 && may_merge_properties(*record)) {
        accented.emplace_back(record->id, record->line);
      }
      add_object(*record);
      record.reset();
    }
    builder_.finish();
    refuse_merged_properties(accented);
  }

  void add_object(ObjectRecord& record) {
    ObjectHead head = head_in(record);
    head.location = record.location.as_obj();
    Object& object = builder_.add_object(record.id, std::move(head));
    add_members(object, record);
    if (!record.children.as_list().empty()) {
      builder_.order_children(object, ids_in(record.children));
    }
    if (!record.contents.as_list().empty()) {
      builder_.order_contents(object, ids_in(record.contents));
    }
  }

  void add_anonymous_objects() {
    for (const auto& [id, record] : anonymous_) {
      if (fits_its_parents(*record, records_)) {
        add_members(builder_.add_anonymous(anonymous_id(number(id)), head_in(*record)), *record);
      } else {
        log_.warning(locate(lines_.name(), record->line) +
                     ": this anonymous object no longer fits its parents, and is now invalid");
      }
    }
  }

  void add_members(Object& object, ObjectRecord& record) {
    for (Verb& verb : record.verbs) {
      builder_.add_verb(object, std::move(verb));
    }
    std::vector<Symbol> defined;
    for (Value& name : record.property_names) {
      defined.push_back(dump_.world->symbols().intern(name.view()));
      if (is_builtin_property(defined.back())) {
        log_.warning("DB_WARNING: Property " + to_literal(record.id) + "." +
                     std::string(name.view()) + " has a reserved name");
      }
      builder_.define_property(object, std::move(name));
    }
    refuse_repeats(defined, record.id, record.line);
    builder_.set_dense_slots(object, std::move(record.slots));
  }

  // The flags decide who is a player, and the dump's list only gives the order.
  void order_players() {
    std::vector<ObjId> ordered;
    std::unordered_set<ObjId> seen;
    for (const ObjId id : players_) {
      const ObjectRecord* record = find_record(records_, id);
      if (record == nullptr || (record->flags & kPlayerFlag) == 0) {
        log_.warning("VALIDATE: " + to_literal(id) +
                     " is listed as a player but is none ... removed.");
      } else if (seen.insert(id).second) {
        ordered.push_back(id);
      }
    }
    for (const auto& record : records_) {
      if (record && (record->flags & kPlayerFlag) != 0 && !seen.contains(record->id)) {
        log_.warning("VALIDATE: " + to_literal(record->id) +
                     " is a player but is not listed ... added.");
        ordered.push_back(record->id);
      }
    }
    builder_.order_players(std::move(ordered));
  }

  // Whether refuse_merged_properties() must look at this object: it has several parents, or defines
  // a name that is not ASCII.
  static bool may_merge_properties(const ObjectRecord& record) {
    return parents_in(record.parents).size() > 1 ||
           !std::ranges::all_of(record.property_names,
                                [](const Value& name) { return ascii::covers(name.view()); });
  }

  // Names that were distinct as bytes can be one name when case is folded by code point.
  void refuse_merged_properties(const std::vector<std::pair<ObjId, std::size_t>>& suspects) const {
    World& world = *dump_.world;
    DenseLayout layout(world);
    for (const auto& [id, line] : suspects) {
      refuse_repeats(layout.symbols(*world.find(id)), id, line);
    }
  }

  void refuse_repeats(const std::vector<Symbol>& symbols, ObjId id, std::size_t line) const {
    std::unordered_set<Symbol> seen;
    for (const Symbol symbol : symbols) {
      const std::string_view name = dump_.world->symbols().name(symbol);
      if (!seen.insert(symbol).second && !ascii::covers(name)) {
        throw FileError(lines_.name(), line,
                        "the property " + to_literal(id) + "." + std::string(name) +
                            " is ambiguous: two names differ only in case");
      }
    }
  }

  void report_progress(std::string_view stage, std::size_t done, std::size_t total) const {
    if (options_.progress && (done % kDumpProgressInterval == 0 || done == total)) {
      options_.progress(stage, done, total);
    }
  }

  LineReader& lines_;
  Dump& dump_;
  const ReadOptions& options_;
  Log& log_;
  WorldBuilder builder_;
  ValueReader values_;
  std::vector<ObjId> players_;
  ObjectRecords records_;
  std::map<ObjId, std::unique_ptr<ObjectRecord>> anonymous_;
};

}  // namespace

Dump read_dump(std::string_view text, std::string_view name, const ReadOptions& options, Log& log) {
  LineReader lines(text, name);
  Dump dump{read_format(lines), std::make_unique<World>(options.mode)};
  try {
    DumpReader(lines, dump, options, log).read();
  } catch (const InconsistentWorld& damage) {
    throw FileError(name, damage.what());
  }
  return dump;
}

}  // namespace mood::textdump
