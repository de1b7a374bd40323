#include "db/textdump/obstacles.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "db/dialect/differences.h"
#include "db/value/print.h"
#include "db/value/walk.h"
#include "db/world/finalization.h"
#include "db/world/verbs.h"

namespace mood::textdump {
namespace {

constexpr std::size_t kLongestNameInPlace = 60;
constexpr std::string_view kWideObject = "an object number of over 32 bits";
constexpr std::string_view kBrokenLine = "a string with a newline or a NUL";

bool is_too_wide(Int number, int format) {
  return !std::in_range<std::int32_t>(number) && format <= kStuntFormat;
}

bool is_too_wide(ObjId id, int format) {
  return is_too_wide(number(id), format);
}

bool breaks_its_line(std::string_view text) {
  return text.find('\n') != std::string_view::npos || text.find('\0') != std::string_view::npos;
}

bool lacks_error(Error error, int format) {
  return (error == Error::File && format < kFileErrorFormat) ||
         (error == Error::Exec && format < kExecErrorFormat) ||
         (error == Error::Intrpt && format < kInterruptsFormat);
}

// Stunt stops with a panic when it reads such a key.
bool has_anonymous_key(const Map& map) {
  return std::ranges::any_of(map.entries(),
                             [](const MapEntry& entry) { return entry.key.is(Type::Anon); });
}

// Looks at the value itself, and not at its parts.
std::string_view obstacle_at_top(const Value& value, int format) {
  switch (value.type()) {
    case Type::Int:
      return is_too_wide(value.as_int(), format) ? "an integer of over 32 bits" : "";
    case Type::Obj:
      return is_too_wide(value.as_obj(), format) ? kWideObject : "";
    case Type::Str:
      return breaks_its_line(value.view()) ? kBrokenLine : "";
    case Type::Err:
      return lacks_error(value.as_error(), format) ? error_name(value.as_error()) : "";
    case Type::Bool:
      return format < kBooleansFormat ? "a boolean" : "";
    case Type::Waif:
      return format < kWaifsFormat ? "a waif" : "";
    case Type::Anon:
      return format < kAnonymousFormat ? "an anonymous object" : "";
    case Type::Map:
      if (format < kMapsFormat) {
        return "a map";
      }
      return format <= kStuntFormat && has_anonymous_key(value.as_map())
                 ? "a map with an anonymous object as a key"
                 : "";
    default:
      return "";
  }
}

std::string name_for_place(const Object& object) {
  return object.anon == nullptr ? to_literal(object.id)
                                : "(an anonymous child of " + to_literal(object.parents) + ")";
}

class ObjectChecker {
 public:
  ObjectChecker(World& world, int format, Obstacles& obstacles)
      : world_(world), format_(format), obstacles_(obstacles) {}

  void check(const Object& object) {
    check_head(object);
    for (const Verb& verb : verbs_of(object)) {
      check_name(object, ':', verb.names.view());
      check_owner(object, ':', verb.names.view(), verb.owner);
    }
    for (const PropertyDefinition& definition : definitions_of(object)) {
      check_name(object, '.', definition.name.view());
    }
    check_slots(object);
  }

  // An entity that nothing refers to is worth keeping only for the sake of its `recycle` verb.
  void check_pending(const Value& entity) {
    const std::string_view kind = obstacle_at_top(entity, format_);
    const bool is_waif = entity.is(Type::Waif);
    Object* holder = is_waif ? world_.find(entity.as_waif().class_id) : entity.as_anon().object;
    const Value verb = is_waif ? ":recycle" : "recycle";
    if (!kind.empty() && holder != nullptr &&
        find_callable_verb(world_, *holder, verb.as_str()).verb != nullptr) {
      obstacles_.add(place_of(*holder, ':', verb.view()),
                     "has yet to run for " + std::string(kind));
    }
  }

 private:
  void check_head(const Object& object) {
    if (breaks_its_line(object.name.view())) {
      obstacles_.add(place_of(object, '.', "name"), "holds " + std::string(kBrokenLine));
    }
    if (is_too_wide(object.owner, format_) || is_too_wide(object.inheriting_owner, format_)) {
      obstacles_.add(name_for_place(object), "is owned by " + std::string(kWideObject));
    }
    if (format_ < kListedLinksFormat && parents_in(object.parents).size() > 1) {
      obstacles_.add(name_for_place(object), "has several parents");
    }
    // Where the dialect has no such flag, the bit is one that came from a dump, and goes back.
    if (format_ < kAnonymousFormat && object.has(kAnonymousFlag) &&
        world_.dialect().has_anonymous_flag) {
      obstacles_.add(name_for_place(object), "has the `a' flag");
    }
  }

  // The order of slots depends on how the world was loaded, so the findings are sorted by name.
  void check_slots(const Object& object) {
    std::vector<std::pair<std::string_view, std::string>> found;
    for (const Slot& slot : object.slots) {
      if (const std::string_view kind = obstacle_in_value(slot.value, format_); !kind.empty()) {
        found.emplace_back(world_.symbols().name(slot.name), "holds " + std::string(kind));
      } else if (is_too_wide(slot.owner, format_)) {
        found.emplace_back(world_.symbols().name(slot.name),
                           "is owned by " + std::string(kWideObject));
      }
    }
    std::ranges::sort(found);
    for (const auto& [name, fault] : found) {
      obstacles_.add(place_of(object, '.', name), fault);
    }
  }

  void check_name(const Object& object, char separator, std::string_view name) {
    if (breaks_its_line(name)) {
      obstacles_.add(place_of(object, separator, name), "has a newline or a NUL in its name");
    }
  }

  void check_owner(const Object& object, char separator, std::string_view name, ObjId owner) {
    if (is_too_wide(owner, format_)) {
      obstacles_.add(place_of(object, separator, name), "is owned by " + std::string(kWideObject));
    }
  }

  World& world_;
  int format_;
  Obstacles& obstacles_;
};

}  // namespace

void Obstacles::add(std::string_view place, std::string_view fault) {
  if (count_++ < most_kept_) {
    kept_.push_back(std::string(place).append(" ").append(fault));
  }
}

std::string_view obstacle_in_value(const Value& value, int format) {
  if (!is_collection(value)) {
    return obstacle_at_top(value, format);
  }
  LevelStack<std::span<const Value>> rests;
  for (rests.push({&value, 1}); !rests.empty();) {
    for (std::span<const Value> parts = rests.pop(); !parts.empty();) {
      const Value& part = parts.front();
      parts = parts.subspan(1);
      if (const std::string_view kind = obstacle_at_top(part, format); !kind.empty()) {
        return kind;
      }
      if (is_collection(part)) {
        if (!parts.empty()) {
          rests.push(parts);
        }
        parts = parts_of(part);
      }
    }
  }
  return "";
}

std::string_view obstacle_in_task(const ClassicTask& classic, int format) {
  std::string_view kind;
  const auto look_at = [&](const Value& value) {
    kind = kind.empty() ? obstacle_in_value(value, format) : kind;
  };
  look_at(classic.task.wake_value);
  const Value& local = classic.task.local;
  if (format >= kTaskLocalFormat) {
    look_at(local);
  } else if (!classic.positions.empty() && !(local.is(Type::Map) && local.as_map().empty())) {
    return "a task-local value";
  }
  for (const StoredFrame& frame : classic.task.frames) {
    for (const Value& value : {frame.self, frame.definer, frame.verb, frame.verb_names,
                               Value(frame.player), Value(frame.programmer)}) {
      look_at(value);
    }
    for (const StoredVariable& variable : frame.variables) {
      look_at(variable.value);
    }
    if (kind.empty() && format < kAnyThisFormat && !frame.self.is(Type::Obj)) {
      return "a call of a verb on a value that is no object";
    }
  }
  for (const ClassicPosition& position : classic.positions) {
    for (const StackSlot& slot : position.stack) {
      look_at(slot.value);
    }
  }
  return kind;
}

void find_obstacles_in_objects(World& world, int format, Obstacles& obstacles) {
  ObjectChecker checker(world, format, obstacles);
  for_each_dumped_object(world, format, [&](const Object& object) { checker.check(object); });
  collect_cycles(world);
  for (const Value& entity : pending_finalization(world)) {
    checker.check_pending(entity);
  }
}

std::string place_of(const Object& object, char separator, std::string_view name) {
  return (name_for_place(object) + separator)
      .append(name.substr(0, kLongestNameInPlace))
      .append(name.size() > kLongestNameInPlace ? "..." : "");
}

}  // namespace mood::textdump
