#include "server/history/forgetting.h"

#include <atomic>
#include <chrono>
#include <memory>
#include <utility>
#include <vector>

#include "db/store/store.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "vm/runtime/blocking_job.h"
#include "vm/runtime/builtin_table.h"

namespace mood {

namespace {

// How soon the thread that waits for a report notices that its task has been killed.
constexpr std::chrono::milliseconds kForgetPollingInterval{50};

std::string old_versions(Int count) {
  return std::to_string(count) + (count == 1 ? " old version" : " old versions");
}

std::string list_of_places(const std::vector<std::string>& places) {
  std::string list;
  for (const std::string& place : places) {
    list.append(list.empty() ? "" : ", ").append(place);
  }
  return list;
}

void say_what_is_erased(const ForgetRequest& request, const ForgetReport& report,
                        std::vector<std::string>& lines) {
  const std::string erased = request.is_dry_run ? "Would erase " : "Erased ";
  if (request.scope == ForgetRequest::Scope::All) {
    lines.push_back(erased + "the whole history: " + old_versions(report.versions) + ".");
    return;
  }
  lines.push_back(report.versions > 0
                      ? erased + old_versions(report.versions) + " of " + request.target + "."
                      : "The history has no old version of " + request.target + " to erase.");
  if (report.entity_versions > 0) {
    lines.push_back(erased + old_versions(report.entity_versions) +
                    " from waifs and anonymous objects that it held, and that have died.");
  }
  if (report.task_versions > 0) {
    lines.push_back(erased + old_versions(report.task_versions) +
                    " of tasks and messages that had the same text.");
  }
}

void say_what_is_left(const ForgetReport& report, std::vector<std::string>& lines) {
  if (!report.past_copies.empty()) {
    lines.push_back("Not erased: some of the same text is in the past of " +
                    list_of_places(report.past_copies) + ". Forget that too, or all history.");
  }
  if (!report.present_copies.empty()) {
    lines.push_back("Not erased: some of the same text is at present in " +
                    list_of_places(report.present_copies) +
                    ". Change that, and then forget it too; for a task, forget all history once "
                    "it has ended.");
  }
  if (report.descendants > 0) {
    lines.push_back("Not erased: descendants' own old values of the property. Objects with some: " +
                    std::to_string(report.descendants) + ".");
  }
  if (report.living_entities > 0) {
    lines.push_back(
        "Not erased: the past of living waifs and anonymous objects that it holds or held, which "
        "goes only with all history. Those with a past: " +
        std::to_string(report.living_entities) + ".");
  }
  if (report.is_traced_in_part) {
    lines.emplace_back("There was too much text to look for copies of all of it.");
  }
}

std::string state_of_files(const ForgetReport& report, bool is_served) {
  const std::string unfinished = "NOT FINISHED: the old bytes are still in the world's files, ";
  const std::string remedy = " forget it again; the next start also tries.";
  switch (report.obstacle) {
    case ForgetReport::Obstacle::Reader:
      return unfinished +
             "because a reader, such as a backup or Litestream, keeps the write-ahead log from "
             "being emptied. " +
             (is_served ? "The server finishes as soon as the reader lets go (stop Litestream for "
                          "a moment), and `mood status` says so until then."
                        : "When the reader has stopped," + remedy);
    case ForgetReport::Obstacle::Failure:
      return unfinished + "which could not be written afresh: " + report.failure +
             ". When that is mended," + remedy;
    default:
      return "The world's file was written afresh and its log emptied, so neither has any bytes "
             "that the history has erased or dropped.";
  }
}

struct ForgettingStore {
  Store* store = nullptr;
};

Result forget_past(ForgettingStore& past, Call& call, ObjId object,
                   std::optional<std::string_view> part) {
  const std::optional<Subject> subject = subject_of(object, part.value_or(""));
  if (!subject) {
    return call.raise(Error::InvArg, R"(The part must be "", ".property" or ":verb")");
  }
  if (past.store == nullptr) {
    return call.raise(Error::InvArg, "This world has no past");
  }
  const ForgetRequest request = forget_request(subject, to_literal(call.programmer()));
  const auto is_abandoned = std::make_shared<std::atomic<bool>>(false);
  const auto await_report = [request, is_abandoned, text = call.text(),
                             answer = past.store->forget(request)]() -> BlockingJob::Finish {
    while (answer.wait_for(kForgetPollingInterval) != std::future_status::ready) {
      if (*is_abandoned) {
        throw StoreError("the task stopped waiting, but the forgetting goes on");
      }
    }
    return [request, text, report = answer.get()] {
      return forget_answer(request, report, true, text);
    };
  };
  return call.run_blocking(
      {.work = await_report, .interrupt = [is_abandoned] { *is_abandoned = true; }, .waits = true});
}

}  // namespace

ForgetRequest forget_request(const std::optional<Subject>& subject, std::string asker) {
  using Scope = ForgetRequest::Scope;
  if (!subject) {
    return {.scope = Scope::All, .target = "the whole world", .asker = std::move(asker)};
  }
  return {.scope = subject->part == Subject::Part::Whole      ? Scope::Object
                   : subject->part == Subject::Part::Property ? Scope::Property
                                                              : Scope::Verb,
          .object = subject->object,
          .name = subject->name,
          .target = subject->text(),
          .asker = std::move(asker)};
}

Value forget_answer(const ForgetRequest& request, const ForgetReport& report, bool is_served,
                    Text text) {
  std::vector<std::string> lines;
  say_what_is_erased(request, report, lines);
  say_what_is_left(report, lines);
  lines.push_back(request.is_dry_run ? "This was a dry run: nothing has changed."
                                     : state_of_files(report, is_served));
  lines.emplace_back(
      "The present value stays, and enters the history when it changes: change a leaked password "
      "first, and then forget it.");
  lines.emplace_back("Backups, replicas, exports and .aside files have their own copies.");
  const auto strings = [text](const std::vector<std::string>& all) {
    Value list = Value::list_of();
    for (const std::string& each : all) {
      list_append(list, text.admit(each));
    }
    return list;
  };
  const char* files = report.obstacle == ForgetReport::Obstacle::None     ? "clean"
                      : report.obstacle == ForgetReport::Obstacle::Reader ? "waiting"
                                                                          : "failed";
  return map_of({{"versions", report.versions},
                 {"entity_versions", report.entity_versions},
                 {"task_versions", report.task_versions},
                 {"past_copies", strings(report.past_copies)},
                 {"present_copies", strings(report.present_copies)},
                 {"files", request.is_dry_run ? "unchanged" : files},
                 {"lines", strings(lines)}});
}

void add_forgetting_builtins(BuiltinTable& table, Store* store) {
  ForgettingStore& past = table.own<ForgettingStore>();
  past.store = store;
  table.begin_family("History");
  table
      .add<forget_past>(past, "forget_past(object [, part])",
                        "Erases the past of an object, a \".property\" or a \":verb\" for good.")
      .wizard_only_and_says_so();
}

}  // namespace mood
