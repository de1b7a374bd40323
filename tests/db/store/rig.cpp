#include "tests/db/store/rig.h"

#include <bit>
#include <fstream>
#include <utility>

#include "db/journal/journal.h"
#include "db/loading/world_reader.h"
#include "db/store/sql/database.h"
#include "db/store/world_file.h"
#include "db/value/list.h"
#include "db/value/print.h"
#include "db/value/walk.h"
#include "db/world/containment.h"
#include "db/world/creation.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/property_definitions.h"
#include "db/world/verbs.h"
#include "db/world/waifs.h"

namespace mood::store_test {
namespace {

template <typename... Fields>
std::string line(const Fields&... fields) {
  return describe(Value::list_of({Value(fields)...})) + "\n";
}

std::string sorted(const std::set<std::string>& lines) {
  std::string text;
  for (const std::string& each : lines) {
    text += each;
  }
  return text;
}

std::string describe_object(World& world, const Object& object) {
  std::string text = line(object.reference(), object.name, object.flags, object.owner,
                          object.inheriting_owner, object.location, object.parents,
                          object.last_move.to_value(), children_of(object), contents_of(object));
  for (const PropertyDefinition& definition : definitions_of(object)) {
    text += line("defines", definition.name);
  }
  for (const Verb& verb : verbs_of(object)) {
    text += line("verb", verb.names, verb.owner, verb.perms, static_cast<int>(verb.direct),
                 verb.preposition, static_cast<int>(verb.indirect), verb.source);
  }
  std::set<std::string> slots;
  for (const Slot& slot : object.slots) {
    slots.insert(line(world.symbols().name(slot.name), slot.owner, slot.perms, slot.value));
  }
  return text + sorted(slots);
}

std::string describe_frame(const StoredFrame& frame) {
  std::string text =
      line(frame.source, frame.first_line, frame.fork.has_value(), frame.fork.value_or(0),
           static_cast<int>(frame.resume.kind), frame.resume.ordinal, frame.self, frame.definer,
           frame.verb, frame.verb_names, frame.receiver, frame.player, frame.programmer,
           frame.debug, frame.threaded);
  for (const StoredVariable& variable : frame.variables) {
    text += line(variable.name, variable.value);
  }
  for (const Value& operand : frame.operands) {
    text += line(operand);
  }
  if (frame.continuation) {
    text += line(frame.continuation->builtin, frame.continuation->step, frame.continuation->state);
  }
  return text;
}

}  // namespace

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

std::string sql(const std::filesystem::path& path, const std::string& query) {
  Database database(path);
  Statement rows(database, query);
  std::string text;
  while (rows.step()) {
    text.append(text.empty() ? "" : ",").append(rows.bytes(0));
  }
  return text;
}

void KeptLog::write(Severity /*severity*/, std::string_view message) {
  const std::lock_guard lock(mutex_);
  text_.append(message).append("\n");
}

std::string KeptLog::text() const {
  const std::lock_guard lock(mutex_);
  return text_;
}

void Tasks::put(const StoredTask& task) {
  all[task.id] = task;
  changed_.insert(task.id);
}

void Tasks::erase(Int id) {
  all.erase(id);
  changed_.insert(id);
}

void Tasks::set_channel(Int id, const Value& value) {
  channels[id] = value;
  changed_channels_.insert(id);
}

void Tasks::erase_channel(Int id) {
  channels.erase(id);
  changed_channels_.insert(id);
}

void Tasks::take_changes(TaskChanges& changes) {
  for (const Int id : std::exchange(changed_, {})) {
    if (all.contains(id)) {
      changes.put_task(all[id]);
    } else {
      changes.erase_task(id);
    }
  }
  for (const Int id : std::exchange(changed_channels_, {})) {
    if (channels.contains(id)) {
      changes.put_record({"channel", id, channels[id]});
    } else {
      changes.erase_record("channel", id);
    }
  }
}

void Tasks::put_all(TaskSink& sink) const {
  for (const auto& [id, task] : all) {
    sink.put_task(task);
  }
  for (const auto& [id, value] : channels) {
    sink.put_record({"channel", id, value});
  }
}

StoredTask forked_task(Int id, const Value& source, const Value& variable) {
  return {.id = id,
          .due = 1000.5,
          .sequence = id,
          .frames = {{.source = source,
                      .fork = 0,
                      .variables = {{"x", variable}, {"unset", Value::none()}},
                      .verb = "tick",
                      .verb_names = "tick tock"}}};
}

Value numbers(Int count) {
  Value list = Value::list_of();
  for (Int index = 0; index < count; ++index) {
    list_append(list, index);
  }
  return list;
}

WorldImage small_image(StringMode mode) {
  WorldImage image;
  image.world = std::make_unique<World>(mode);
  World& world = *image.world;
  Object& system = create_object(world, kNothing, kSystemObject);
  set_flag(world, system, kWizardFlag, true);
  for (const char* name : {"first", "second", ":w"}) {
    add_property(world, system, name, 0, kSystemObject, kPropertyRead);
  }
  create_object(world, kSystemObject, kSystemObject);
  world.journal().commit();
  return image;
}

std::string describe(const Value& value) {
  std::string text;
  std::vector<const Value*> pending = {&value};
  while (!pending.empty()) {
    const Value& next = *pending.back();
    pending.pop_back();
    text += " " + std::to_string(type_code(next.type())) + ":";
    if (is_collection(next)) {
      const std::span<const Value> parts = parts_of(next);
      text += std::to_string(parts.size());
      for (std::size_t index = parts.size(); index > 0; --index) {
        pending.push_back(&parts[index - 1]);
      }
    } else if (next.is(Type::Str)) {
      text += next.view();
    } else if (next.is(Type::Float)) {
      text += std::to_string(std::bit_cast<std::uint64_t>(next.as_float()));
    } else if (next.is_counted()) {
      text += std::to_string(static_cast<const Entity&>(next.block()).id);
    } else {
      text += std::to_string(next.as_int());
    }
  }
  return text;
}

std::string describe(const StoredTask& task) {
  std::string text = line(task.id, static_cast<int>(task.state), task.due.has_value(),
                          task.due.value_or(0), task.sequence, task.wake_value, task.waiting_for,
                          task.local, task.max_depth, task.details, task.notes);
  for (const StoredFrame& frame : task.frames) {
    text += describe_frame(frame);
  }
  return text;
}

std::string describe(World& world) {
  std::string text = line(world.max_object(), players_of(world));
  for (Int id = 0; id <= number(world.max_object()); ++id) {
    if (const Object* object = world.find(ObjId{id})) {
      text += describe_object(world, *object);
    }
  }
  for (const Object* object : all_anonymous(world)) {
    text += describe_object(world, *object);
  }
  for (const Waif* waif : all_waifs(world)) {
    std::set<std::string> properties;
    for (const WaifProperty& property : waif->properties) {
      properties.insert(line(property.name, property.value));
    }
    text += line(*waif, waif->class_id, waif->owner, is_finalized(*waif)) + sorted(properties);
  }
  return text;
}

Rig::Rig(Durability level, StringMode mode, HistoryLimits history)
    : limits(history), options{.durability = level, .clock = [this] { return time; }} {
  create_world_file(path, small_image(mode));
  open();
}

void Rig::open() {
  store = std::make_unique<Store>(path, options, log);
  world = std::make_unique<World>(store->string_mode(), store->dialect());
  tasks = std::make_unique<Tasks>();
  store->load(*world, *tasks);
  store->attach(*world, *tasks);
  store->set_history_limits(limits);
}

void Rig::close() {
  if (!store->drain()) {
    throw std::runtime_error(log.text());
  }
  store.reset();
  tasks.reset();
  world.reset();
}

Int Rig::count(const std::string& rows) const {
  return std::stoll(sql(path, "SELECT count(*) FROM " + rows));
}

void Rig::settle() const {
  while (store->drain() && (store->next_sweep() == 0 ||
                            count("ended_tasks") + count("node_uses WHERE uses = 0") > 0)) {
    store->sweep();
  }
}

void Rig::reopen() {
  close();
  open();
}

// The writer is free, so the files are not in the middle of a write.
void Rig::crash() {
  const std::string log_path = path.string() + "-wal";
  const std::string file_bytes = read_file(path);
  const std::string log_bytes = read_file(log_path);
  store.reset();
  tasks.reset();
  world.reset();
  write_file(path, file_bytes);
  write_file(log_path, log_bytes);
  open();
}

void Rig::set(std::string_view name, Value value) const {
  set_property_value(*world, object(0), world->symbols().intern(name), std::move(value));
}

Value Rig::get(std::string_view name) const {
  return *property_value(*world, kSystemObject, name);
}

}  // namespace mood::store_test
