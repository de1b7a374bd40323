// `mood history`: lists what has changed in a world, served or not.
#include <iostream>
#include <limits>

#include "db/store/history/moment_clock.h"
#include "db/store/snapshot.h"
#include "db/value/map.h"
#include "server/commands/command.h"
#include "server/commands/console.h"
#include "server/commands/history_json.h"
#include "server/commands/history_text.h"
#include "server/commands/remote.h"
#include "server/control/messages.h"
#include "server/history/listing/absence.h"
#include "server/history/when.h"
#include "server/process/failure.h"
#include "server/process/server_log.h"

namespace mood {
namespace {

constexpr Int kUsualListedChanges = 50;
constexpr Int kLargestListingLimit = 1'000'000'000;
// A served world's log grows while a snapshot is open. So that a pager does not keep one open, the
// output is held back until the end, unless there is more than this.
constexpr std::size_t kMostHeldListingBytes = 16'777'216;

class HistoryPrinter {
 public:
  HistoryPrinter(const Past& past, listing::Query query, Int limit)
      : extent_(past.extent()),
        query_(std::move(query)),
        limit_(limit == 0 ? std::numeric_limits<Int>::max() : limit),
        trail_(past, listing::kUnboundedWork),
        cells_(trail_),
        lister_(trail_, cells_, query_) {}

  // Each of these two returns the output that has not been printed.
  std::string as_json() {
    out_ = R"({"changes":[)";
    print_each([&](const listing::Change& change) {
      return (count_ > 0 ? "," : "") + json_of_change(trail_, cells_, change);
    });
    Value rest =
        map_of({{"more", Value::boolean(has_more_)}, {"oldest", iso_time(extent_.oldest)}});
    if (query_.since != 0) {
      map_set(rest, "since", iso_time(query_.since));
    }
    return out_ + "]," + control::value_to_json(rest).substr(1) + '\n';
  }

  std::string as_text() {
    if (query_.subject || limit_ > kLargestListingLimit) {
      print_each([&](const listing::Change& change) {
        return text_of_run(trail_, cells_, {change}, true);
      });
    } else {
      const std::vector<ChangeRun> runs = gather_runs(lister_, static_cast<std::size_t>(limit_));
      has_more_ = std::ssize(runs) > limit_;
      for (; count_ < std::min(limit_, std::ssize(runs)); ++count_) {
        print(text_of_run(trail_, cells_, runs[static_cast<std::size_t>(count_)], false));
      }
    }
    return out_ + escape_for_log(closing_words()) + '\n';
  }

 private:
  void print(const std::string& text) {
    out_ += text;
    if (out_.size() > kMostHeldListingBytes) {
      std::cout << std::exchange(out_, {});
    }
  }

  template <typename Format>
  void print_each(const Format& format) {
    std::optional<listing::Change> change = lister_.next();
    for (; change && count_ < limit_; ++count_) {
      print(format(*change));
      change = lister_.next();
    }
    has_more_ = change.has_value();
    if (const auto refusal = count_ == 0 ? refusal_of(trail_, cells_, query_) : std::nullopt) {
      throw Failure(refusal->message);
    }
  }

  std::string closing_words() const {
    if (has_more_) {
      return "There are earlier changes" +
             (query_.since != 0 ? " since " + format_time(query_.since) : "") +
             ": raise --limit, or give --limit 0 for all.";
    }
    const std::string start = "the history starts at " + format_time(extent_.oldest) + ".";
    return (count_ == 0 ? "No changes" : "No other changes") +
           (query_.subject ? " to " + query_.subject->text() : "") +
           (query_.since != 0 ? " since " + format_time(query_.since) : "") +
           (query_.since > extent_.oldest ? "." : " are kept; " + start);
  }

  HistoryExtent extent_;
  listing::Query query_;
  Int limit_;
  listing::Trail trail_;
  listing::Cells cells_;
  listing::Lister lister_;
  std::string out_;
  Int count_ = 0;
  bool has_more_ = false;
};

std::string history_listing(const Arguments& arguments) {
  const Int limit = arguments.has("--limit")
                        ? whole_number(arguments, "--limit", 0, kLargestListingLimit)
                        : kUsualListedChanges;
  Console console;
  Snapshot snapshot(arguments.settings.world);
  const Past past = snapshot.warning_to(console).past();
  const Milliseconds now = system_time();
  if (!past.extent().limits.is_on()) {
    throw Failure(describe_range(past.extent(), now));
  }
  listing::Query query{.has_entities = true};
  if (arguments.has("--since")) {
    query.since = When(arguments.text("--since"), now).time(past);
  }
  if (arguments.has("OBJECT")) {
    const Moment earliest =
        past.moment_at(std::max(query.since, past.extent().oldest)).value_or(past.present());
    query.subject = parse_subject(arguments.text("OBJECT"), past, earliest);
  }
  HistoryPrinter printer(past, query, limit);
  return arguments.has("--json") ? printer.as_json() : printer.as_text();
}

int run_history(const Arguments& arguments) {
  std::cout << history_listing(arguments);
  return 0;
}

}  // namespace

Command history_command() {
  return {
      .name = "history",
      .summary = "List what has changed, when, by whom and by which verb, newest first.",
      .settings = {"world"},
      .parameters = {{"OBJECT", Parameter::Kind::Optional,
                      "Only this object, property or verb: '#12', '#12.name' or '$room:look'."},
                     {"--since", Parameter::Kind::Optional,
                      "Only changes from this time on, such as 21:30, 2h or 2026-12-19 21:30.",
                      "TIME"},
                     {"--limit", Parameter::Kind::Optional,
                      "List at most this many changes, or all with 0. The default is 50.", "N"},
                     json_parameter()},
      .examples = {"mood history --world w.sqlite --since '10 minutes ago'",
                   "mood history --world w.sqlite '#12:look'",
                   "mood history --world w.sqlite '#12.description' --limit 0 --json"},
      .run = run_history,
  };
}

}  // namespace mood
