// `mood tasks`: lists a running world's tasks, and the verbs that have used most time.
#include <algorithm>
#include <iostream>
#include <string>
#include <vector>

#include "db/value/map.h"
#include "db/value/print.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/remote.h"
#include "server/control/client.h"
#include "server/control/messages.h"
#include "server/process/server_log.h"

namespace mood {
namespace {

using control::member;
using Row = std::vector<std::string>;

constexpr int kSecondsDecimals = 3;

// Prints the rows in aligned columns. Text that players choose belongs in the last column only,
// where it cannot be made to look like another column.
void show_table(const std::vector<Row>& rows) {
  std::vector<std::size_t> widths(rows.front().size() - 1);
  for (const Row& row : rows) {
    for (std::size_t column = 0; column < widths.size(); ++column) {
      widths[column] = std::max(widths[column], row[column].size());
    }
  }
  for (const Row& row : rows) {
    std::string line;
    for (std::size_t column = 0; column < widths.size(); ++column) {
      line.append(row[column]).append(widths[column] - row[column].size() + 2, ' ');
    }
    std::cout << escape_for_log(line + row.back()) << '\n';
  }
}

std::string cell(const Value& map, std::string_view name, Type type) {
  const Value& value = member(map, name, type);
  return type == Type::Float ? decimal(value.as_float(), kSecondsDecimals) : to_display(value);
}

std::string verb_of(const Value& map) {
  const std::string verb = cell(map, "verb", Type::Str);
  return verb.empty() ? "(eval)" : cell(map, "object", Type::Obj) + ':' + verb;
}

std::string wait_of(const Value& task, double now) {
  if (const Value* reason = task.as_map().find("held")) {
    return "held (" + to_display(*reason) + ')';
  }
  const std::string what = cell(task, "waiting_for", Type::Str);
  if (what == "time") {
    return decimal(member(task, "due", Type::Float).as_float() - now, 1) + " s";
  }
  return what.empty() ? "its turn" : what;
}

void show_tasks(const Value& answer) {
  const double now = member(answer, "now", Type::Float).as_float();
  const List& tasks = member(answer, "tasks", Type::List).as_list();
  std::vector<Row> rows{{"ID", "OWNER", "STATE", "WAITS FOR", "SECONDS", "TICKS", "LINE", "VERB"}};
  for (const Value& task : tasks) {
    rows.push_back({cell(task, "id", Type::Int), cell(task, "owner", Type::Obj),
                    cell(task, "state", Type::Str), wait_of(task, now),
                    cell(task, "seconds", Type::Float), cell(task, "ticks", Type::Int),
                    cell(task, "line", Type::Int), verb_of(task)});
  }
  const auto count = static_cast<std::size_t>(member(answer, "count", Type::Int).as_int());
  std::cout << counted(count, "task");
  if (const Value* held = answer.as_map().find("held"); held != nullptr && held->is_true()) {
    std::cout << ", " << to_display(*held) << " held";
  }
  if (tasks.size() < count) {
    std::cout << "; the " << tasks.size() << " soonest due are shown";
  }
  std::cout << '\n';
  if (!tasks.empty()) {
    show_table(rows);
  }
}

void show_verbs(const Value& answer) {
  std::vector<Row> rows{{"SECONDS", "RUNS", "TICKS", "VERB"}};
  for (const Value& cost : member(answer, "verbs", Type::List).as_list()) {
    rows.push_back({cell(cost, "seconds", Type::Float), cell(cost, "runs", Type::Int),
                    cell(cost, "ticks", Type::Int), verb_of(cost)});
  }
  std::cout << "\nThe costliest verbs since the start\n";
  show_table(rows);
}

int run_tasks(const Arguments& arguments) {
  Value params = Value::empty_map();
  if (arguments.has("--limit")) {
    map_set(params, "limit", whole_number(arguments, "--limit", 0, control::kMostListedTasks));
  }
  const Value answer = ask_server(arguments, "tasks", params);
  if (arguments.has("--json")) {
    std::cout << control::value_to_json(answer) << '\n';
  } else {
    show_tasks(answer);
    show_verbs(answer);
  }
  return 0;
}

}  // namespace

Command tasks_command() {
  return {
      .name = "tasks",
      .summary = "List a running world's tasks, and its costliest verbs.",
      .settings = remote_settings(),
      .parameters = {{"--limit", Parameter::Kind::Optional,
                      "How many tasks to list, the soonest due first. Default: 100", "COUNT"},
                     json_parameter(),
                     timeout_parameter()},
      .examples = {"mood tasks --world w.sqlite", "mood tasks --world w.sqlite --limit 5 --json"},
      .run = run_tasks,
  };
}

}  // namespace mood
