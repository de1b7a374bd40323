// The builtins that use MOO's own patterns (vm/builtins/patterns/): match(), rmatch() and
// substitute().
#include <array>
#include <random>
#include <string>

#include "db/value/characters.h"
#include "db/value/list.h"
#include "vm/builtins/patterns/matcher.h"
#include "vm/builtins/values/families.h"

namespace mood {
namespace {

// Keeps recently compiled patterns in a table indexed by hash, where a new pattern replaces the one
// in its place. It also keeps two lists that most of match()'s results can share.
class PatternCache {
 public:
  // Gives the compiled pattern, or null if it is malformed. The pointer is valid until the next
  // call.
  const Pattern* compiled(const Str& source, Text text, Case rule) {
    Entry& entry = source.size() > kLongPattern
                       ? long_entry_for(source, rule)
                       : entries_[(text.hash(source) + static_cast<std::size_t>(rule)) % kEntries];
    if (!entry.holds(source, rule)) {
      entry = {source, compile_pattern(source.view(), text, rule)};
    }
    return entry.pattern ? &*entry.pattern : nullptr;
  }

  // Makes match()'s result: {start, end, capture groups, subject}. Each of the nine capture groups
  // is {start, end}, or {0, -1} if it captured nothing.
  Value describe(const PatternMatch& match, const Str& subject) const {
    Value groups = no_groups_;
    for (std::size_t group = 1; group <= Pattern::kGroups; ++group) {
      if (const PatternMatch::Span span = match.spans[group]; span.is_set()) {
        list_exchange(groups, group - 1, Value::list_of({span.start + 1, span.end}));
      }
    }
    return Value::list_of({match.spans[0].start + 1, match.spans[0].end, groups, subject});
  }

  const Value& no_match() const { return no_match_; }

 private:
  static constexpr std::size_t kEntries = 256;
  static constexpr std::size_t kLongPattern = 1024;
  // Long patterns have a few places of their own, which bounds the cache's memory.
  static constexpr std::size_t kLongEntries = 16;

  struct Entry {
    bool holds(const Str& wanted, Case rule) const {
      return pattern && pattern->rule == rule && source.view() == wanted.view();
    }

    Value source;
    std::optional<Pattern> pattern;
  };

  // The pattern's own entry, or else the one to replace. That is chosen at random, so that code
  // which goes round a few more patterns than fit still finds most of them.
  Entry& long_entry_for(const Str& source, Case rule) {
    for (Entry& entry : long_entries_) {
      if (entry.holds(source, rule)) {
        return entry;
      }
    }
    return long_entries_[victims_() % kLongEntries];
  }

  static Value unset_groups() {
    std::array<Value, Pattern::kGroups> groups;
    groups.fill(Value::list_of({0, -1}));
    return list_taking(groups);
  }

  std::array<Entry, kEntries> entries_;
  std::array<Entry, kLongEntries> long_entries_;
  std::minstd_rand victims_;
  Value no_groups_ = unset_groups();
  Value no_match_ = Value::list_of();
};

template <Wanted wanted>
Result match(PatternCache& cache, Call& call, const Str& subject, const Str& source,
             std::optional<bool> case_matters) {
  const Pattern* pattern = cache.compiled(source, call.text(), case_rule(case_matters));
  if (pattern == nullptr) {
    return Error::InvArg;
  }
  const PatternMatch found =
      search_pattern(*pattern, subject, wanted, [&call] { return call.out_of_time(); });
  switch (found.verdict) {
    case PatternMatch::Verdict::Found:
      return cache.describe(found, subject);
    case PatternMatch::Verdict::NotFound:
      return cache.no_match();
    case PatternMatch::Verdict::TooComplex:
      return Error::Quota;
    default:
      return Result::aborted(AbortReason::Seconds);
  }
}

// Gives the text from position `first` to `last`, counting from 1 and including both. The pair 0
// and -1, for an unused capture group, gives "". Gives nothing if the positions are not valid.
std::optional<std::string_view> text_between(const Value& first, const Value& last,
                                             const Str& subject, Text text) {
  if (!first.is(Type::Int) || !last.is(Type::Int)) {
    return std::nullopt;
  }
  const Int start = first.as_int();
  const Int end = last.as_int();
  if (start == 0 && end == -1) {
    return "";
  }
  if (start < 1 || end < start - 1 || end > static_cast<Int>(text.length(subject))) {
    return std::nullopt;
  }
  return text.slice(subject, static_cast<std::size_t>(start - 1),
                    static_cast<std::size_t>(end - start + 1));
}

// The text of the whole match, and then that of each capture group.
using Captures = std::array<std::string_view, Pattern::kGroups + 1>;

// Reads a result of match(): {start, end, groups, subject}. Gives nothing if it is malformed.
std::optional<Captures> captures_of(const List& found, Text text) {
  if (found.size() != 4 || !found[2].is(Type::List) || !found[3].is(Type::Str) ||
      found[2].as_list().size() != Pattern::kGroups) {
    return std::nullopt;
  }
  Captures captures;
  for (std::size_t group = 0; group < captures.size(); ++group) {
    const List* ends = &found;
    if (group > 0) {
      const Value& pair = found[2].as_list()[group - 1];
      if (!pair.is(Type::List) || pair.as_list().size() != 2) {
        return std::nullopt;
      }
      ends = &pair.as_list();
    }
    const auto capture = text_between((*ends)[0], (*ends)[1], found[3].as_str(), text);
    if (!capture) {
      return std::nullopt;
    }
    captures[group] = *capture;
  }
  return captures;
}

Result substitute(Call& call, std::string_view form, const List& found) {
  const std::optional<Captures> captures = captures_of(found, call.text());
  if (!captures) {
    return Error::InvArg;
  }
  const std::size_t limit = call.limits().max_string_bytes;
  std::string out;
  for (std::size_t at = 0; at < form.size(); ++at) {
    if (form[at] != '%') {
      out += form[at];
    } else if (++at < form.size() && form[at] == '%') {
      out += '%';
    } else if (at < form.size() && ascii::is_digit(form[at])) {
      const std::string_view capture = (*captures)[static_cast<std::size_t>(form[at] - '0')];
      if (out.size() + capture.size() > limit) {
        return call.over_quota();
      }
      out += capture;
    } else {
      return Error::InvArg;
    }
    if (out.size() > limit) {
      return call.over_quota();
    }
  }
  return out;
}

}  // namespace

void add_pattern_builtins(BuiltinTable& table) {
  auto& cache = table.own<PatternCache>();
  table.add<match<Wanted::First>>(
      cache, "match(text, pattern [, case_matters])",
      "Gives {start, end, groups, text} for a MOO pattern's first match, or {}.");
  table.add<match<Wanted::Last>>(cache, "rmatch(text, pattern [, case_matters])",
                                 "Like match(), for the match that starts last.");
  table.add<substitute>("substitute(template, match)",
                        "Fills %0 with a match's text, %1 to %9 with its groups, and %% with %.");
}

}  // namespace mood
