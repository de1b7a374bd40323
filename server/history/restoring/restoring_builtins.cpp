#include "server/history/restoring/restoring_builtins.h"

#include <map>
#include <memory>
#include <string>
#include <utility>

#include "db/store/store.h"
#include "db/value/map.h"
#include "db/world/world.h"
#include "server/history/reading_turns.h"
#include "server/history/restoring/past_view.h"
#include "server/history/restoring/report.h"
#include "server/history/restoring/restoration.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/memory_guard.h"
#include "vm/tasks/state/task_witness.h"
#include "vm/vm.h"

namespace mood {

namespace {

// What one who is not a wizard may have read from the history, and then decoded between tasks.
constexpr std::size_t kMostExcerptBytes = std::size_t{32} << 20;
constexpr std::size_t kMostParentsGiven = 1'000;

struct RestoringState {
  Vm& vm;
  Store* store;
  ReadingTurns& turns;
  PlayerWatcher& players;
  Log& log;
};

// An Author that holds no Value, and so can go with a job.
Credit credit_for(const Author& author) {
  const auto title = [](const VerbTitle& verb) {
    return Credit::Verb{verb.definer, std::string(verb.names.view())};
  };
  return {true, author.player, author.programmer, title(author.verb), title(author.root)};
}

Author author_with(const Credit& credit) {
  return {credit.player,
          credit.programmer,
          {credit.verb.definer, credit.verb.name},
          {credit.root.definer, credit.root.name}};
}

ObjId object_option(std::string_view name, const Value& value) {
  if (!value.is(Type::Obj)) {
    throw RestoreRefusal(Error::Type, "the option \"" + std::string(name) + "\" takes an object");
  }
  return value.as_obj();
}

void read_restore_option(RestoreRequest& request, const Value& key, const Value& value) {
  RestoreOptions& options = request.options;
  const std::map<std::string_view, bool*> switches = {{"dry_run", &options.dry_run},
                                                      {"new", &options.as_new},
                                                      {"replace", &options.replace},
                                                      {"remove", &options.remove}};
  const std::map<std::string_view, std::optional<ObjId>*> objects = {
      {"location", &options.location}, {"owner", &options.owner}, {"as", &request.on_behalf_of}};
  const std::string_view name = key.is(Type::Str) ? key.view() : "";
  if (switches.contains(name)) {
    *switches.at(name) = value.is_true();
  } else if (objects.contains(name)) {
    *objects.at(name) = object_option(name, value);
  } else if (name == "parents") {
    const std::span<const Value> given =
        value.is(Type::List) ? value.as_list().items() : std::span(&value, 1);
    if (given.size() > kMostParentsGiven) {
      throw RestoreRefusal(Error::Quota, "that is too many parents");
    }
    std::vector<ObjId>& parents = options.parents.emplace();
    for (const Value& parent : given) {
      parents.push_back(object_option(name, parent));
    }
  } else {
    throw RestoreRefusal(Error::InvArg, glimpse(key) +
                                            " is not an option; they are dry_run, new, replace, "
                                            "remove, parents, location, owner and as");
  }
}

RestoreRequest request_from(const RestoringState& state, const Call& call, ObjId object,
                            std::string_view part, const Value& time, const Map* options) {
  const std::optional<When> when =
      When::from(time, state.store != nullptr ? state.store->now() : 0);
  if (!when) {
    throw RestoreRefusal(Error::Type, "a time is a string, or seconds since 1970");
  }
  const std::optional<Subject> subject = subject_of(object, part);
  if (!subject || object < kSystemObject) {
    throw RestoreRefusal(Error::InvArg, subject ? glimpse(object) + " has no past"
                                                : R"(a part is "", ".property" or ":verb")");
  }
  RestoreRequest request{.subject = *subject, .when = *when, .caller = call.programmer()};
  if (options != nullptr) {
    for (const MapEntry& entry : options->entries()) {
      read_restore_option(request, entry.key, entry.value);
    }
  }
  request.check_options();
  if (state.store == nullptr) {
    throw RestoreRefusal(Error::InvArg, "this copy of the world has no history");
  }
  return request;
}

// Suspends the task while the excerpt is read. `use` runs between tasks, and must hold no Value.
Result with_excerpt(const RestoringState& state, Call& call, const RestoreRequest& request,
                    bool is_for_restoring, const std::function<Outcome(const Excerpt&)>& use) {
  ExcerptLimits limits{.text = call.text(), .is_for_restoring = is_for_restoring};
  if (!call.is_wizard() ||
      !call.world().is_wizard(request.on_behalf_of.value_or(call.programmer()))) {
    limits.most_bytes = kMostExcerptBytes;
    limits.is_memory_full = memory_guard != nullptr ? memory_guard->fullness_gauge() : nullptr;
  }
  BlockingJob job =
      state.turns.job(*state.store, call, [=](const Past& past) -> BlockingJob::Finish {
        try {
          const auto excerpt = std::make_shared<const Excerpt>(read_excerpt(past, request, limits));
          return [use, excerpt] { return use(*excerpt); };
        } catch (const RestoreRefusal& refusal) {
          return [refusal] { return Raised(refusal.error, refusal.what(), Value::list_of()); };
        }
      });
  // So the room that the answer takes is put down to this task's run, and not to another's.
  job.resumes_at_once = true;
  return call.run_blocking(std::move(job));
}

Result read_past(RestoringState& state, Call& call, ObjId object, std::string_view part,
                 const Value& time) {
  try {
    const RestoreRequest request = request_from(state, call, object, part, time, nullptr);
    return with_excerpt(state, call, request, false,
                        [&world = call.world(), &vm = state.vm, request](const Excerpt& excerpt) {
                          return view_past(world, vm, request, excerpt);
                        });
  } catch (const RestoreRefusal& refusal) {
    return call.raise(refusal.error, refusal.what(), Value::list_of());
  }
}

Result restore_past(RestoringState& state, Call& call, ObjId object, std::string_view part,
                    const Value& time, const Map* options) {
  try {
    const RestoreRequest request = request_from(state, call, object, part, time, options);
    const RestoreNeeds use{call.world(), state.vm, *state.store, state.players, state.log};
    return with_excerpt(
        state, call, request, true,
        [use, request, credit = credit_for(author_in(call.fiber()))](const Excerpt& excerpt) {
          const Author author = author_with(credit);
          return apply_restore(use, request, excerpt, &author);
        });
  } catch (const RestoreRefusal& refusal) {
    return call.raise(refusal.error, refusal.what(), Value::list_of());
  }
}

}  // namespace

void add_restoring_builtins(Vm& vm, Store* store, ReadingTurns& turns, PlayerWatcher& players,
                            Log& log) {
  BuiltinTable& table = vm.builtins();
  auto& state = table.own<RestoringState>(vm, store, turns, players, log);
  table.begin_family("History");
  table.add<read_past>(state, "read_past(object, part, when)",
                       "Shows how an object, its \".property\" or its \":verb\" was at a time.");
  table.add<restore_past>(state, "restore_past(object, part, when [, options])",
                          "Puts an object, its \".property\" or its \":verb\" back as it was.");
}

}  // namespace mood
