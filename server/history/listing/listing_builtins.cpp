#include "server/history/listing/listing_builtins.h"

#include <algorithm>
#include <utility>

#include "db/store/store.h"
#include "db/value/list.h"
#include "db/value/print.h"
#include "server/history/listing/absence.h"
#include "server/history/listing/line_diff.h"
#include "server/history/listing/report.h"
#include "server/history/reading_turns.h"
#include "server/history/when.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"
#include "vm/runtime/too_large.h"

namespace mood {

namespace {

constexpr Int kUsualChanges = 50;
constexpr Int kMostChanges = 1000;
// See listing::Trail for the unit.
constexpr Int kMostListingWork = 4'000'000;
// The scheduler's thread makes the answer's values, so their size has a bound too.
constexpr std::size_t kMostAnswerBytes = 4'194'304;
constexpr std::size_t kBytesOfBareLine = 32;
constexpr std::size_t kMostDiffedWeight = 4'194'304;
constexpr Int kBytesPerMebibyte = 1'048'576;

struct ListingSource {
  Store* store = nullptr;
  ReadingTurns& turns;
};

// It holds no Value, so it may be given to another thread.
struct ListingRequest {
  listing::Query query;
  std::optional<When> since;
  Int limit = kUsualChanges;
  Text text;
  std::size_t most_weight = 0;
};

Result refuse_without_past(const Call& call) {
  return call.raise(Raised::because(Error::InvArg, "this copy of the world has no history"));
}

std::optional<Raised> read_listing_option(ListingRequest& request, const MapEntry& option,
                                          Milliseconds now) {
  const auto is_key = [&](std::string_view name) {
    return option.key.is(Type::Str) && request.text.equal(option.key.view(), name);
  };
  const Value& value = option.value;
  if (is_key("since")) {
    request.since = When::from(value, now);
    if (!request.since) {
      return Raised::because(Error::Type, "\"since\" must be a string or a number");
    }
  } else if (is_key("limit")) {
    if (!value.is(Type::Int) || value.as_int() < 0) {
      return Raised::because(value.is(Type::Int) ? Error::InvArg : Error::Type,
                             "\"limit\" must be an integer, and not negative");
    }
    request.limit = value.as_int() == 0 ? kMostChanges : std::min(value.as_int(), kMostChanges);
  } else if (is_key("change")) {
    const auto& names = listing::kChangeKindNames;
    const auto* found = std::ranges::find_if(names, [&](std::string_view name) {
      return value.is(Type::Str) && request.text.equal(value.view(), name);
    });
    if (found == names.end()) {
      return Raised::because(
          value.is(Type::Str) ? Error::InvArg : Error::Type,
          R"("change" must be "created", "recycled", "added", "removed" or "changed")");
    }
    request.query.kind = static_cast<listing::ChangeKind>(found - names.begin());
  } else {
    return Raised::because(Error::InvArg, R"(the options are "since", "limit" and "change")");
  }
  return std::nullopt;
}

std::size_t bytes_in(const listing::Report& report) {
  std::size_t bytes = report.part.size();
  if (report.diff) {
    for (const std::string& line : *report.diff) {
      bytes += line.size() + kBytesOfBareLine;
    }
  }
  return bytes;
}

// When the work or the room is spent, the changes that have been found by then are the answer.
std::vector<listing::Report> gather_reports(listing::Trail& trail, listing::Cells& cells,
                                            const ListingRequest& request) {
  listing::Lister lister(trail, cells, request.query);
  std::vector<listing::Report> reports;
  try {
    for (std::size_t bytes = 0; std::ssize(reports) < request.limit && bytes < kMostAnswerBytes;) {
      const std::optional<listing::Change> change = lister.next();
      if (!change) {
        break;
      }
      bytes += bytes_in(reports.emplace_back(report_of(trail, cells, *change)));
    }
  } catch (const listing::WorkSpent& spent) {
    if (reports.empty()) {
      throw std::runtime_error(spent.what() +
                               (", and nothing was found back to " + format_time(lister.reached()) +
                                "; name an object, or one of its parts"));
    }
  }
  return reports;
}

BlockingJob::Finish answer_listing(const Past& past, ListingRequest request) {
  if (!past.extent().limits.is_on()) {
    throw TimeError(describe_range(past.extent(), 0));
  }
  request.query.since = request.since ? request.since->time(past) : 0;
  listing::Trail trail(past, kMostListingWork);
  listing::Cells cells(trail);
  std::vector<listing::Report> found = gather_reports(trail, cells, request);
  if (const auto refusal = found.empty() ? refusal_of(trail, cells, request.query) : std::nullopt) {
    return [refused = *refusal]() -> Outcome {
      return Raised::because(refused.error, refused.message);
    };
  }
  return [reports = std::move(found), request]() -> Outcome {
    Value list = list_with_capacity(reports.size());
    for (const listing::Report& report : reports) {
      list_append(list, map_of_report(report, request.text));
    }
    return list.weight() <= request.most_weight ? Outcome(list) : too_large();
  };
}

Result list_history(ListingSource& source, Call& call, ObjId object,
                    std::optional<std::string_view> part, const Map* options) {
  if (source.store == nullptr) {
    return refuse_without_past(call);
  }
  ListingRequest request{.text = call.text(), .most_weight = call.limits().max_list_weight};
  if (object != kNothing || !part.value_or("").empty()) {
    request.query.subject = subject_of(object, part.value_or(""));
    if (number(object) < 0 || !request.query.subject) {
      return call.raise(Raised::because(
          Error::InvArg,
          R"(give an object with "", ".property" or ":verb", or #-1 with "" for all objects)"));
    }
  }
  if (!call.is_wizard()) {
    request.query.programmer = call.programmer();
  }
  for (const MapEntry& option : options != nullptr ? options->entries() : std::span<MapEntry>()) {
    if (std::optional<Raised> error = read_listing_option(request, option, source.store->now())) {
      return call.raise(std::move(*error));
    }
  }
  return call.run_blocking(source.turns.job(
      *source.store, call, [request](const Past& past) { return answer_listing(past, request); }));
}

Result history_range(ListingSource& source, Call& call) {
  if (source.store == nullptr) {
    return refuse_without_past(call);
  }
  const HistoryExtent extent = source.store->writing_statistics().history;
  const HistoryLimits limits = source.store->history_limits();
  const bool is_on = limits.is_on() && extent.limits.is_on();
  return map_of({{"enabled", is_on ? 1 : 0},
                 {"oldest", time_value(is_on ? extent.oldest : 0)},
                 {"oldest_when", is_on ? format_time(extent.oldest) : ""},
                 {"bytes", extent.bytes},
                 {"keep_days", limits.keep_days},
                 {"max_mib", limits.max_bytes / kBytesPerMebibyte}});
}

std::optional<std::vector<std::string_view>> lines_in(const List& list) {
  std::vector<std::string_view> lines;
  for (const Value& line : list) {
    if (!line.is(Type::Str)) {
      return std::nullopt;
    }
    lines.push_back(line.view());
  }
  return lines;
}

Result diff_lines(Call& call, const List& before, const List& after) {
  if (std::max(Value(before).weight(), Value(after).weight()) > kMostDiffedWeight) {
    return call.raise(Raised::because(Error::InvArg, "each list may take at most 4 MiB"));
  }
  const auto old_lines = lines_in(before);
  const auto new_lines = lines_in(after);
  if (!old_lines || !new_lines) {
    return call.raise(Raised::because(Error::Type, "each line must be a string"));
  }
  Value lines = Value::list_of();
  for (const std::string& line : listing::diff_of(*old_lines, *new_lines).lines) {
    list_append(lines, line);
  }
  return call.out_of_time() ? Result::aborted(AbortReason::Seconds)
                            : call.within_quota(std::move(lines));
}

}  // namespace

void add_listing_builtins(BuiltinTable& table, Store* store, ReadingTurns& turns) {
  auto& source = table.own<ListingSource>(store, turns);
  table.begin_family("History");
  table.add<list_history>(
      source, "history(object [, part [, options]])",
      "Lists the changes of an object, or of its \".property\" or \":verb\", newest first; #-1 "
      "means all objects. The options are \"since\", \"limit\" (50, at most 1,000) and \"change\". "
      "A programmer sees only their own objects and verbs. Suspends the task.");
  table.add<history_range>(source, "history_range()",
                           "Gives the history's oldest moment, its size and its limits.");
  table
      .add<diff_lines>("diff_lines(old, new)",
                       "Compares two lists of strings, and gives the lines of a unified diff.")
      .changes_nothing();
}

}  // namespace mood
