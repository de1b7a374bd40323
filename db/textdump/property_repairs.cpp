#include "db/textdump/property_repairs.h"

#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "db/files/file_error.h"
#include "db/journal/journal.h"
#include "db/value/list.h"
#include "db/value/print.h"
#include "db/world/property_definitions.h"

namespace mood::textdump {
namespace {

// Makes names that no property in the dump has.
class SpareNames {
 public:
  SpareNames(std::span<ObjectRecord* const> records, Text text) : records_(records), text_(text) {}

  // Returns `name` with "_2" after it, or the next number that is free.
  std::string like(std::string_view name) {
    if (taken_.empty()) {
      for (const ObjectRecord* record : records_) {
        for (const Value& each : record->property_names) {
          taken_.insert(text_.fold(each.view()));
        }
      }
    }
    std::size_t& last = last_numbers_.try_emplace(text_.fold(name), 1).first->second;
    while (true) {
      std::string spare = std::string(name) + "_" + std::to_string(++last);
      if (taken_.insert(text_.fold(spare)).second) {
        return spare;
      }
    }
  }

 private:
  std::span<ObjectRecord* const> records_;
  Text text_;
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, std::size_t> last_numbers_;
};

// Returns the new property's name.
std::string keep_unplaced(World& world, Misfit& misfit, ObjId id) {
  Value kept = Value::list_of();
  for (auto& [place, value, waif] : misfit.unplaced) {
    list_append(kept, waif.is(Type::Waif) ? Value::list_of({place, value, waif})
                                          : Value::list_of({place, value}));
  }
  std::string name = "unplaced_values_" + std::to_string(number(id));
  while (!add_property(world, *misfit.object, name, kept, kNothing, 0)) {
    name += '_';
  }
  world.journal().commit();
  return name;
}

}  // namespace

void rename_repeated_properties(std::span<ObjectRecord* const> records, Text text,
                                std::string_view file, Log& log) {
  SpareNames spare_names(records, text);
  for (ObjectRecord* record : records) {
    std::unordered_set<std::string> seen;
    for (Value& name : record->property_names) {
      // ToastStunt ignores only the case of ASCII letters, whatever the world's string mode is.
      if (!seen.insert(Text(StringMode::Bytes).fold(name.view())).second) {
        Value spare = spare_names.like(name.view());
        log.warning(locate(file, record->line) + ": " + to_literal(record->id) + " defines " +
                    to_literal(name) + " twice; the first is the one that is read, and the " +
                    "second is now " + to_literal(spare));
        name = std::move(spare);
      }
    }
  }
}

void settle_misfit(World& world, Misfit misfit, ObjId id, const std::string& where, Log& log) {
  const std::string start = where + ": " + to_literal(id);
  if (misfit.given_slots != misfit.properties) {
    log.warning(start + " has " + std::to_string(misfit.given_slots) + " property values for " +
                std::to_string(misfit.properties) + " properties; they are taken in order" +
                (misfit.given_slots < misfit.properties
                     ? ", and the rest are clear, or 0 if it defines them"
                     : ""));
  }
  for (const Symbol name : misfit.clashes) {
    log.warning(start + " has two definitions of " + to_literal(world.symbols().name(name)) +
                " among itself and its ancestors; the first hides the other");
  }
  if (const std::size_t count = misfit.unplaced.size(); count > 0) {
    log.warning(start + " has " + std::to_string(count) + (count == 1 ? " value" : " values") +
                " that no name reaches; see its new property " + keep_unplaced(world, misfit, id));
  }
}

}  // namespace mood::textdump
