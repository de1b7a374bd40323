// The builtins that match and replace with Perl-compatible regular expressions.
#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "db/value/characters.h"
#include "db/value/list.h"
#include "vm/builtins/libraries/families.h"
#include "vm/builtins/libraries/regex.h"
#include "vm/builtins/libraries/regex_search.h"
#include "vm/builtins/libraries/substitution.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

constexpr Int kDefaultMaxMatches = 1000;
constexpr Int kLeastMaxMatches = 100;
constexpr Int kGreatestMaxMatches = 100'000'000;

Value describe_group(Text text, const Str& subject, std::optional<Regex::Span> span) {
  if (!span) {
    return map_of({{"match", ""}, {"position", Value::list_of({0, -1})}});
  }
  return map_of({{"match", subject.view().substr(span->start, span->end - span->start)},
                 {"position", Value::list_of({text.position_of(subject, span->start) + 1,
                                              text.position_of(subject, span->end)})}});
}

// Makes the map for one match. It has an entry for every named capture group, and for each unnamed
// one that took part in the match. Once the map is over the size limit no more is added, and the
// caller reports that.
Value describe_match(const Call& call, const Regex& regex, const Str& subject) {
  Value groups = Value::empty_map();
  const auto add = [&](std::string_view key, std::size_t group) {
    if (groups.weight() <= heaviest_reasonable_list(call)) {
      map_exchange(groups, key, describe_group(call.text(), subject, regex.group(group)),
                   call.text());
    }
  };
  std::vector<bool> is_named(regex.group_count() + 1);
  for (const Regex::Name& name : regex.names()) {
    add(name.name, name.group);
    is_named[name.group] = true;
  }
  for (std::size_t group = 0; group < is_named.size(); ++group) {
    if (!is_named[group] && regex.group(group)) {
      add(std::to_string(group), group);
    }
  }
  return groups;
}

Regex::Span whole_match(const Regex& regex) {
  return regex.group(0).value_or(Regex::Span{});
}

Result find_matches(const Call& call, Regex& regex, const Str& subject, bool find_all) {
  const Int max_matches =
      std::clamp(call.options().integer("pcre_match_max_iterations", kDefaultMaxMatches),
                 kLeastMaxMatches, kGreatestMaxMatches);
  const std::function<bool()> out_of_time = [&] { return call.out_of_time(); };
  RegexSearch search(regex, subject.view(), out_of_time);
  Value matches = Value::list_of();
  Int count = 0;
  for (std::size_t offset = 0; offset < subject.size(); offset = whole_match(regex).end) {
    const RegexSearch::Found found = search.from(offset);
    if (found == RegexSearch::Found::Nothing) {
      break;
    }
    if (found == RegexSearch::Found::Failed) {
      return call.raise(Error::InvArg,
                        "pcre2_match returned error: " + regex.error().numbered_message());
    }
    if (found == RegexSearch::Found::Stopped || call.out_of_time()) {
      return Result::aborted(AbortReason::Seconds);
    }
    if (++count >= max_matches) {
      return call.raise(Error::MaxRec,
                        "Too many iterations of matching loop: " + std::to_string(count));
    }
    list_append(matches, describe_match(call, regex, subject));
    if (matches.weight() > heaviest_reasonable_list(call)) {
      return call.over_quota();
    }
    if (!find_all) {
      break;
    }
  }
  return matches;
}

Result pcre_match(RegexCache& cache, Call& call, const Str& subject, std::string_view pattern,
                  std::optional<Int> case_matters, std::optional<Int> find_all) {
  if (pattern.empty()) {
    return Error::InvArg;
  }
  Regex& regex = cache.get(
      pattern, {.mode = call.text().mode(), .ignore_case = case_matters.value_or(0) == 0});
  if (!regex.is_valid()) {
    return call.raise(Error::InvArg, regex.error().compile_message());
  }
  return find_matches(call, regex, subject, find_all.value_or(1) != 0);
}

std::string_view copied_by(const ReplacementPart& part, const Regex& regex,
                           std::string_view subject) {
  const Regex::Span span = regex.group(part.group).value_or(Regex::Span{});
  switch (part.copy) {
    case ReplacementPart::Copy::Group:
      return subject.substr(span.start, span.end - span.start);
    case ReplacementPart::Copy::Before:
      return subject.substr(0, span.start);
    case ReplacementPart::Copy::After:
      return subject.substr(span.end);
    default:
      return {};
  }
}

// Makes a MOO string of pcre_replace()'s result. Escapes in a replacement can produce any byte, so
// the string ends at the first NUL, and bytes that are not printable become spaces.
Value printable(std::string bytes, Text text) {
  bytes.resize(std::min(bytes.size(), bytes.find('\0')));
  for (char& byte : bytes) {
    const auto code = static_cast<unsigned char>(byte);
    if (code >= ascii::kLimit ? text.mode() == StringMode::Bytes : code < ' ' || code > '~') {
      byte = ' ';
    }
  }
  return text.admit(bytes);
}

Result replace_matches(const Call& call, Regex& regex, std::string_view subject,
                       const std::vector<ReplacementPart>& parts, bool is_global) {
  const std::function<bool()> out_of_time = [&] { return call.out_of_time(); };
  RegexSearch search(regex, subject, out_of_time);
  std::string result;
  std::size_t copied = 0;
  for (std::size_t offset = 0;;) {
    const RegexSearch::Found found = search.from(offset);
    if (found == RegexSearch::Found::Nothing) {
      break;
    }
    if (found == RegexSearch::Found::Failed) {
      return call.raise(Error::InvArg, "Exec error:  " + regex.error().numbered_message());
    }
    if (found == RegexSearch::Found::Stopped || call.out_of_time()) {
      return Result::aborted(AbortReason::Seconds);
    }
    const Regex::Span match = whole_match(regex);
    result += subject.substr(copied, std::max(match.start, copied) - copied);
    for (const ReplacementPart& part : parts) {
      const std::string_view copy = copied_by(part, regex, subject);
      if (result.size() + part.text.size() + copy.size() > longest_reasonable_string(call)) {
        return call.over_quota();
      }
      result.append(part.text).append(copy);
    }
    copied = match.end;
    if (!is_global || offset == subject.size()) {
      break;
    }
    // If the match ended where the search began, move on by one character so that the loop ends.
    offset = match.end > offset ? match.end
                                : offset + call.text().first_character_size(subject.substr(offset));
  }
  result += subject.substr(copied);
  return printable(std::move(result), call.text());
}

Result pcre_replace(RegexCache& cache, Call& call, std::string_view subject,
                    std::string_view command) {
  const std::optional<Substitution> substitution = parse_substitution(command, call.text().mode());
  if (!substitution) {
    return call.raise(Error::InvArg,
                      "Compile error:  (pcrs:) Syntax error while parsing command (-301)");
  }
  Regex& regex = cache.get(substitution->pattern, substitution->options);
  if (!regex.is_valid()) {
    return call.raise(Error::InvArg, "Compile error:  " + regex.error().numbered_message());
  }
  const auto parts = parse_replacement(*substitution, regex.group_count());
  if (!parts) {
    return call.raise(Error::InvArg, "Compile error:  (pcrs:) Backreference out of range (-304)");
  }
  return replace_matches(call, regex, subject, *parts, substitution->is_global);
}

Result pcre_cache_stats(RegexCache& cache, Call& /*call*/) {
  Value stats = Value::list_of();
  for (const RegexCache::Entry& entry : cache.entries()) {
    list_append(stats, Value::list_of({entry.regex.pattern(), entry.hits}));
  }
  return stats;
}

}  // namespace

void add_regex_builtins(BuiltinTable& table) {
  auto& matching = table.own<RegexCache>();
  table.add<pcre_match>(matching, "pcre_match(subject, pattern [, case_matters [, find_all]])",
                        "Lists the matches, each a map from group to its text and position.");
  table.add<pcre_replace>(table.own<RegexCache>(), "pcre_replace(subject, command)",
                          "Applies a command such as \"s/old/new/g\".");
  table
      .add<pcre_cache_stats>(matching, "pcre_cache_stats()",
                             "Lists the patterns that pcre_match() has cached, with their hits.")
      .wizard_only();
}

}  // namespace mood
