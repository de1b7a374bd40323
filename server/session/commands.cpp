#include "server/session/commands.h"

#include <utility>

#include "db/dialect/differences.h"
#include "server/session/directory.h"
#include "vm/runtime/memory_guard.h"
#include "vm/runtime/server_options.h"
#include "vm/tasks/scheduler.h"

namespace mood {
namespace {

// Places in CommandContext::values.
constexpr std::size_t kDirectObject = 1;
constexpr std::size_t kIndirectObject = 4;

// How an object named in the command appears to a verb on `candidate`: as "this", "none" or "any".
ArgumentSpec relation(ObjId named, ObjId candidate) {
  if (named == candidate) {
    return ArgumentSpec::This;
  }
  return named == kNothing ? ArgumentSpec::None : ArgumentSpec::Any;
}

}  // namespace

Commands::Commands(World& world, ServerOptions& options, Scheduler& scheduler, Directory& directory,
                   Programming& programming)
    : world_(world),
      options_(options),
      scheduler_(scheduler),
      directory_(directory),
      programming_(programming) {}

void Commands::run(Session& session, const Value& line) {
  if (session.draft) {
    programming_.take_line(session, line.view());
    return;
  }
  std::optional<ParsedCommand> command;
  Ref<CommandContext> context;
  const bool has_room = run_errand(session.id, [&](const Errand& /*errand*/) {
    command = parse_command(line.view());
    if (command) {
      context = make_ref<CommandContext>(line);
      context->values = {command->argstr,           kNothing, command->direct,
                         command->preposition_text, kNothing, command->indirect};
    }
  });
  if (!has_room) {
    directory_.tell(session.id, kNoMemoryForLine);
    return;
  }
  if (!command || run_intrinsic(session, *command)) {
    return;
  }
  if (!session.prefix.empty()) {
    directory_.tell(session.id, session.prefix);
  }
  run_verbs(session, line, *command, std::move(context));
  if (!session.suffix.empty()) {
    directory_.tell(session.id, session.suffix);
  }
}

bool Commands::run_intrinsic(Session& session, const ParsedCommand& command) {
  const auto intrinsic = intrinsic_named(command.verb);
  if (!intrinsic || !session.intrinsics[static_cast<std::size_t>(*intrinsic)]) {
    return false;
  }
  if (intrinsic == Intrinsic::Prefix || intrinsic == Intrinsic::OutputPrefix) {
    session.prefix = command.argstr;
  } else if (intrinsic != Intrinsic::Program) {
    session.suffix = command.argstr;
  } else if (!world_.is_programmer(session.id)) {
    return false;
  } else if (command.args.as_list().size() != 1) {
    directory_.tell(session.id, "Usage:  .program object:verb");
  } else {
    programming_.begin(session, command.args.as_list()[0].view());
  }
  return true;
}

// The objects are matched before :do_command runs, and the verb is chosen after it.
void Commands::run_verbs(Session& session, const Value& line, ParsedCommand& command,
                         Ref<CommandContext> context) {
  const Object* player = world_.find(session.id);
  const Objects objects{player != nullptr ? player->location : kNothing,
                        match_object(world_, session.id, command.direct),
                        match_object(world_, session.id, command.indirect)};
  session.last_input_task = scheduler_.new_task_id();
  TaskOptions task{.kind = TaskKind::Command, .id = session.last_input_task};
  if (const FoundVerb hook = callable(session.handler, do_command_)) {
    std::optional<Value> words = word_list_for(session.id, line.view());
    if (!words) {
      directory_.tell(session.id, kNoMemoryForLine);
      return;
    }
    TaskResult result = scheduler_.run_task({.target = hook,
                                             .self = session.handler,
                                             .verb = do_command_,
                                             .args = std::move(*words),
                                             .player = session.id,
                                             .context = make_ref<CommandContext>(line)},
                                            task);
    if (!result.returned() || result.value.is_true()) {
      return;
    }
    task.local = std::move(result.local);
  }
  Invocation invocation = choose_verb(session.id, command, objects);
  if (!invocation.target) {
    directory_.tell(session.id, "I couldn't understand that.");
    session.last_input_task = 0;
    return;
  }
  invocation.verb = command.verb;
  invocation.args = std::move(command.args);
  invocation.player = session.id;
  invocation.caller = session.id;
  context->values[kDirectObject] = objects.direct;
  context->values[kIndirectObject] = objects.indirect;
  invocation.context = std::move(context);
  scheduler_.run_task(std::move(invocation), std::move(task));
}

Invocation Commands::choose_verb(ObjId player, const ParsedCommand& command,
                                 const Objects& objects) const {
  for (const ObjId candidate : {player, objects.location, objects.direct, objects.indirect}) {
    Object* object = world_.find(candidate);
    if (object == nullptr) {
      continue;
    }
    if (const FoundVerb found =
            find_command_verb(world_, *object, command.verb, relation(objects.direct, candidate),
                              command.preposition, relation(objects.indirect, candidate))) {
      return {.target = found, .self = candidate};
    }
  }
  const bool asks_player =
      world_.dialect().obeys_player_huh && options_.integer("player_huh", 0) != 0;
  const ObjId fallback = asks_player ? player : objects.location;
  return {.target = callable(fallback, huh_), .self = fallback};
}

FoundVerb Commands::callable(ObjId id, const Value& name) const {
  Object* object = world_.find(id);
  return object != nullptr ? find_callable_verb(world_, *object, name.as_str()) : FoundVerb();
}

}  // namespace mood
