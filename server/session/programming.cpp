#include "server/session/programming.h"

#include <charconv>
#include <utility>

#include "db/diagnostics/log.h"
#include "db/world/properties.h"
#include "db/world/verbs.h"
#include "parser/syntax/parser.h"
#include "server/session/command_parser.h"
#include "server/session/directory.h"
#include "server/session/names.h"
#include "vm/runtime/memory_guard.h"
#include "vm/runtime/routine.h"
#include "vm/runtime/server_options.h"
#include "vm/runtime/traceback.h"
#include "vm/tasks/scheduler.h"

namespace mood {
namespace {

std::string complaint_about(ObjId match, std::string_view name) {
  const std::string quoted = "\"" + abridged(name) + "\"";
  if (match == kFailedMatch) {
    return "I don't see " + quoted + " here.";
  }
  if (match == kAmbiguousMatch) {
    return "I don't know which " + quoted + " you mean.";
  }
  return quoted + " is not a valid object.";
}

}  // namespace

Programming::Programming(World& world, ServerOptions& options, const BuiltinTable& builtins,
                         Scheduler& scheduler, Directory& directory, Log& log)
    : world_(world),
      options_(options),
      builtins_(builtins),
      scheduler_(scheduler),
      directory_(directory),
      log_(log) {}

void Programming::begin(Session& session, std::string_view target) {
  directory_.tell(session.id, open_draft(session, target));
}

void Programming::take_line(Session& session, std::string_view line) {
  Draft& draft = *session.draft;
  if (line == ".") {
    directory_.tell(session.id, install(session.id, draft));
    session.draft.reset();
  } else if (draft.source.size() + line.size() >= options_.limits().max_string_bytes) {
    draft.is_too_long = true;
  } else if (!draft.lacks_memory) {
    draft.lacks_memory = !run_errand(session.id, [&](const Errand& errand) {
      draft.source.append(line).push_back('\n');
      errand.require_room_to_keep();
    });
    if (draft.lacks_memory) {
      std::string().swap(draft.source);
    }
  }
}

std::string Programming::open_draft(Session& session, std::string_view target) {
  const std::size_t colon = target.find(':');
  if (colon == std::string_view::npos || colon + 1 == target.size()) {
    return "You must specify a verb; use the format object:verb.";
  }
  const ObjId match = object_named(session.id, target.substr(0, colon));
  const Object* object = world_.find(match);
  if (object == nullptr) {
    return complaint_about(match, target.substr(0, colon));
  }
  const std::string name(target.substr(colon + 1));
  const auto index = verb_named(*object, name);
  if (!index) {
    return "That object does not have that verb definition.";
  }
  const Verb& verb = verbs_of(*object)[*index];
  if (!may_write(session.id, verb)) {
    return "Permission denied.";
  }
  session.draft = std::make_unique<Draft>(Draft{match, name});
  return "Now programming " + abridged(object->name.view()) + ":" + abridged(verb.names.view()) +
         ".  Use \".\" to end.";
}

std::string Programming::install(ObjId player, const Draft& draft) {
  Object* object = world_.find(draft.object);
  if (object == nullptr) {
    return "That object appears to have disappeared ...";
  }
  const auto index = verb_named(*object, draft.verb);
  if (!index) {
    return "That verb appears to have disappeared ...";
  }
  Verb verb = verbs_of(*object)[*index];
  if (!may_write(player, verb)) {
    return "Permission denied.";
  }
  if (draft.is_too_long) {
    return "Verb not programmed: it is longer than $server_options.max_string_concat.";
  }
  std::vector<Diagnostic> errors;
  bool compiles = false;
  const auto compile = [&](const Errand& errand) {
    verb.source = draft.source;
    compiles =
        static_cast<bool>(make_routine(verb.source, {.verb_names = verb.names, .lenient = false},
                                       world_.text(), builtins_, errors));
    errand.require_room_to_keep();
  };
  if (draft.lacks_memory || !run_errand(player, compile)) {
    return "Verb not programmed: there is not enough memory for it.";
  }
  for (const Diagnostic& error : errors) {
    directory_.tell(player, error.classic());
  }
  directory_.tell(player, std::to_string(errors.size()) + " error(s).");
  if (!compiles) {
    return "Verb not programmed.";
  }
  replace_verb(world_, *object, *index, std::move(verb));
  scheduler_.commit();
  log_.info("CODE_CHANGE: " + titled(world_, player) + " set verb " + numbered(draft.object) + ":" +
            draft.verb + " via .PROGRAM");
  return "Verb programmed.";
}

ObjId Programming::object_named(ObjId player, std::string_view name) const {
  if (!name.starts_with('$')) {
    return match_object(world_, player, name);
  }
  const Value* value = property_value(world_, kSystemObject, name.substr(1));
  return value != nullptr && value->is(Type::Obj) ? value->as_obj() : kNothing;
}

// Returns the verb's index on the object. With $server_options.support_numeric_verbname_strings, a
// name made of digits is also an index, counted from 0, and whichever verb comes first wins.
std::optional<std::size_t> Programming::verb_named(const Object& object,
                                                   std::string_view name) const {
  const auto by_name = find_defined_verb(world_, object, name);
  std::size_t index = 0;
  const auto parsed = std::from_chars(name.data(), name.data() + name.size(), index);
  if (parsed.ec == std::errc() && parsed.ptr == name.data() + name.size() &&
      index < by_name.value_or(verbs_of(object).size()) &&
      options_.flag("support_numeric_verbname_strings")) {
    return index;
  }
  return by_name;
}

bool Programming::may_write(ObjId player, const Verb& verb) const {
  return allows(world_, verb, player, kVerbWrite) &&
         (world_.is_wizard(player) || !options_.flag("protect_set_verb_code"));
}

}  // namespace mood
