#include "vm/classic/dump_stream.h"

#include <optional>
#include <string>
#include <utility>

#include "db/dialect/differences.h"
#include "db/textdump/writer.h"
#include "db/value/print.h"
#include "parser/syntax/parser.h"
#include "vm/classic/code.h"
#include "vm/classic/dump_plan.h"
#include "vm/classic/task_converter.h"

namespace mood::classic {
namespace {

using IfUnfit = FormatChoice::IfUnfit;

// How many obstacles are named when a dump is refused, and when it falls back.
constexpr std::size_t kMostListedObstacles = 100;
constexpr std::size_t kMostLoggedObstacles = 5;

std::string verb_code_to_dump(const World& world, const Object& definer, const Verb& verb,
                              int format, Log& log) {
  ParseResult parsed =
      parse(verb.source.view(), {.text = world.text(), .dialect = &world.dialect()});
  if (parsed.tree) {
    rename_keywords_of(format, *parsed.tree);
    return dump_code(*parsed.tree, parsed.tree->body);
  }
  // A classic server refuses to load a whole dump if even one verb in it does not compile.
  log.warning(to_literal(definer.reference()) + ":" + std::string(verb.names.view()) +
              " does not compile, so the dump has its source as strings. " +
              parsed.errors.front().explained());
  return quoted_code(verb.source.view());
}

// "3 things do not fit LambdaMOO's format 4"
std::string verdict_on(const textdump::Obstacles& obstacles, int format) {
  return std::to_string(obstacles.count())
      .append(obstacles.count() == 1 ? " thing does not fit " : " things do not fit ")
      .append(dialect_of_format(format).server)
      .append("'s format " + std::to_string(format));
}

[[noreturn]] void refuse(const textdump::Obstacles& obstacles, int format, Log& log) {
  for (const std::string& obstacle : obstacles.kept()) {
    log.info(obstacle);
  }
  if (const std::size_t unlisted = obstacles.count() - obstacles.kept().size(); unlisted > 0) {
    log.info("and " + std::to_string(unlisted) + " more");
  }
  throw UnfitWorld(verdict_on(obstacles, format) + ", so nothing was written");
}

void explain_fallback(const textdump::Obstacles& obstacles, int format, Log& log) {
  std::string text = "dumps are in format " + std::to_string(textdump::kCurrentFormat) +
                     " for as long as " + verdict_on(obstacles, format);
  const char* separator = ": ";
  for (const std::string& obstacle : obstacles.kept()) {
    text.append(std::exchange(separator, "; ")).append(obstacle);
  }
  log.warning(text + (obstacles.count() > obstacles.kept().size() ? "; and more" : ""));
}

// Gives nothing if the dump is to have the current format.
std::optional<TaskStates> try_old_format(const StreamedWorld& source, const FormatChoice& choice,
                                         Log& log) {
  if (choice.format == textdump::kCurrentFormat) {
    return std::nullopt;
  }
  const bool insists = choice.if_unfit == IfUnfit::Refuse;
  OldDumpPlan plan =
      plan_old_dump(source, choice.format, insists ? kMostListedObstacles : kMostLoggedObstacles);
  if (plan.obstacles.count() == 0) {
    for (const std::string& warning : plan.warnings) {
      log.warning(warning);
    }
    if (insists && !plan.unknown_names.empty()) {
      log.warning(plan.unknown_names);
    }
    return std::move(plan.states);
  }
  if (insists) {
    refuse(plan.obstacles, choice.format, log);
  }
  if (choice.if_unfit == IfUnfit::FallBack) {
    explain_fallback(plan.obstacles, choice.format, log);
  }
  return std::nullopt;
}

}  // namespace

FormatChoice own_format_of(const World& world, bool explains_fallback) {
  return {world.dialect().language_version,
          explains_fallback ? IfUnfit::FallBack : IfUnfit::FallBackQuietly};
}

// A dump gives the number of tasks in a section before the tasks themselves. So each task is
// converted twice: first for the plan, and then to be written.
void stream_dump(const StreamedWorld& source, const FormatChoice& choice,
                 const textdump::Sink& sink, const Progress& progress, Log& log) {
  std::optional<TaskStates> old_states = try_old_format(source, choice, log);
  const int format = old_states ? choice.format : textdump::kCurrentFormat;
  textdump::TaskSupply tasks;
  tasks.states = old_states ? std::move(*old_states) : plan_current_dump(source, log);
  TaskConverter converter(source.world, format);
  tasks.task_at = [&](std::size_t place) {
    return converter.convert(source.task_at(place)).value();
  };
  const auto code_of = [&](const Object& definer, const Verb& verb) {
    return verb_code_to_dump(source.world, definer, verb, format, log);
  };
  textdump::write_dump({source.world, std::move(tasks), source.connections}, sink,
                       {code_of, progress, format}, log);
}

}  // namespace mood::classic
