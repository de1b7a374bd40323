// The builtins that define verbs, describe them and report on their lookup.
#include "db/world/verbs.h"

#include <array>
#include <string>

#include "db/diagnostics/log.h"
#include "db/objects/prepositions.h"
#include "db/value/list.h"
#include "db/world/statistics.h"
#include "vm/builtins/objects/arguments.h"
#include "vm/builtins/objects/families.h"

namespace mood {

namespace {

constexpr std::string_view kVerbPermLetters = "rwxd";
// The names of the ArgumentSpec values, in order.
constexpr std::array<std::string_view, 3> kSpecNames = {"none", "any", "this"};
constexpr std::size_t kHistogramSize = 17;

// Checks {owner, perms, names}, and copies them into `verb`.
Error read_verb_info(const Call& call, const List& info, Verb& verb) {
  if (!has_types(info, {Type::Obj, Type::Str, Type::Str})) {
    return Error::Type;
  }
  const std::optional<std::uint8_t> perms = parse_perms(info[1].view(), kVerbPermLetters);
  const std::size_t start = info[2].view().find_first_not_of(' ');
  if (call.world().find(info[0]) == nullptr || !perms || start == std::string_view::npos) {
    return Error::InvArg;
  }
  verb.owner = info[0].as_obj();
  verb.perms = *perms;
  verb.names = info[2].view().substr(start);
  return Error::None;
}

std::optional<ArgumentSpec> spec_named(std::string_view name) {
  for (std::size_t index = 0; index < kSpecNames.size(); ++index) {
    if (Text().equal(name, kSpecNames[index])) {
      return static_cast<ArgumentSpec>(index);
    }
  }
  return std::nullopt;
}

// Checks {direct object, preposition, indirect object}, and copies them into `verb`.
Error read_args(const Call& /*call*/, const List& args, Verb& verb) {
  if (!has_types(args, {Type::Str, Type::Str, Type::Str})) {
    return Error::Type;
  }
  const RefusalScope scope(Refusable::Anything);  // Reading a preposition copies it.
  const std::optional<ArgumentSpec> direct = spec_named(args[0].view());
  const std::optional<int> preposition = preposition_named(args[1].view());
  const std::optional<ArgumentSpec> indirect = spec_named(args[2].view());
  if (!direct || !preposition || !indirect) {
    return Error::InvArg;
  }
  verb.direct = *direct;
  verb.preposition = *preposition;
  verb.indirect = *indirect;
  return Error::None;
}

Result verbs(Call& call, const Value& target) {
  const auto [object, error] = permitted(call, any_object(call, target), kReadableFlag);
  if (error != Error::None) {
    return error;
  }
  Value names = list_with_capacity(verbs_of(*object).size());
  for (const Verb& verb : verbs_of(*object)) {
    list_append(names, verb.names);
  }
  return names;
}

Result define_verb(Call& call, const Value& target, const List& info, const List& args) {
  Verb verb;
  const auto [object, object_error] =
      permitted(call, defining_object_or_invalid(call, target), kWritableFlag);
  for (const Error error :
       {read_verb_info(call, info, verb), read_args(call, args, verb), object_error}) {
    if (error != Error::None) {
      return error;
    }
  }
  if (!call.controls(verb.owner)) {
    return Error::Perm;
  }
  add_verb(call.world(), *object, std::move(verb));
  return verbs_of(*object).size();
}

Result undefine_verb(Call& call, const Value& target, const Value& descriptor) {
  const auto [object, object_error] = permitted(call, defining_object(call, target), kWritableFlag);
  for (const Error error : {check_descriptor(descriptor), object_error}) {
    if (error != Error::None) {
      return error;
    }
  }
  const auto [found, error] = find_described_verb(call, *object, descriptor);
  if (error != Error::None) {
    return error;
  }
  delete_verb(call.world(), *object, found.index);
  return {};
}

Result verb_info(Call& call, const Value& target, const Value& descriptor) {
  const auto [found, error] = permitted_verb(call, any_object(call, target), descriptor, kVerbRead);
  if (error != Error::None) {
    return error;
  }
  const Verb& verb = found.verb();
  return Value::list_of({verb.owner, spell_perms(verb.perms, kVerbPermLetters), verb.names});
}

Result verb_args(Call& call, const Value& target, const Value& descriptor) {
  const auto [found, error] =
      permitted_verb(call, defining_object(call, target), descriptor, kVerbRead);
  if (error != Error::None) {
    return error;
  }
  const Verb& verb = found.verb();
  return Value::list_of({kSpecNames[static_cast<std::size_t>(verb.direct)],
                         preposition_name(verb.preposition),
                         kSpecNames[static_cast<std::size_t>(verb.indirect)]});
}

// Implements set_verb_info() and set_verb_args(). `read` is read_verb_info() or read_args().
template <auto read>
Result amend(Call& call, const Value& target, const Value& descriptor, const List& given) {
  const Checked<Object*> object = defining_object(call, target);
  const auto [found, verb_error] = permitted_verb(call, object, descriptor, kVerbWrite);
  Verb verb = verb_error == Error::None ? found.verb() : Verb();
  for (const Error error :
       {check_descriptor(descriptor), object.error, read(call, given, verb), verb_error}) {
    if (error != Error::None) {
      return error;
    }
  }
  if (verb.owner != found.verb().owner && !call.is_wizard()) {
    return Error::Perm;
  }
  replace_verb(call.world(), *found.object, found.index, std::move(verb));
  return {};
}

Result respond_to(Call& call, const Value& target, const Str& name) {
  const auto [object, error] = any_object(call, target);
  if (error != Error::None) {
    return error;
  }
  const FoundVerb found = find_callable_verb(call.world(), *object, name);
  if (!found || !call.world().allows(*object, call.programmer(), kReadableFlag)) {
    return static_cast<bool>(found);
  }
  return Value::list_of({found.definer->reference(), found.verb->names});
}

Result verb_cache_stats(Call& call) {
  const VerbCacheStatistics counts = verb_cache_statistics(call.world(), kHistogramSize);
  Value histogram = Value::list_of();
  for (const Int count : counts.histogram) {
    list_append(histogram, count);
  }
  return Value::list_of(
      {counts.hits, counts.negative_hits, counts.misses, counts.renewals, histogram});
}

Result log_cache_stats(Surroundings& surroundings, Call& call) {
  const VerbCacheStatistics counts = verb_cache_statistics(call.world(), kHistogramSize);
  surroundings.log.info("Verb cache stat summary: " + std::to_string(counts.hits) + " hits, " +
                        std::to_string(counts.misses) + " misses, " +
                        std::to_string(counts.renewals) + " generations");
  std::string line = "Shapes by the number of verbs that they remember, from 0:";
  for (const Int count : counts.histogram) {
    line += " " + std::to_string(count);
  }
  surroundings.log.info(line);
  return {};
}

}  // namespace

void add_verb_builtins(BuiltinTable& table, Surroundings& surroundings) {
  table.add<verbs>("verbs(object)", "Lists the names of the verbs that an object defines.");
  table.add<define_verb>("add_verb(object, {owner, perms, names}, {dobj, prep, iobj})",
                         "Defines a verb with no code, and gives its position.");
  table.add<undefine_verb>("delete_verb(object, verb)", "Removes a verb, by name or position.")
      .frees_memory();
  table.add<verb_info>("verb_info(object, verb)", "Gives a verb's {owner, perms, names}.");
  table.add<amend<read_verb_info>>("set_verb_info(object, verb, {owner, perms, names})",
                                   "Changes a verb's owner, permissions and names.");
  table.add<verb_args>("verb_args(object, verb)", "Gives a verb's {dobj, prep, iobj}.");
  table.add<amend<read_args>>("set_verb_args(object, verb, {dobj, prep, iobj})",
                              "Changes which commands a verb answers to.");
  table.add<respond_to>("respond_to(object, name)",
                        "Gives {definer, names} of the verb that a call would run, or 0.");
  table
      .add<verb_cache_stats>(
          "verb_cache_stats()",
          "Gives {hits, negative hits, misses, renewals, histogram} of the shapes' verb caches.")
      .wizard_only();
  table.add<log_cache_stats>(surroundings, "log_cache_stats()", "Logs the verb caches' figures.")
      .wizard_only();
}

}  // namespace mood
