#include "db/textdump/validation.h"

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>

#include "db/files/file_error.h"
#include "db/files/link_cycles.h"
#include "db/textdump/format.h"
#include "db/value/list.h"
#include "db/value/print.h"

namespace mood::textdump {
namespace {

// One of a record's links to other objects, with the words that messages use for it.
struct Field {
  Value ObjectRecord::* member;
  std::string_view one;   // "child"
  std::string_view name;  // "children"
};

constexpr Field kParents{&ObjectRecord::parents, "parent", "parents"};
constexpr Field kChildren{&ObjectRecord::children, "child", "children"};
constexpr Field kLocation{&ObjectRecord::location, "location", "location"};
constexpr Field kContents{&ObjectRecord::contents, "content", "contents"};
constexpr Field kNextChild{&ObjectRecord::next_child, "sibling", "sibling"};
constexpr Field kNextContent{&ObjectRecord::next_content, "next", "next"};

bool is_object_list(const Value& value) {
  return value.is(Type::List) &&
         std::ranges::all_of(value.as_list(), [](const Value& item) { return item.is(Type::Obj); });
}

// Removes the links that a list repeats, and any #-1. ToastStunt leaves both in its lists.
void drop_idle_links(ObjectRecord& record, const Field& field, Log& log) {
  Value& links = record.*field.member;
  if (!links.is(Type::List) || links.as_list().empty()) {
    return;
  }
  std::unordered_set<ObjId> seen{kNothing};
  Value kept = Value::list_of();
  for (const Value& id : links.as_list()) {
    if (seen.insert(id.as_obj()).second) {
      list_append(kept, id);
    } else {
      log.warning("VALIDATE: " + to_literal(record.id) + "." + std::string(field.one) + " = " +
                  to_literal(id) + (id.as_obj() == kNothing ? " <invalid>" : " <repeated>") +
                  " ... removed.");
    }
  }
  links = std::move(kept);
}

class Validator {
 public:
  Validator(ObjectRecords& records, std::string_view file, Log& log)
      : records_(records), file_(file), log_(log) {
    for (const auto& record : records) {
      if (record) {
        objects_.push_back(record.get());
      }
    }
  }

  void run(int format) {
    if (format < kListedLinksFormat) {
      drop_invalid_links({kParents, kChildren, kNextChild, kLocation, kContents, kNextContent});
      follow_chains();
    } else {
      check_types();
      stop_if_broken();
      drop_invalid_links({kParents, kChildren, kLocation, kContents});
    }
    check_cycles(kParents);
    check_cycles(kLocation);
    stop_if_broken();
    check_agreement(kLocation, kContents);
    check_agreement(kContents, kLocation);
    check_agreement(kParents, kChildren);
    check_agreement(kChildren, kParents);
    stop_if_broken();
  }

 private:
  void report(const ObjectRecord& record, const std::string& damage) {
    log_.error("VALIDATE: " + damage + ".");
    if (!first_damage_) {
      first_damage_ = {record.line, damage};
    }
  }

  void stop_if_broken() const {
    if (first_damage_) {
      throw FileError(file_, first_damage_->first,
                      "the object hierarchies are damaged: " + first_damage_->second);
    }
  }

  void check_types() {
    for (const ObjectRecord* record : objects_) {
      const auto require = [&](bool holds, const Field& field, std::string_view kind) {
        if (!holds) {
          report(*record, to_literal(record->id) + "." + std::string(field.name) + " is not " +
                              std::string(kind));
        }
      };
      require(record->parents.is(Type::Obj) || is_object_list(record->parents), kParents,
              "an object or list of objects");
      require(is_object_list(record->children), kChildren, "a list of objects");
      require(record->location.is(Type::Obj), kLocation, "an object");
      require(is_object_list(record->contents), kContents, "a list of objects");
    }
  }

  void drop_invalid_links(std::initializer_list<Field> fields) {
    for (ObjectRecord* record : objects_) {
      for (const Field& field : fields) {
        drop_idle_links(*record, field, log_);
        drop_invalid_links(*record, field);
      }
    }
  }

  void drop_invalid_links(ObjectRecord& record, const Field& field) {
    Value& links = record.*field.member;
    const auto is_valid = [&](const Value& id) {
      return find_record(records_, id.as_obj()) != nullptr;
    };
    if (std::ranges::all_of(parents_in(links), is_valid)) {
      return;
    }
    Value kept = Value::list_of();
    for (const Value& id : parents_in(links)) {
      if (is_valid(id)) {
        list_append(kept, id);
      } else {
        log_.warning("VALIDATE: " + to_literal(record.id) + "." + std::string(field.one) + " = " +
                     to_literal(id) + " <invalid> ... " +
                     (links.is(Type::List) ? "removed." : "fixed."));
      }
    }
    links = links.is(Type::List) ? std::move(kept) : Value(kNothing);
  }

  // Turns the chains of the old formats (see ObjectRecord) into lists.
  void follow_chains() {
    for (ObjectRecord* record : objects_) {
      if (record->location.as_obj() == kNothing && record->next_content.as_obj() != kNothing) {
        log_.warning("VALIDATE: Fixed the should-be-null next pointer of " +
                     to_literal(record->id));
        record->next_content = kNothing;
      }
    }
    follow_chains(kChildren, kNextChild);
    follow_chains(kContents, kNextContent);
  }

  void follow_chains(const Field& first, const Field& next) {
    std::vector<bool> listed(records_.size());
    for (ObjectRecord* record : objects_) {
      Value list = Value::list_of();
      for (const ObjectRecord* member = find_record(records_, (record->*first.member).as_obj());
           member != nullptr; member = find_record(records_, (member->*next.member).as_obj())) {
        const auto index = static_cast<std::size_t>(number(member->id));
        if (listed[index]) {
          report(*record,
                 "Cycle in `" + std::string(first.name) + "' chain of " + to_literal(record->id));
          break;
        }
        listed[index] = true;
        list_append(list, member->id);
      }
      record->*first.member = std::move(list);
    }
  }

  std::vector<ObjectLink> links_of(const Field& field) const {
    std::vector<ObjectLink> links;
    for (const ObjectRecord* record : objects_) {
      for (const Value& id : parents_in(record->*field.member)) {
        links.emplace_back(record->id, id.as_obj());
      }
    }
    return links;
  }

  void check_cycles(const Field& field) {
    for (const ObjId id : objects_in_cycles(links_of(field), records_.size())) {
      report(*find_record(records_, id),
             "Cycle in " + std::string(field.one) + " chain of " + to_literal(id));
    }
  }

  // Reports each link in `field` whose target does not link back through `inverse`.
  void check_agreement(const Field& field, const Field& inverse) {
    std::vector<ObjectLink> answers = links_of(inverse);
    std::ranges::sort(answers);
    for (const auto& [from, to] : links_of(field)) {
      if (!std::ranges::binary_search(answers, ObjectLink{to, from})) {
        report(*find_record(records_, from), to_literal(from) + " not in it's " +
                                                 std::string(field.one) + "'s (" + to_literal(to) +
                                                 ") " + std::string(inverse.name));
      }
    }
  }

  const ObjectRecords& records_;
  std::string_view file_;
  Log& log_;
  std::vector<ObjectRecord*> objects_;
  std::optional<std::pair<std::size_t, std::string>> first_damage_;
};

}  // namespace

void validate_hierarchies(ObjectRecords& records, int format, std::string_view file, Log& log) {
  Validator(records, file, log).run(format);
}

bool validate_anonymous(ObjectRecord& anonymous, const ObjectRecords& records, Log& log) {
  if (!anonymous.parents.is(Type::Obj) && !is_object_list(anonymous.parents)) {
    return false;
  }
  drop_idle_links(anonymous, kParents, log);
  return std::ranges::all_of(parents_in(anonymous.parents), [&](const Value& id) {
    return find_record(records, id.as_obj()) != nullptr;
  });
}

}  // namespace mood::textdump
