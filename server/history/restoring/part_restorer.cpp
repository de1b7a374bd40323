#include "server/history/restoring/part_restorer.h"

#include <string>

#include "db/value/print.h"
#include "server/history/restoring/object_restorer.h"
#include "server/history/restoring/value_restorer.h"
#include "server/history/restoring/verb_restorer.h"

namespace mood {

namespace {

void restore_head_part(const RestoreScene& scene, HeadRestorer head, const HeadPart& part) {
  switch (part.kind) {
    case HeadPart::Kind::Name:
      head.restore_name();
      break;
    case HeadPart::Kind::Owner:
      head.restore_owner();
      break;
    case HeadPart::Kind::Location:
      head.restore_location();
      break;
    case HeadPart::Kind::Parents:
      if (head.restore_parents(false)) {
        head.restore_child_rank();
        scene.note(
            "values of properties that it no longer inherits are dropped, and those that it had "
            "then come back only with the whole object");
      }
      break;
    case HeadPart::Kind::Flag:
      head.restore_flag(*part.flag);
      break;
  }
}

void remove_later_property(const RestoreScene& scene, DefinitionRestorer& definitions,
                           ValueRestorer& slots, Object& object) {
  const RestoreRequest& request = scene.request;
  const std::optional<Symbol> symbol = scene.world.symbols().find(request.subject.name);
  const bool exists = symbol && find_property(scene.world, object, *symbol);
  const bool is_defined = exists && defines_property(object, *symbol);
  const std::string absence = request.subject.text() + " did not exist then";
  if (!request.options.remove && !exists) {
    throw RestoreRefusal(Error::PropNf, absence);
  }
  if (!request.options.remove) {
    throw RestoreRefusal(Error::PropNf,
                         absence + (is_defined ? "; to delete it, use " : "; to clear it, use ") +
                             request.spell("remove"),
                         {"remove"});
  }
  if (is_defined) {
    definitions.remove(*symbol);
  } else if (exists) {
    slots.clear(*symbol);
  }
}

void restore_one_property(const RestoreScene& scene, PastValues& values, const PastObject& rows,
                          Object& object) {
  const Subject& subject = scene.request.subject;
  const Permit& permit = scene.permit;
  permit.require(permit.owned_then(scene.excerpt), to_literal(object.id) + " was not yours then");
  permit.require(permit.controls(object.owner), to_literal(object.id) + " is not yours now");
  const PastProperties past = past_properties(scene.world.symbols(), scene.excerpt, rows);
  if (const std::optional<HeadPart> part = head_part_named(scene.world, past, subject.name)) {
    if (part->flag != nullptr && part->flag->flag == kPlayerFlag && !object.has(kPlayerFlag) &&
        missing_secret(scene.world, past, object) != nullptr) {
      RestoreScene::refuse(
          "a property of it has been forgotten, which may be its password; give that a value "
          "first");
    }
    restore_head_part(scene, HeadRestorer(scene, values, rows, object), *part);
    return;
  }
  DefinitionRestorer definitions(scene, values, past, object);
  ValueRestorer slots(scene, values, definitions, object);
  const std::optional<Symbol> symbol = scene.world.symbols().find(subject.name);
  const auto found = symbol ? past.find(*symbol) : past.end();
  if (found == past.end()) {
    remove_later_property(scene, definitions, slots, object);
    return;
  }
  const auto& [name, property] = *found;
  if (!find_property(scene.world, object, name)) {
    if (!property.is_defined_here) {
      throw RestoreRefusal(Error::PropNf, subject.text() + " came from " +
                                              to_literal(property.definer) +
                                              ", and no ancestor defines it any more; restore that "
                                              "property, or the whole object, first");
    }
    definitions.add_in_place(name, property);
    scene.report->has_added_subject = true;
  }
  slots.restore(name, property);
}

}  // namespace

std::optional<HeadPart> head_part_named(World& world, const PastProperties& past,
                                        std::string_view name) {
  const std::optional<Symbol> symbol = world.symbols().find(name);
  if (symbol == Symbol::Contents || symbol == Symbol::LastMove) {
    RestoreScene::refuse("." + std::string(name) +
                         " has no past of its own: it follows from each object's .location");
  }
  if (symbol && past.contains(*symbol)) {
    return std::nullopt;
  }
  if (symbol == Symbol::Name || symbol == Symbol::Owner) {
    return HeadPart{symbol == Symbol::Name ? HeadPart::Kind::Name : HeadPart::Kind::Owner, symbol};
  }
  if (symbol == Symbol::Location) {
    return HeadPart{HeadPart::Kind::Location, symbol};
  }
  if (world.text().equal(name, "parents")) {
    return HeadPart{HeadPart::Kind::Parents};
  }
  for (const NamedFlag& named : kNamedFlags) {
    if (named.symbol ? named.symbol == symbol : world.text().equal(name, named.name)) {
      return HeadPart{HeadPart::Kind::Flag, named.symbol, &named};
    }
  }
  return std::nullopt;
}

void restore_part(const RestoreScene& scene, PastValues& values) {
  const Subject& subject = scene.request.subject;
  if (!scene.excerpt.object) {
    RestoreScene::refuse(to_literal(subject.object) + " did not exist then");
  }
  Object* object = living_subject(scene);
  if (object == nullptr) {
    RestoreScene::refuse(to_literal(subject.object) +
                         " has been recycled; restore the whole object first");
  }
  if (subject.part == Subject::Part::Verb) {
    restore_one_verb(scene, past_verbs(values, *scene.excerpt.object), *object);
  } else {
    restore_one_property(scene, values, *scene.excerpt.object, *object);
  }
}

}  // namespace mood
