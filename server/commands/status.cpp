// `mood status`: sums up a running world, and says by its exit status whether it is healthy.
#include <algorithm>
#include <ctime>
#include <initializer_list>
#include <iomanip>
#include <iostream>
#include <span>
#include <sstream>
#include <string>

#include "db/value/map.h"
#include "db/value/print.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/remote.h"
#include "server/control/client.h"
#include "server/control/messages.h"
#include "server/process/failure.h"
#include "server/process/server_log.h"
#include "vm/holdings/holdings.h"

namespace mood {
namespace {

using control::member;

constexpr int kHeadingWidth = 13;
constexpr double kMillisecondsPerSecond = 1e3;
constexpr double kBytesPerMegabyte = 1e6;
constexpr double kPercentOfWhole = 100;
constexpr std::size_t kShownOwners = 5;
constexpr std::size_t kShownHoldings = 3;
// Anything smaller would be shown as 0.0 MB.
constexpr Int kLeastShownBytes = 50'000;

void show(std::string_view heading, const std::string& text) {
  std::cout << std::left << std::setw(kHeadingWidth) << heading << escape_for_log(text) << '\n';
}

std::string text(const Value& map, std::string_view name) {
  return std::string(member(map, name, Type::Str).view());
}

// Lists the named counts of a map, as in "3 created, 0 waiting".
std::string counts(const Value& map, std::initializer_list<std::string_view> names) {
  std::string list;
  for (const std::string_view name : names) {
    if (map.as_map().find(name) == nullptr) {
      continue;  // The server is of an earlier release.
    }
    list.append(list.empty() ? "" : ", ").append(to_literal(member(map, name, Type::Int)));
    list.append(" ").append(name);
  }
  return list;
}

std::string megabytes(const Value& map, std::string_view name) {
  const auto bytes = static_cast<double>(member(map, name, Type::Int).as_int());
  return decimal(bytes / kBytesPerMegabyte, 1) + " MB";
}

std::string latency(const Value& status, std::string_view name) {
  const auto milliseconds = [&](std::string_view which) {
    const double seconds = member(member(status, name, Type::Map), which, Type::Float).as_float();
    return decimal(seconds * kMillisecondsPerSecond, 1) + " ms";
  };
  return "mean " + milliseconds("mean") + ", longest " + milliseconds("max");
}

bool is_worth_showing(const Value& map, std::string_view name) {
  return member(map, name, Type::Int).as_int() >= kLeastShownBytes;
}

// The bytes of a survey or of one owner, as in "3.0 MB (objects 1.0 MB, tasks 2.0 MB)".
std::string bytes_by_place(const Value& amounts) {
  const Value& places = member(amounts, "places", Type::Map);
  std::string list;
  for (const std::string_view place : holdings::kPlaceNames) {
    if (is_worth_showing(places, place)) {
      list.append(list.empty() ? " (" : ", ").append(place).append(" " + megabytes(places, place));
    }
  }
  return megabytes(amounts, "bytes") + list + (list.empty() ? "" : ")");
}

// The first `count` members of the map's list that have bytes enough to show.
std::span<const Value> largest_in(const Value& map, std::string_view name, std::size_t count) {
  const std::span<const Value> all = member(map, name, Type::List).as_list().items();
  std::size_t shown = 0;
  while (shown < std::min(count, all.size()) && is_worth_showing(all[shown], "bytes")) {
    ++shown;
  }
  return all.first(shown);
}

void show_memory(const Value& memory) {
  const auto in_use = static_cast<double>(member(memory, "in_use_bytes", Type::Int).as_int());
  const auto cap = static_cast<double>(member(memory, "cap_bytes", Type::Int).as_int());
  show("memory", megabytes(memory, "in_use_bytes") + " in use, " +
                     decimal(in_use / std::max(cap, 1.0) * kPercentOfWhole, 0) +
                     "% of the cap of " + megabytes(memory, "cap_bytes"));
  const Value* survey = memory.as_map().find("survey");
  if (survey == nullptr) {
    return show("held", "not known until the first survey ends; ask again in a moment");
  }
  const bool is_surveying = member(memory, "surveying", Type::Bool).as_bool();
  show("held", bytes_by_place(*survey) + ", " +
                   decimal(member(*survey, "age_seconds", Type::Float).as_float(), 0) + " s ago" +
                   (is_surveying ? "; a new survey is under way" : ""));
  for (const Value& holder : largest_in(*survey, "holders", kShownOwners)) {
    show("held by", to_literal(member(holder, "owner", Type::Obj)) + ": " + bytes_by_place(holder));
    for (const Value& holding : largest_in(holder, "largest", kShownHoldings)) {
      show("", "  " + megabytes(holding, "bytes") + " in " + text(holding, "name"));
    }
  }
}

// A moment as "2026-01-31 23:59:59 UTC", or "never" for 0.
std::string moment(const Value& map, std::string_view name) {
  const std::time_t time = member(map, name, Type::Int).as_int();
  std::tm parts{};
  if (time == 0 || gmtime_r(&time, &parts) == nullptr) {
    return "never";
  }
  std::ostringstream words;
  words << std::put_time(&parts, "%F %T UTC");
  return words.str();
}

void show_backups(const Value& backups) {
  show("backups", std::string(member(backups, "failing", Type::Bool).as_bool() ? "FAILING; " : "") +
                      "last success " + moment(backups, "last_success"));
  if (member(backups, "failures", Type::Int).is_true()) {
    show("", "last failure " + moment(backups, "last_failure") + ": " + text(backups, "failure"));
  }
}

void show_history_status(const Value& history) {
  if (member(history, "enabled", Type::Bool).as_bool()) {
    show("history",
         megabytes(history, "bytes") + ", back to " + text(history, "oldest_when") + "; at most " +
             megabytes(history, "max_bytes") + " and " +
             counted(static_cast<std::size_t>(member(history, "keep_days", Type::Int).as_int()),
                     "day"));
  } else {
    show("history", is_worth_showing(history, "bytes")
                        ? "off; " + megabytes(history, "bytes") + " is still being discarded"
                        : "off");
  }
  if (history.as_map().find("forgetting") != nullptr) {
    show("", "forgotten bytes are STILL IN THE FILES, " +
                 std::string(text(history, "forgetting") == "waiting"
                                 ? "until a reader lets the log be emptied"
                                 : "which could not be written afresh; the server's log says why"));
  }
}

void show_status(const Value& status, bool is_healthy) {
  const Value& store = member(status, "store", Type::Map);
  const Value& totals = member(status, "totals", Type::Map);
  show("world", text(status, "world") + (is_healthy ? ", healthy" : ", NOT HEALTHY"));
  if (status.as_map().find("dialect") != nullptr) {
    show("dialect", text(status, "dialect"));
  }
  show("server", "mood " + text(status, "version") + ", process " +
                     to_literal(member(status, "process", Type::Int)) + ", up " +
                     decimal(member(status, "uptime_seconds", Type::Float).as_float(), 0) + " s, " +
                     megabytes(status, "resident_bytes"));
  show("connected", counts(status, {"players", "connections"}));
  show("tasks", counts(member(status, "tasks", Type::Map),
                       {"created", "suspended", "waiting", "held", "unreadable"}));
  show("queues", counts(member(status, "queues", Type::Map), {"ready", "input", "jobs"}));
  show("so far", counts(totals, {"lines", "forks", "runs", "ticks"}) + ", " +
                     decimal(member(totals, "seconds", Type::Float).as_float(), 1) + " s running");
  show("ended by",
       counts(member(totals, "endings", Type::Map),
              {"error", "ticks", "seconds", "memory", "disk", "killed", "cancelled", "rollback"}));
  show("task delay", latency(status, "scheduling_delay"));
  show("commit time", latency(status, "commit_latency"));
  show("store", megabytes(store, "file_bytes") + ", log " + megabytes(store, "wal_bytes") + ", " +
                    counts(store, {"commits", "failures", "rewrites"}));
  if (store.as_map().find("room_bytes") != nullptr) {
    show("room", member(store, "room_bytes", Type::Int).is_true()
                     ? megabytes(store, "room_bytes") + " more may be stored"
                     : "none: only wizards may add to the world freely");
  }
  if (status.as_map().find("history") != nullptr) {
    show_history_status(member(status, "history", Type::Map));
  }
  if (status.as_map().find("backups") != nullptr) {
    show_backups(member(status, "backups", Type::Map));
  }
  for (const Value& type : member(status, "workers", Type::List).as_list()) {
    show("worker", text(type, "type") + ": " + counts(type, {"workers", "active", "queued"}));
  }
  // A server that has not been restarted since an upgrade may be too old to say.
  if (status.as_map().find("memory") != nullptr) {
    show_memory(member(status, "memory", Type::Map));
  }
}

int run_status(const Arguments& arguments) {
  const Value status = ask_server(arguments, "status", Value::empty_map());
  const bool is_healthy = member(status, "healthy", Type::Bool).as_bool();
  if (arguments.has("--json")) {
    std::cout << control::value_to_json(status) << '\n';
  } else {
    show_status(status, is_healthy);
  }
  if (!is_healthy) {
    const Value& store = member(status, "store", Type::Map);
    throw Failure(text(store, "failure").empty()
                      ? text(store, "displacement")
                      : "the world cannot be stored: " + text(store, "failure"));
  }
  return 0;
}

}  // namespace

Command status_command() {
  return {
      .name = "status",
      .summary = "Sum up a running world; exit 1 unless it answers and can store its changes.",
      .settings = remote_settings(),
      .parameters = {json_parameter(), timeout_parameter()},
      .examples = {"mood status --world w.sqlite", "mood status --world w.sqlite --json",
                   "mood status --config /etc/mood/mood.toml --timeout 10 >/dev/null"},
      .run = run_status,
  };
}

}  // namespace mood
