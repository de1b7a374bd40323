#include "vm/classic/dump_plan.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <string_view>
#include <utility>

#include "db/dialect/differences.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "parser/syntax/parser.h"
#include "vm/classic/code_survey.h"
#include "vm/classic/task_converter.h"
#include "vm/classic/task_error.h"

namespace mood::classic {
namespace {

constexpr std::size_t kMostUnknownNames = 20;

// The keys of StoredTask::details that a task cannot do without, and what each means.
constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kNeededDetails{{
    {"wait", "it waits for a channel, a task, a scope or its mailbox"},
    {"scope", "it is in a scope"},
    {"mailbox", "it has mail"},
    {"cancelled", "it has been cancelled"},
}};

bool has_detail(const StoredTask& task, std::string_view key) {
  return task.details.is(Type::Map) && task.details.as_map().find(key) != nullptr;
}

std::vector<std::string> losses_of(const StoredTask& task, int format) {
  std::vector<std::string> losses;
  if (task.details.is(Type::Map) && !task.details.as_map().empty()) {
    std::string lost;
    for (const MapEntry& entry : task.details.as_map().entries()) {
      lost += (lost.empty() ? "" : ", ") + to_display(entry.key);
    }
    losses.push_back(task_title(task) + " loses what a textdump cannot hold (" + lost + ")" +
                     (loses_its_wait(task) ? ", and will get E_INTRPT" : ""));
  }
  if (std::ranges::any_of(task.frames, [&](const StoredFrame& frame) {
        return textdump::hides_continuation(frame, format);
      })) {
    losses.push_back(task_title(task) +
                     " waits inside recycle(), which mood can finish from this dump but " +
                     std::string(dialect_of_format(format).server) + " will not");
  }
  return losses;
}

void warn_of_left_out(const std::string& kind, std::size_t count, Log& log) {
  if (count > 0) {
    log.warning("a textdump cannot hold a " + kind + "; left out: " + std::to_string(count));
  }
}

class OldDumpPlanner {
 public:
  OldDumpPlanner(const StreamedWorld& source, int format, std::size_t most_kept)
      : source_(source), format_(format), plan_{textdump::Obstacles(most_kept)} {}

  OldDumpPlan plan() {
    textdump::find_obstacles_in_objects(source_.world, format_, plan_.obstacles);
    textdump::for_each_dumped_object(source_.world, format_, [&](const Object& object) {
      for (const Verb& verb : verbs_of(object)) {
        check_verb(object, verb);
      }
    });
    check_tasks();
    check_count("channel", source_.channels);
    check_count("scope", source_.scopes);
    describe_unknown_names();
    return std::move(plan_);
  }

 private:
  void check_verb(const Object& object, const Verb& verb) {
    if (!verb.source.is(Type::Str)) {
      return;
    }
    const World& world = source_.world;
    const std::optional<Tree> tree =
        parse(verb.source.view(), {.text = world.text(), .dialect = &world.dialect()}).tree;
    if (!tree) {
      return;
    }
    for (const Novelty& novelty : novelties_in(*tree, tree->body, format_)) {
      const std::string place = textdump::place_of(object, ':', verb.names.view()) + ", line " +
                                std::to_string(novelty.line);
      if (novelty.is_obstacle) {
        plan_.obstacles.add(place + ",", "has " + novelty.what);
      } else {
        note_unknown_name(novelty.what, place);
      }
    }
  }

  void check_tasks() {
    TaskConverter converter(source_.world, format_);
    std::size_t readers = 0;
    plan_.states.resize(source_.task_count);
    for (std::size_t place = 0; place < source_.task_count; ++place) {
      const StoredTask task = source_.task_at(place);
      try {
        plan_.states[place] = state_in_dump(task, converter);
        readers += plan_.states[place] ? 0 : 1;
      } catch (const TaskError& error) {
        plan_.obstacles.add(task_title(task) + ":", error.what());
      }
      for (const Novelty& novelty : converter.take_unknown_names()) {
        note_unknown_name(novelty.what, "task " + std::to_string(task.id));
      }
    }
    if (readers > 0) {
      plan_.warnings.push_back(
          server() + " keeps no task that waits in read(); left out: " + std::to_string(readers));
    }
  }

  // Throws TaskError if the task is an obstacle.
  std::optional<StoredTask::State> state_in_dump(const StoredTask& task, TaskConverter& converter) {
    for (const auto& [key, meaning] : kNeededDetails) {
      if (has_detail(task, key)) {
        throw TaskError(std::string(meaning));
      }
    }
    const std::optional<textdump::ClassicTask> classic = converter.convert(task);
    if (!classic) {
      return std::nullopt;
    }
    if (const std::string_view kind = textdump::obstacle_in_task(*classic, format_);
        !kind.empty()) {
      throw TaskError("it holds " + std::string(kind));
    }
    std::ranges::move(losses_of(task, format_), std::back_inserter(plan_.warnings));
    return classic->task.state;
  }

  void check_count(std::string_view kind, std::size_t count) {
    if (count > 0) {
      plan_.obstacles.add(
          "the world",
          ("has " + std::to_string(count) + " ").append(kind).append(count == 1 ? "" : "s"));
    }
  }

  void note_unknown_name(const std::string& name, const std::string& place) {
    if (unknown_names_.size() < kMostUnknownNames) {
      unknown_names_.try_emplace(name, place);
    } else if (!unknown_names_.contains(name)) {
      has_more_names_ = true;
    }
  }

  void describe_unknown_names() {
    std::string& text = plan_.unknown_names;
    for (const auto& [name, place] : unknown_names_) {
      text += text.empty()
                  ? "code uses what " + server() + " lacks, and will raise an error there: "
                  : ", ";
      text.append(name).append(" (first in ").append(place).append(")");
    }
    text += has_more_names_ ? ", and more" : "";
  }

  std::string server() const { return std::string(dialect_of_format(format_).server); }

  const StreamedWorld& source_;
  int format_;
  OldDumpPlan plan_;
  std::map<std::string, std::string> unknown_names_;  // Each with the first place that has it.
  bool has_more_names_ = false;
};

}  // namespace

TaskStates plan_current_dump(const StreamedWorld& source, Log& log) {
  TaskConverter converter(source.world, textdump::kCurrentFormat);
  TaskStates states(source.task_count);
  for (std::size_t place = 0; place < source.task_count; ++place) {
    const StoredTask task = source.task_at(place);
    try {
      if (const std::optional<textdump::ClassicTask> classic = converter.convert(task)) {
        states[place] = classic->task.state;
      }
      for (const std::string& loss : losses_of(task, textdump::kCurrentFormat)) {
        log.warning(loss);
      }
    } catch (const TaskError& error) {
      log.warning(task_title(task) + " is left out of the dump: " + error.what());
    }
  }
  warn_of_left_out("channel", source.channels, log);
  warn_of_left_out("scope", source.scopes, log);
  return states;
}

OldDumpPlan plan_old_dump(const StreamedWorld& source, int format, std::size_t most_kept) {
  return OldDumpPlanner(source, format, most_kept).plan();
}

}  // namespace mood::classic
