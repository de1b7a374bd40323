#include "server/commands/history_text.h"

#include <list>
#include <map>
#include <tuple>
#include <utility>

#include "db/value/print.h"
#include "server/commands/console.h"
#include "server/history/listing/report.h"
#include "server/history/times.h"
#include "server/process/server_log.h"

namespace mood {
namespace {

constexpr std::size_t kShortestRun = 3;
constexpr std::size_t kDiffLinesInOverview = 20;
constexpr std::string_view kDetailIndent = "    ";

class RunFolder {
 public:
  std::size_t size() const { return runs_.size(); }
  std::vector<ChangeRun> runs() const { return {runs_.begin(), runs_.end()}; }

  // Each change must be older than the last.
  void add(listing::Change change) {
    const bool is_waif = listing::is_of_waif(change.table);
    const Int key = change.key;
    if (change.part.empty()) {
      // What is older than a creation or a recycling is another object's.
      open_.erase(open_.lower_bound({is_waif, key, ""}), open_.lower_bound({is_waif, key + 1, ""}));
    }
    Members& members = open_[{is_waif, key, change.part}];
    const bool can_fold = change.kind == listing::ChangeKind::Changed &&
                          change.table != Table::Verbs && change.former_part.empty();
    if (!can_fold ||
        (!members.empty() && members.front()->change.credit.verb != change.credit.verb)) {
      members.clear();
    }
    const Milliseconds time = change.time;
    runs_.push_back({std::move(change), 1, time});
    if (can_fold) {
      members.push_back(std::prev(runs_.end()));
      if (members.size() == kShortestRun || members.front()->count > 1) {
        fold(members);
      }
    }
  }

 private:
  // The changes of one property that may yet make a run, newest first.
  using Members = std::vector<std::list<ChangeRun>::iterator>;

  void fold(Members& members) {
    ChangeRun& run = *members.front();
    for (const auto& older : std::span(members).subspan(1)) {
      run.change.before = older->change.before;
      run.began = older->began;
      run.has_several_players |= older->change.credit.player != run.change.credit.player;
      ++run.count;
      runs_.erase(older);
    }
    members.resize(1);
  }

  std::list<ChangeRun> runs_;
  std::map<std::tuple<bool, Int, std::string>, Members> open_;
};

std::string holder_words(const listing::Report& report) {
  if (report.is_waif) {
    return "waif " + std::to_string(report.key);
  }
  return report.key < 0 ? "anonymous " + std::to_string(-report.key)
                        : to_literal(ObjId{report.key});
}

std::string name_in_brackets(const std::string& name) {
  return name.empty() ? "" : " (" + name + ")";
}

std::string author_words(listing::Trail& trail, listing::Cells& cells, const ChangeRun& run,
                         const listing::Report& report) {
  if (!report.has_task) {
    return "by the server, in no task";
  }
  const auto named = [&](ObjId who) {
    return to_literal(who) +
           (number(who) < 0
                ? ""
                : name_in_brackets(name_after(trail, cells, who, run.change.last_entry)));
  };
  std::string words = "by " + named(report.player) + (run.has_several_players ? " and others" : "");
  if (report.programmer != report.player) {
    words += " as " + named(report.programmer);
  }
  return words + " in " + report.by + (report.task != report.by ? ", from " + report.task : "");
}

}  // namespace

// It reads well past the limit, since the changes of many busy properties take up lines until each
// has enough of them to be folded.
std::vector<ChangeRun> gather_runs(listing::Lister& lister, std::size_t limit) {
  RunFolder folder;
  while (folder.size() <= limit * kShortestRun) {
    std::optional<listing::Change> change = lister.next();
    if (!change) {
      break;
    }
    folder.add(std::move(*change));
  }
  return folder.runs();
}

std::string text_of_run(listing::Trail& trail, listing::Cells& cells, const ChangeRun& run,
                        bool has_whole_diff) {
  const listing::Report report = report_of(trail, cells, run.change);
  std::string heading = format_time(report.time) + "  " + holder_words(report) + report.part +
                        name_in_brackets(report.name) + " ";
  heading += listing::kChangeKindNames.at(static_cast<std::size_t>(report.kind));
  if (run.count > 1) {
    heading += " " + std::to_string(run.count) + " times since " + format_time(run.began);
  }
  std::string text = escape_for_log(heading + " " + author_words(trail, cells, run, report)) + '\n';
  const auto add_detail = [&text](const std::string& line) {
    text.append(kDetailIndent).append(escape_for_log(line)) += '\n';
  };
  if (!report.summary.empty() || run.count > 1) {
    add_detail(report.summary.empty() ? "back to what it was" : report.summary);
  }
  const auto diff = report.diff ? std::span(*report.diff) : std::span<const std::string>();
  const std::size_t shown =
      has_whole_diff ? diff.size() : std::min(diff.size(), kDiffLinesInOverview);
  for (const std::string& line : diff.first(shown)) {
    add_detail(line);
  }
  if (shown < diff.size()) {
    add_detail("... and " + counted(diff.size() - shown, "more line") +
               "; name the object or the verb to see all");
  }
  return text;
}

}  // namespace mood
