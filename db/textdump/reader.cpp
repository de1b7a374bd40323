#include "db/textdump/reader.h"

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "db/files/input_file.h"
#include "db/loading/world_builder.h"
#include "db/textdump/dialect_mark.h"
#include "db/textdump/object_reader.h"
#include "db/textdump/property_repairs.h"
#include "db/textdump/task_reader.h"
#include "db/textdump/validation.h"
#include "db/value/characters.h"
#include "db/value/print.h"
#include "db/world/hierarchy.h"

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
  if (!format || !(rest.empty() || rest.starts_with(kHeaderEnd))) {
    lines.fail("this is not a LambdaMOO or ToastStunt database: it starts with " +
               quote_excerpt(header));
  }
  if (*format < 0 || *format > kCurrentFormat) {
    lines.fail("format " + std::to_string(*format) + " is unknown; mood reads formats up to " +
               std::to_string(kCurrentFormat));
  }
  if (rest.empty()) {
    lines.doubt("the first line lacks its closing stars, and is read as if it had them");
  }
  lines.skip_empty_lines();
  return static_cast<int>(*format);
}

const Dialect& dialect_of(const MarkedText& text, int format, std::string_view file) {
  const Dialect* dialect = text.has_mark ? find_dialect(text.name) : &dialect_of_format(format);
  if (dialect == nullptr) {
    throw FileError(file, static_cast<std::size_t>(std::ranges::count(text.rest, '\n')) + 1,
                    "the dialect " + quote_excerpt(text.name) + " is not " + dialect_names() +
                        "; --dialect chooses one");
  }
  return *dialect;
}

std::vector<ObjId> ids_in(const Value& list) {
  std::vector<ObjId> ids;
  ids.reserve(list.as_list().size());
  for (const Value& item : list.as_list()) {
    ids.push_back(item.as_obj());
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

// Where in the dump an object came from.
struct Origin {
  const Object* object = nullptr;
  ObjId id = kNothing;  // An anonymous object has a number in the dump too.
  std::size_t line = 0;
};

bool is_one_name_as_bytes(const Value& left, const Value& right) {
  return Text(StringMode::Bytes).equal(left.view(), right.view());
}

class DumpReader {
 public:
  DumpReader(LineReader& lines, Dump& dump, const ReadOptions& options, Log& log)
      : lines_(lines),
        dump_(dump),
        options_(options),
        log_(log),
        builder_(*dump.world),
        values_(lines, builder_, dump.world->text(), options.waif_type) {}

  void read() {
    if (dump_.format < kAnonymousFormat) {
      read_objects_then_tasks();
    } else {
      read_tasks_then_objects();
    }
    read_end();
    build();
  }

 private:
  void read_objects_then_tasks() {
    const std::size_t object_count = section_count();
    const std::size_t program_count = section_count();
    lines_.integer();  // Unused.
    lines_.skip_empty_lines();
    read_players();
    read_objects(object_count);
    validate_hierarchies(records_, dump_.format, lines_.name(), log_);
    read_programs(program_count);
    dump_.tasks = read_tasks(lines_, values_, dump_.format);
    // Old servers wrote no list of connections, and core databases are often passed on without one,
    // so it may be missing. But only that list shows that the last task was not cut short, so its
    // lack gets a warning if there are tasks and the format always has it.
    if (!lines_.at_end()) {
      read_connections();
    } else if (dump_.format >= kConnectionsFormat && !dump_.tasks.empty()) {
      lines_.warn(
          "the dump ends before its list of connections, and is loaded without one; it may "
          "be truncated");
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
    read_objects(section_count());
    read_anonymous_objects();
    validate_hierarchies(records_, dump_.format, lines_.name(), log_);
    read_programs(section_count());
  }

  std::size_t section_count() {
    const std::size_t count = lines_.count();
    lines_.skip_empty_lines();
    return count;
  }

  // ToastStunt ignores whatever follows the last section. If that is more programs, their count is
  // wrong, and to ignore them would leave verbs without their code.
  void read_end() {
    if (lines_.at_end()) {
      return;
    }
    lines_.skip_empty_lines();
    const std::string_view text = lines_.line();
    if (std::string_view rest = text.substr(1);
        text.starts_with('#') && take_integer(rest) && rest.starts_with(':')) {
      lines_.fail("the program " + quote_excerpt(text) + " is past the dump's count of programs");
    }
    lines_.warn("the text after the end of the dump is ignored: " + quote_excerpt(text));
  }

  void read_players() {
    for (std::size_t left = section_count(); left > 0; --left) {
      players_.push_back(lines_.object());
    }
  }

  void read_connections() {
    const bool has_listeners = lines_.peek().find("listeners") != std::string_view::npos;
    std::size_t left =
        lines_.count_of(has_listeners ? "active connections with listeners" : "active connections");
    for (; left > 0; --left) {
      std::array<Int, 2> pair{0, number(kSystemObject)};
      lines_.integers(pair, has_listeners ? 2 : 1);
      lines_.skip_empty_lines();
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
    while (std::size_t left = section_count()) {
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
      if (verb.source.is(Type::Str)) {
        lines_.warn("the program " + std::string(heading) + " replaces an earlier one");
      }
      const std::size_t line = lines_.line_number() + 1;
      const VerbProgram program{
          lines_.program(),    id,           verb.names.view(),      lines_.name(), line,
          dump_.world->text(), dump_.format, &dump_.world->dialect()};
      verb.source = options_.admit_program ? options_.admit_program(program) : Value(program.code);
      report_progress("Reading verbs", done, count);
    }
  }

  void build() {
    builder_.set_max_object(ObjId{static_cast<Int>(records_.size()) - 1});
    order_players();
    rename_repeated_properties(all_records(), dump_.world->text(), lines_.name(), log_);
    add_anonymous_objects();
    for (std::unique_ptr<ObjectRecord>& record : records_) {
      if (record) {
        add_object(*record);
        record.reset();
      }
    }
    settle(builder_.finish());
  }

  std::vector<ObjectRecord*> all_records() const {
    std::vector<ObjectRecord*> all;
    for (const auto& record : records_) {
      if (record) {
        all.push_back(record.get());
      }
    }
    for (const auto& [id, record] : anonymous_) {
      all.push_back(record.get());
    }
    return all;
  }

  void settle(std::vector<Misfit> misfits) {
    if (misfits.empty()) {
      return;
    }
    // An anonymous object that the builder has freed is still listed, but has no misfit.
    std::ranges::sort(origins_, {}, &Origin::object);
    for (Misfit& misfit : misfits) {
      const Origin& origin =
          *std::ranges::lower_bound(origins_, misfit.object, {}, &Origin::object);
      if (!misfit.clashes.empty() && !merged_names_.empty()) {
        refuse_merged_names(origin, ancestors_of(*dump_.world, *origin.object));
      }
      settle_misfit(*dump_.world, std::move(misfit), origin.id, locate(lines_.name(), origin.line),
                    log_);
    }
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
      if (validate_anonymous(*record, records_, log_)) {
        add_members(builder_.add_anonymous(anonymous_id(number(id)), head_in(*record)), *record);
      } else {
        log_.warning(locate(lines_.name(), record->line) + ": the anonymous object " +
                     to_literal(id) + " has a parent that does not exist, and is now invalid");
      }
    }
  }

  void add_members(Object& object, ObjectRecord& record) {
    for (Verb& verb : record.verbs) {
      builder_.add_verb(object, std::move(verb));
    }
    for (Value& name : record.property_names) {
      const Symbol symbol = dump_.world->symbols().intern(name.view());
      if (is_builtin_property(symbol)) {
        log_.warning("DB_WARNING: Property " + to_literal(record.id) + "." +
                     std::string(name.view()) +
                     " has a reserved name; the built-in property hides it");
      }
      note_spelling(symbol, name);
      builder_.define_property(object, std::move(name));
    }
    origins_.push_back({&object, record.id, record.line});
    refuse_merged_names(origins_.back(), {});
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
      } else {
        log_.warning("VALIDATE: " + to_literal(id) + " is listed as a player twice ... removed.");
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

  void note_spelling(Symbol symbol, const Value& name) {
    if (options_.mode == StringMode::Utf8 && !ascii::covers(name.view()) &&
        !is_one_name_as_bytes(spellings_.try_emplace(symbol, name).first->second, name)) {
      merged_names_.insert(symbol);
    }
  }

  // Names that are distinct as bytes can be one name when case is folded by code point. If one
  // object has both, a lookup would give another value than ToastStunt's.
  void refuse_merged_names(const Origin& origin, const std::vector<Object*>& ancestors) const {
    std::unordered_map<Symbol, Value> seen;
    const auto check = [&](const Object& definer) {
      for (const auto& [name, symbol] : definitions_of(definer)) {
        if (merged_names_.contains(symbol) &&
            !is_one_name_as_bytes(seen.try_emplace(symbol, name).first->second, name)) {
          throw FileError(lines_.name(), origin.line,
                          "the property " + to_literal(origin.id) + "." +
                              std::string(dump_.world->symbols().name(symbol)) +
                              " is ambiguous: two names differ only in case");
        }
      }
    };
    check(*origin.object);
    for (const Object* ancestor : ancestors) {
      check(*ancestor);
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
  std::vector<Origin> origins_;
  // In the UTF-8 mode: one spelling of each name that is not ASCII, and the names that also have a
  // spelling which is another name to ToastStunt.
  std::unordered_map<Symbol, Value> spellings_;
  std::unordered_set<Symbol> merged_names_;
};

}  // namespace

Dump read_dump(std::string_view text, std::string_view name, const ReadOptions& options, Log& log) {
  const MarkedText marked = split_dialect_mark(text);
  LineReader lines(marked.rest, name, log);
  const int format = read_format(lines);
  const Dialect& dialect =
      options.dialect != nullptr ? *options.dialect : dialect_of(marked, format, name);
  Dump dump{format, std::make_unique<World>(options.mode, dialect)};
  try {
    DumpReader(lines, dump, options, log).read();
  } catch (const InconsistentWorld& damage) {
    throw FileError(name, damage.what());
  }
  return dump;
}

}  // namespace mood::textdump
