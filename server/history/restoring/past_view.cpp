#include "server/history/restoring/past_view.h"

#include <string>

#include "db/store/rows/columns.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "server/history/restoring/part_restorer.h"
#include "server/history/restoring/restoration.h"
#include "server/history/restoring/verb_restorer.h"
#include "vm/builtins/objects/arguments.h"
#include "vm/runtime/program_lines.h"
#include "vm/vm.h"

namespace mood {

namespace {

[[noreturn]] void refuse_forgotten(const RestoreScene& scene) {
  RestoreScene::refuse("the past of " + scene.request.subject.text() + " has been forgotten");
}

Value head_part_in(const ObjectHead& head, const HeadPart& part) {
  switch (part.kind) {
    case HeadPart::Kind::Name:
      return head.name;
    case HeadPart::Kind::Owner:
      return head.owner;
    case HeadPart::Kind::Location:
      return head.location;
    case HeadPart::Kind::Parents:
      return list_copying(parents_in(head.parents));
    default:
      return (head.flags & part.flag->flag) != 0;
  }
}

Value view_of_object(const RestoreScene& scene, PastValues& values, const PastObject& rows) {
  const ObjectHead head = values.head(rows);
  Value view = Value::empty_map();
  const auto show = [&](std::string_view name, const HeadPart& part) {
    if (!part.symbol || scene.permit.may_use(*part.symbol)) {
      map_set(view, name, head_part_in(head, part));
    }
  };
  if (!rows.head.is_forgotten) {
    show("name", {HeadPart::Kind::Name, Symbol::Name});
  }
  show("owner", {HeadPart::Kind::Owner, Symbol::Owner});
  show("location", {HeadPart::Kind::Location, Symbol::Location});
  show("parents", {HeadPart::Kind::Parents});
  for (const NamedFlag& named : kNamedFlags) {
    show(named.name, {HeadPart::Kind::Flag, named.symbol, &named});
  }
  Value properties = Value::list_of();
  for (const PastRow& row : rows.definitions) {
    list_append(properties, values.name(row.row[kDefinitionName]));
  }
  Value verbs = Value::list_of();
  for (const PastVerb& each : past_verbs(values, rows)) {
    list_append(verbs, each.verb.names);
  }
  map_set(view, "properties", std::move(properties));
  map_set(view, "verbs", std::move(verbs));
  return view;
}

Value view_of_property(const RestoreScene& scene, PastValues& values, const PastObject& rows) {
  const Subject& subject = scene.request.subject;
  const std::string unreadable = subject.text() + " was not yours to read";
  const PastProperties past = past_properties(scene.world.symbols(), scene.excerpt, rows);
  if (const std::optional<HeadPart> part = head_part_named(scene.world, past, subject.name)) {
    scene.permit.require(!part->symbol || scene.permit.may_use(*part->symbol), unreadable);
    if (part->kind == HeadPart::Kind::Name && rows.head.is_forgotten) {
      refuse_forgotten(scene);
    }
    const ObjectHead head = values.head(rows);
    return map_of({{"value", head_part_in(head, *part)},
                   {"owner", head.owner},
                   {"perms", "r"},
                   {"clear", 0}});
  }
  const std::optional<Symbol> symbol = scene.world.symbols().find(subject.name);
  const auto found = symbol ? past.find(*symbol) : past.end();
  if (found == past.end() || found->second.shown == nullptr) {
    throw RestoreRefusal(Error::PropNf, subject.text() + " did not exist then");
  }
  const PastProperty& property = found->second;
  scene.permit.require(scene.permit.may_read(property.owner, property.perms), unreadable);
  if (property.shown->is_forgotten) {
    refuse_forgotten(scene);
  }
  return map_of({{"value", values.value(*property.shown)},
                 {"owner", property.owner},
                 {"perms", spell_perms(property.perms, "rwc")},
                 {"clear", property.is_clear()}});
}

Value view_of_verb(const RestoreScene& scene, PastValues& values, const PastObject& rows) {
  const Subject& subject = scene.request.subject;
  const std::vector<PastVerb> verbs = past_verbs(values, rows);
  const PastVerb* found = find_past_verb(scene.world.text(), verbs, subject.name);
  scene.permit.require(
      found != nullptr ? may_see_verb(scene, found->verb) : scene.permit.owned_then(scene.excerpt),
      subject.text() + " was not yours to read");
  if (found == nullptr) {
    throw RestoreRefusal(Error::VerbNf, subject.text() + " did not exist then");
  }
  if (found->is_forgotten) {
    refuse_forgotten(scene);
  }
  scene.permit.require_call("verb_code");
  const Verb& verb = found->verb;
  return map_of({{"code", lines_of(verb.source.is(Type::Str) ? verb.source.view() : "")},
                 {"names", verb.names},
                 {"owner", verb.owner},
                 {"perms", spell_perms(verb.perms, "rwxd")},
                 {"args", arguments_of(verb)}});
}

Value view_of_subject(const RestoreScene& scene) {
  const Subject& subject = scene.request.subject;
  if (!scene.excerpt.object) {
    RestoreScene::refuse(to_literal(subject.object) + " did not exist then");
  }
  const PastObject& rows = *scene.excerpt.object;
  PastValues values(scene);
  if (subject.part == Subject::Part::Verb) {
    return view_of_verb(scene, values, rows);
  }
  scene.permit.require(scene.permit.owned_then(scene.excerpt),
                       to_literal(subject.object) + " was not yours then");
  return subject.part == Subject::Part::Whole ? view_of_object(scene, values, rows)
                                              : view_of_property(scene, values, rows);
}

}  // namespace

Outcome view_past(World& world, Vm& vm, const RestoreRequest& request, const Excerpt& excerpt) {
  try {
    const Permit permit(world, vm, request);
    RestoreReport unused;
    Value view =
        view_of_subject({world, request, excerpt, permit, &unused, request.subject.object});
    map_set(view, "time", time_value(excerpt.time));
    map_set(view, "when", format_time(excerpt.time));
    // An invalid waif that stands for a dead one is a change to the world.
    vm.scheduler().commit();
    return view;
  } catch (const RestoreRefusal& refusal) {
    return raised_for(refusal, excerpt.time);
  }
}

}  // namespace mood
