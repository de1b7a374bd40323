#include "db/tree/object_writer.h"

#include <algorithm>
#include <map>

#include "db/objects/prepositions.h"
#include "db/tree/literal.h"
#include "db/tree/notation.h"
#include "db/value/print.h"
#include "db/world/containment.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/verbs.h"

namespace mood::tree {
namespace {

void append_flags(std::string& out, unsigned flags) {
  out += "flags";
  for (std::size_t bit = 0; bit < kFlagNames.size(); ++bit) {
    if ((flags & (1U << bit)) != 0) {
      out.append(" ").append(kFlagNames.at(bit));
    }
  }
  out += '\n';
}

void append_head(std::string& out, const Object& object) {
  if (object.anon != nullptr) {
    append_statement(out, "anonymous", object.anon->id);
  } else {
    append_statement(out, "object", object.id);
  }
  append_statement(out, "name", object.name);
  append_statement(out, object.parents.is(Type::List) ? "parents" : "parent", object.parents);
  append_statement(out, "owner", object.owner);
  if (object.inheriting_owner != object.owner) {
    append_statement(out, "inherited_owner", object.inheriting_owner);
  }
  if (object.location != kNothing) {
    append_statement(out, "location", object.location);
  }
  if (object.flags != 0) {
    append_flags(out, object.flags);
  }
  if (object.last_move.kind != LastMove::Kind::Never) {
    append_statement(out, "last_move", object.last_move.to_value());
  }
  append_order(out, "children_order", children_of(object));
  append_order(out, "contents_order", contents_of(object));
}

void append_rights(std::string& out, ObjId owner, unsigned perms, std::string_view letters) {
  out += " owner " + to_literal(owner) + " perms \"";
  for (std::size_t bit = 0; bit < letters.size(); ++bit) {
    if ((perms & (1U << bit)) != 0) {
      out += letters[bit];
    }
  }
  out += '"';
}

void append_definitions(std::string& out, Object& object) {
  out += definitions_of(object).empty() ? "" : "\n";
  for (const PropertyDefinition& definition : definitions_of(object)) {
    const Slot& slot = *object.own_slot(definition.symbol);
    out += "property ";
    append_name(out, definition.name.view());
    append_rights(out, slot.owner, slot.perms, kPropertyPermLetters);
    append_statement(out, " =", slot.value);
  }
}

// Whether the slot's owner and permissions are those that the object would inherit anyway.
bool has_inherited_rights(World& world, const Object& object, const Slot& slot) {
  const InheritedProperty inherited = inherited_property(world, object, slot.name);
  const bool chowns = (inherited.perms & kPropertyChown) != 0;
  return slot.perms == inherited.perms &&
         slot.owner == (chowns ? object.inheriting_owner : inherited.owner);
}

void append_overrides(std::string& out, World& world, const Object& object) {
  std::map<std::string_view, const Slot*> by_name;
  for (const Slot& slot : object.slots) {
    if (!slot.defined_here &&
        (!slot.value.is(Type::Clear) || !has_inherited_rights(world, object, slot))) {
      by_name[world.symbols().name(slot.name)] = &slot;
    }
  }
  out += by_name.empty() ? "" : "\n";
  for (const auto& [name, slot] : by_name) {
    out += "set ";
    append_name(out, name);
    if (!has_inherited_rights(world, object, *slot)) {
      append_rights(out, slot->owner, slot->perms, kPropertyPermLetters);
    }
    append_statement(out, " =", slot->value);
  }
}

// Whether editors, git and the reader would all leave the source's lines as they are.
bool is_plain_lines(std::string_view source) {
  const auto is_control = [](char byte) {
    return static_cast<unsigned char>(byte) < ' ' && byte != '\n' && byte != '\t';
  };
  return (source.empty() || source.ends_with('\n')) && std::ranges::none_of(source, is_control);
}

void append_verb(std::string& out, const Verb& verb) {
  out += "\nverb ";
  append_name(out, verb.names.view());
  for (const std::string_view argument :
       {kArgumentNames.at(static_cast<std::size_t>(verb.direct)),
        preposition_name(verb.preposition),
        kArgumentNames.at(static_cast<std::size_t>(verb.indirect))}) {
    out += ' ';
    append_name(out, argument);
  }
  append_rights(out, verb.owner, verb.perms, kVerbPermLetters);
  if (!verb.source.is(Type::Str) || !is_plain_lines(verb.source.view())) {
    return append_statement(out, " =", verb.source);
  }
  out += '\n';
  for (std::string_view rest = verb.source.view(); !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n') + 1);
    out.append(line == "\n" ? "" : kIndent).append(line);
    rest.remove_prefix(line.size());
  }
  out += "endverb\n";
}

}  // namespace

std::string object_file_text(World& world, Object& object) {
  std::string out;
  append_head(out, object);
  append_definitions(out, object);
  append_overrides(out, world, object);
  for (const Verb& verb : verbs_of(object)) {
    append_verb(out, verb);
  }
  return out;
}

void append_order(std::string& out, std::string_view keyword, const Value& objects) {
  if (!std::ranges::is_sorted(objects.as_list(), {}, &Value::as_obj)) {
    append_statement(out, keyword, objects);
  }
}

}  // namespace mood::tree
