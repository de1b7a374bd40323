#include "server/transcripts/comparison.h"

#include <algorithm>
#include <utility>

namespace mood::transcripts {
namespace {

// The largest table of costs that is built for expectations with no gap. Such a step needs the
// table only if it has failed anyway, and without the table its diff is just longer than it need
// be.
constexpr std::size_t kMostCells = std::size_t{1} << 24;

// Finds the shortest edit from the expected lines to the heard ones, by dynamic programming. A
// missing or extra line costs 1, and a gap absorbs any heard lines for free. In the table, rows are
// expected lines and columns are heard ones.
class Alignment {
 public:
  Alignment(const std::string& connection, std::vector<const Expectation*> expected,
            std::span<const Heard> heard, Bindings& bindings)
      : connection_(connection), all_(std::move(expected)), heard_(heard), bindings_(bindings) {}

  std::vector<DiffLine> run() {
    while (!expected_.empty() && !heard_.empty() && !is_gap(0) && matches(0, 0, bindings_)) {
      take_both();
    }
    const bool has_gap = std::ranges::any_of(
        expected_, [](const Expectation* line) { return line->pattern.is_gap(); });
    if (has_gap || expected_.size() * heard_.size() <= kMostCells) {
      tabulate();
    }
    while (!expected_.empty() || !heard_.empty()) {
      take_next();
    }
    return std::move(diff_);
  }

 private:
  bool is_gap(std::size_t row) const { return expected_[row]->pattern.is_gap(); }

  bool matches(std::size_t row, std::size_t column, Bindings& bindings) const {
    return expected_[row]->is_event == heard_[column].is_event &&
           expected_[row]->pattern.match(heard_[column].text, bindings);
  }

  // Like matches(), but binds no names.
  bool could_match(std::size_t row, std::size_t column) const {
    Bindings trial = bindings_;
    return matches(row, column, trial);
  }

  // The fewest edits that turn the last `rows` expected lines into the last `columns` heard ones.
  // It is always 0 if the table was not built.
  std::uint32_t cost(std::size_t rows, std::size_t columns) const {
    return costs_.empty() ? 0 : costs_[rows][columns];
  }

  void tabulate() {
    costs_.assign(expected_.size() + 1, std::vector<std::uint32_t>(heard_.size() + 1));
    for (std::size_t columns = 0; columns <= heard_.size(); ++columns) {
      costs_[0][columns] = static_cast<std::uint32_t>(columns);
    }
    for (std::size_t rows = 1; rows <= expected_.size(); ++rows) {
      const std::size_t row = expected_.size() - rows;
      const std::uint32_t price = is_gap(row) ? 0 : 1;
      costs_[rows][0] = cost(rows - 1, 0) + price;
      for (std::size_t columns = 1; columns <= heard_.size(); ++columns) {
        std::uint32_t best = std::min(cost(rows - 1, columns), cost(rows, columns - 1)) + price;
        if (price != 0 && cost(rows - 1, columns - 1) < best &&
            could_match(row, heard_.size() - columns)) {
          best = cost(rows - 1, columns - 1);
        }
        costs_[rows][columns] = best;
      }
    }
  }

  void take_next() {
    const std::size_t rows = expected_.size();
    const std::size_t columns = heard_.size();
    const bool at_gap = rows != 0 && is_gap(0);
    if (rows != 0 && columns != 0 && !at_gap &&
        cost(rows, columns) == cost(rows - 1, columns - 1) && matches(0, 0, bindings_)) {
      take_both();
    } else if (columns == 0 || (rows != 0 && cost(rows - 1, columns) <= cost(rows, columns - 1))) {
      take_expected(at_gap ? DiffLine::Kind::Same : DiffLine::Kind::Missing);
    } else {
      if (!at_gap) {
        diff_.push_back({DiffLine::Kind::Extra, source_of(heard_.front())});
      }
      heard_ = heard_.subspan(1);
    }
  }

  void take_expected(DiffLine::Kind kind) {
    diff_.push_back({kind, expected_.front()->source});
    expected_ = expected_.subspan(1);
  }

  void take_both() {
    take_expected(DiffLine::Kind::Same);
    heard_ = heard_.subspan(1);
  }

  std::string source_of(const Heard& heard) const {
    return std::string(
        trim_end("  " + connection_ + (heard.is_event ? "! " : ": ") + Pattern::quote(heard.text)));
  }

  const std::string& connection_;
  std::vector<const Expectation*> all_;
  // The expected and heard lines that have not been dealt with yet.
  std::span<const Expectation* const> expected_{all_};
  std::span<const Heard> heard_;
  Bindings& bindings_;
  std::vector<std::vector<std::uint32_t>> costs_;
  std::vector<DiffLine> diff_;
};

}  // namespace

std::vector<DiffLine> compare(const std::string& connection, std::span<const Expectation> expected,
                              std::span<const Heard> heard, Bindings& bindings) {
  std::vector<const Expectation*> its_own;
  for (const Expectation& expectation : expected) {
    if (expectation.connection == connection) {
      its_own.push_back(&expectation);
    }
  }
  return Alignment(connection, std::move(its_own), heard, bindings).run();
}

}  // namespace mood::transcripts
