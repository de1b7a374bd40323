#include "server/history/listing/line_diff.h"

#include <algorithm>
#include <optional>

namespace mood::listing {

namespace {

using Lines = std::span<const std::string_view>;

constexpr std::size_t kContextLines = 3;
// A step compares two short lines, and keeps at most one number.
constexpr std::size_t kMostDiffSteps = 2'000'000;
constexpr std::size_t kBytesPerDiffStep = 64;

// The search of E. Myers, "An O(ND) Difference Algorithm and Its Variations". The libraries that
// have it cannot be told when to give up.
//
// Its result is a *script*, with a mark for each line: ' ' to keep it, '-' to remove it or '+' to
// add it. reach_[edits][additions] is how many old lines can be got through with that many edits,
// of which that many are additions.
class ScriptSearch {
 public:
  ScriptSearch(Lines before, Lines after) : before_(before), after_(after) {}

  std::size_t steps() const { return steps_; }

  std::optional<std::string> find() {
    for (std::size_t edits = 0;; ++edits) {
      reach_.emplace_back().reserve(edits + 1);
      for (std::size_t additions = 0; additions <= edits; ++additions) {
        std::size_t old_at = start_of(edits, additions);
        std::size_t new_at = old_at + (2 * additions) - edits;
        for (; are_same(old_at, new_at); ++new_at) {
          ++old_at;
        }
        reach_.back().push_back(old_at);
        if (old_at == before_.size() && new_at == after_.size()) {
          return script_to(edits, additions);
        }
        if (steps_ > kMostDiffSteps) {
          return std::nullopt;
        }
      }
    }
  }

 private:
  bool are_same(std::size_t old_at, std::size_t new_at) {
    ++steps_;
    if (old_at >= before_.size() || new_at >= after_.size()) {
      return false;
    }
    steps_ += before_[old_at].size() / kBytesPerDiffStep;
    return before_[old_at] == after_[new_at];
  }

  bool ends_with_addition(std::size_t edits, std::size_t additions) const {
    const std::vector<std::size_t>& earlier = reach_[edits - 1];
    return additions == edits || (additions > 0 && earlier[additions] < earlier[additions - 1]);
  }

  // How many old lines have been got through just after the last edit.
  std::size_t start_of(std::size_t edits, std::size_t additions) const {
    if (edits == 0) {
      return 0;
    }
    const std::vector<std::size_t>& earlier = reach_[edits - 1];
    return ends_with_addition(edits, additions) ? earlier[additions - 1] : earlier[additions] + 1;
  }

  std::string script_to(std::size_t edits, std::size_t additions) const {
    std::string script;
    for (; edits > 0; --edits) {
      script.append(reach_[edits][additions] - start_of(edits, additions), ' ');
      const bool is_addition = ends_with_addition(edits, additions);
      script += is_addition ? '+' : '-';
      additions -= is_addition ? 1 : 0;
    }
    script.append(reach_[0][0], ' ');
    std::ranges::reverse(script);
    return script;
  }

  Lines before_;
  Lines after_;
  std::vector<std::vector<std::size_t>> reach_;
  std::size_t steps_ = 0;
};

std::string script_between(Lines before, Lines after, std::size_t& steps) {
  std::size_t head = 0;
  for (; !before.empty() && !after.empty() && before.front() == after.front(); ++head) {
    before = before.subspan(1);
    after = after.subspan(1);
  }
  std::size_t tail = 0;
  for (; !before.empty() && !after.empty() && before.back() == after.back(); ++tail) {
    before = before.first(before.size() - 1);
    after = after.first(after.size() - 1);
  }
  ScriptSearch search(before, after);
  const std::optional<std::string> found =
      before.empty() || after.empty() ? std::nullopt : search.find();
  steps = search.steps();
  return std::string(head, ' ') +
         found.value_or(std::string(before.size(), '-') + std::string(after.size(), '+')) +
         std::string(tail, ' ');
}

// `skipped` lines come before the range.
std::string hunk_range(std::size_t skipped, std::size_t count) {
  return std::to_string(skipped + (count > 0 ? 1 : 0)) +
         (count == 1 ? "" : "," + std::to_string(count));
}

// Where the hunk ends that has an edit at this place in the script.
std::size_t end_of_hunk(std::string_view script, std::size_t edit) {
  std::size_t last = 0;
  do {
    last = edit;
    edit = script.find_first_not_of(' ', last + 1);
  } while (edit != std::string_view::npos && edit - last - 1 <= 2 * kContextLines);
  return std::min(last + 1 + kContextLines, script.size());
}

}  // namespace

LineDiff diff_of(Lines before, Lines after) {
  LineDiff diff;
  const std::string script = script_between(before, after, diff.steps);
  std::size_t at = 0;
  for (std::size_t edit = script.find_first_not_of(' '); edit != std::string::npos;
       edit = script.find_first_not_of(' ', at)) {
    at = edit - std::min(edit, kContextLines);
    const std::size_t old_start = at - diff.added;
    const std::size_t new_start = at - diff.removed;
    const std::size_t heading = diff.lines.size();
    diff.lines.emplace_back();
    for (const std::size_t end = end_of_hunk(script, edit); at < end; ++at) {
      const char mark = script[at];
      diff.lines.emplace_back(1, mark).append(mark == '+' ? after[at - diff.removed]
                                                          : before[at - diff.added]);
      diff.added += mark == '+' ? 1 : 0;
      diff.removed += mark == '-' ? 1 : 0;
    }
    diff.lines[heading] = "@@ -" + hunk_range(old_start, at - diff.added - old_start) + " +" +
                          hunk_range(new_start, at - diff.removed - new_start) + " @@";
  }
  return diff;
}

std::vector<std::string_view> lines_of(std::string_view source) {
  std::vector<std::string_view> lines;
  while (!source.empty()) {
    lines.push_back(source.substr(0, source.find('\n')));
    source.remove_prefix(std::min(lines.back().size() + 1, source.size()));
  }
  return lines;
}

}  // namespace mood::listing
