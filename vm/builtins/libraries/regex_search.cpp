#include "vm/builtins/libraries/regex_search.h"

#include <algorithm>
#include <string>

#include "db/value/characters.h"
#include "vm/builtins/libraries/regex_program.h"

namespace mood {
namespace {

// The most work that may be done between two chances to stop, in Regex::work_per_step()'s units.
constexpr std::size_t kUnwatchedWork = 1'000'000'000;
constexpr std::size_t kLeastUsefulSteps = 16;
// A stretch that runs out of steps is narrowed by this factor, which leaves more for each start.
constexpr std::size_t kStretchNarrowing = 8;

// Which of the two ends a line depends on how PCRE2 was built.
std::size_t count_line_ends(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char byte) { return byte == '\n' || byte == '\r'; }));
}

// One 32-bit code unit for each of the text's characters.
std::u32string wide_units(std::string_view text, StringMode mode) {
  std::u32string units;
  units.reserve(text.size());
  if (mode == StringMode::Bytes) {
    for (const unsigned char byte : text) {
      units += byte;
    }
    return units;
  }
  while (!text.empty()) {
    units += utf8::take(text);
  }
  return units;
}

// Converts between a text's byte offsets and the positions of its characters. It walks from the
// last place that it was asked about, so converting each match of a search in turn takes one pass.
class CharacterCursor {
 public:
  CharacterCursor(std::string_view text, StringMode mode) : text_(text), mode_(mode) {}

  std::size_t position_of(std::size_t offset) {
    while (offset_ != offset) {
      step(offset_ < offset);
    }
    return position_;
  }

  std::size_t offset_of(std::size_t position) {
    while (position_ != position) {
      step(position_ < position);
    }
    return offset_;
  }

 private:
  void step(bool is_forward) {
    position_ = is_forward ? position_ + 1 : position_ - 1;
    do {
      offset_ = is_forward ? offset_ + 1 : offset_ - 1;
    } while (mode_ == StringMode::Utf8 && offset_ < text_.size() &&
             utf8::is_continuation(text_[offset_]));
  }

  std::string_view text_;
  StringMode mode_;
  std::size_t offset_ = 0;
  std::size_t position_ = 0;
};

}  // namespace

struct RegexSearch::Widened {
  Widened(const Regex& regex, std::string_view bytes, StringMode mode)
      : program(wide_units(regex.pattern(), mode),
                regex.flags() | PCRE2_AUTO_CALLOUT |
                    (mode == StringMode::Utf8 ? PCRE2_NEVER_BACKSLASH_C : 0)),
        subject(wide_units(bytes, mode)),
        cursor(bytes, mode) {}

  RegexProgram<char32_t> program;
  std::u32string subject;
  CharacterCursor cursor;
};

RegexSearch::RegexSearch(Regex& regex, std::string_view subject,
                         const std::function<bool()>& should_stop)
    : regex_(regex),
      subject_(subject),
      should_stop_(should_stop),
      line_ends_(regex.starts_lines_ ? count_line_ends(subject) : 0) {}

RegexSearch::~RegexSearch() = default;

RegexSearch::Found RegexSearch::from(std::size_t offset) {
  const std::size_t steps = kUnwatchedWork / regex_.work_per_step(subject_.size());
  const std::size_t starts = starting_places(offset);
  int status = PCRE2_ERROR_MATCHLIMIT;
  if (steps / starts >= kLeastUsefulSteps) {
    status = regex_.plain_->match(subject_, {.first_start = offset, .steps = steps / starts},
                                  should_stop_, regex_.offsets_);
  }
  if (status == PCRE2_ERROR_MATCHLIMIT && steps / starts < RegexAttempt::kMostSteps) {
    if (regex_.takes_stretches_ && !regex_.is_anchored_ && !regex_.starts_lines_) {
      status = by_stretches(offset, steps);
    }
    if (status == PCRE2_ERROR_MATCHLIMIT) {
      status = watched(offset);
    }
  }
  if (status > 0) {
    return Found::Match;
  }
  if (status == PCRE2_ERROR_NOMATCH) {
    return Found::Nothing;
  }
  // A task that has been refused memory is stopped for that.
  if (status == PCRE2_ERROR_CALLOUT || (status == PCRE2_ERROR_NOMEMORY && should_stop_())) {
    return Found::Stopped;
  }
  regex_.error_ = {.code = status};
  return Found::Failed;
}

// The most places from which PCRE2 will try to match, in a search that begins at `offset`.
std::size_t RegexSearch::starting_places(std::size_t offset) const {
  if (regex_.is_anchored_) {
    return 1;
  }
  // After the last line PCRE2 may try at the subject's end too.
  return regex_.starts_lines_ ? line_ends_ + 2 : subject_.size() - offset + 1;
}

// The starting places of each stretch share `steps` among them. `offset` is moved past those at
// which there is no match. It runs out of steps only if a single starting place needs more.
int RegexSearch::by_stretches(std::size_t& offset, std::size_t steps) {
  const std::size_t widest = steps / kLeastUsefulSteps;
  const bool is_utf8 = regex_.options().mode == StringMode::Utf8;
  for (std::size_t width = widest; width > 0;) {
    if (should_stop_()) {
      return PCRE2_ERROR_CALLOUT;
    }
    std::size_t next = offset + width;
    while (is_utf8 && next < subject_.size() && utf8::is_continuation(subject_[next])) {
      ++next;
    }
    const bool is_last = next > subject_.size();
    const int status = regex_.plain_->match(subject_,
                                            {.first_start = offset,
                                             .steps = steps / width,
                                             .last_start = is_last ? PCRE2_UNSET : next - 1},
                                            should_stop_, regex_.offsets_);
    if (status == PCRE2_ERROR_MATCHLIMIT) {
      width = width == 1 ? 0 : std::max<std::size_t>(width / kStretchNarrowing, 1);
    } else if (status == PCRE2_ERROR_NOMATCH && !is_last) {
      offset = next;
      width = std::min(2 * width, widest);
    } else {
      return status;
    }
  }
  return PCRE2_ERROR_MATCHLIMIT;
}

int RegexSearch::watched(std::size_t offset) {
  if (!regex_.watched_) {
    regex_.watched_ =
        std::make_unique<RegexProgram<char>>(regex_.pattern(), regex_.flags() | PCRE2_AUTO_CALLOUT);
  }
  if (!regex_.watched_->is_valid()) {
    return widened(offset);
  }
  return regex_.watched_->match(subject_, {.first_start = offset}, should_stop_, regex_.offsets_);
}

int RegexSearch::widened(std::size_t offset) {
  if (!widened_) {
    // Even in a world of bytes, a pattern can ask for UTF-8 by starting with (*UTF).
    const bool is_utf8 =
        (regex_.plain_->ask<std::uint32_t>(PCRE2_INFO_ALLOPTIONS) & PCRE2_UTF) != 0;
    const Text text(is_utf8 ? StringMode::Utf8 : StringMode::Bytes);
    if (!text.admits(subject_)) {
      return PCRE2_ERROR_BADDATA;
    }
    if (!search_may_take(subject_.size() * sizeof(char32_t))) {
      return PCRE2_ERROR_NOMEMORY;
    }
    widened_ = std::make_unique<Widened>(regex_, subject_, text.mode());
  }
  if (!widened_->program.is_valid()) {
    return PCRE2_ERROR_NOMEMORY;
  }
  CharacterCursor& cursor = widened_->cursor;
  const int status =
      widened_->program.match(widened_->subject, {.first_start = cursor.position_of(offset)},
                              should_stop_, regex_.offsets_);
  if (status > 0) {
    for (std::size_t& place : regex_.offsets_) {
      place = place == PCRE2_UNSET ? place : cursor.offset_of(place);
    }
  }
  return status;
}

}  // namespace mood
