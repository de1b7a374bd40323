// Searching, splitting and rewriting strings.
#include <array>
#include <numeric>
#include <string>
#include <unordered_map>

#include "db/value/characters.h"
#include "db/value/finder.h"
#include "db/value/list.h"
#include "vm/builtins/values/families.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

constexpr std::size_t kPiecesPerClockCheck = 4096;

// Implements index(). The position returned counts from the first character after the skipped ones.
Result first_index(Call& call, const Str& subject, std::string_view needle,
                   std::optional<bool> case_matters, std::optional<Int> skip) {
  if (skip.value_or(0) < 0) {
    return Error::InvArg;
  }
  const Text text = call.text();
  const auto skipped = static_cast<std::size_t>(skip.value_or(0));
  if (skipped > 0 && skipped > text.length(subject)) {
    return 0;
  }
  if (needle.empty()) {
    return 1;
  }
  const std::string_view rest =
      skipped == 0 ? subject.view() : subject.view().substr(text.offset_of(subject, skipped));
  const auto found = Finder(rest, needle, text, case_rule(case_matters)).next();
  if (!found) {
    return 0;
  }
  return 1 + (text.is_narrow(subject) ? found->offset : utf8::count(rest.substr(0, found->offset)));
}

Result last_index(Call& call, const Str& subject, std::string_view needle,
                  std::optional<bool> case_matters, std::optional<Int> skip) {
  if (skip.value_or(0) > 0) {
    return Error::InvArg;
  }
  const Text text = call.text();
  const Int kept = static_cast<Int>(text.length(subject)) + skip.value_or(0);
  if (kept < 0) {
    return 0;
  }
  if (needle.empty()) {
    return kept + 1;
  }
  const std::string_view start = text.slice(subject, 0, static_cast<std::size_t>(kept));
  const auto found = Finder(start, needle, text, case_rule(case_matters)).last();
  return found ? text.position_of(subject, found->offset) + 1 : 0;
}

Result compare_strings(Call& /*call*/, std::string_view left, std::string_view right) {
  const int order = left.compare(right);
  return static_cast<int>(order > 0) - static_cast<int>(order < 0);
}

Result replace_all(Call& call, const Str& subject, std::string_view needle,
                   std::string_view replacement, std::optional<bool> case_matters) {
  if (needle.empty()) {
    return Error::InvArg;
  }
  Finder finder(subject.view(), needle, call.text(), case_rule(case_matters));
  auto found = finder.next();
  if (!found) {
    return call.within_quota(subject);
  }
  const std::size_t limit = call.limits().max_string_bytes;
  std::string out;
  out.reserve(subject.size() + replacement.size());
  std::size_t done = 0;
  for (std::size_t count = 1; found; found = finder.next(), ++count) {
    if (count % kPiecesPerClockCheck == 0 && call.out_of_time()) {
      return Result::aborted(AbortReason::Seconds);
    }
    if (out.size() + (found->offset - done) + replacement.size() > limit) {
      return call.over_quota();
    }
    out += subject.view().substr(done, found->offset - done);
    out += replacement;
    done = found->offset + found->size;
  }
  if (out.size() + (subject.size() - done) > limit) {
    return call.over_quota();
  }
  return out.append(subject.view().substr(done));
}

// Implements strtr() where every character of `from` and `to` is one byte. Here and in
// translate_code_points(), a character with no partner in `to` is mapped to NUL, and then dropped.
std::string translate_bytes(std::string_view subject, std::string_view from, std::string_view to,
                            Case rule) {
  std::array<unsigned char, 256> mapping{};
  std::iota(mapping.begin(), mapping.end(), 0);
  const auto map = [&](char source, char target) {
    mapping[static_cast<unsigned char>(source)] = static_cast<unsigned char>(target);
  };
  for (std::size_t at = 0; at < from.size(); ++at) {
    const char target = at < to.size() ? to[at] : '\0';
    if (rule == Case::Ignore && ascii::is_letter(from[at])) {
      map(ascii::upper(from[at]), ascii::upper(target));
      map(ascii::lower(from[at]), ascii::lower(target));
    } else {
      map(from[at], target);
    }
  }
  std::string out;
  out.reserve(subject.size());
  for (const char byte : subject) {
    if (const unsigned char target = mapping[static_cast<unsigned char>(byte)]; target != 0) {
      out += static_cast<char>(target);
    }
  }
  return out;
}

std::string translate_code_points(std::string_view subject, std::string_view from,
                                  std::string_view to, Case rule) {
  std::unordered_map<char32_t, char32_t> mapping;
  while (!from.empty()) {
    const char32_t source = utf8::take(from);
    const char32_t target = to.empty() ? 0 : utf8::take(to);
    mapping[source] = target;
    if (rule == Case::Ignore && utf8::upper(source) != utf8::lower(source)) {
      mapping[utf8::upper(source)] = utf8::upper(target);
      mapping[utf8::lower(source)] = utf8::lower(target);
    }
  }
  std::string out;
  while (!subject.empty()) {
    const char32_t source = utf8::take(subject);
    const auto entry = mapping.find(source);
    if (const char32_t target = entry == mapping.end() ? source : entry->second; target != 0) {
      utf8::append(out, target);
    }
  }
  return out;
}

Result translate(Call& call, std::string_view subject, const Str& from, const Str& to,
                 std::optional<bool> case_matters) {
  const Case rule = case_rule(case_matters);
  if (call.text().is_narrow(from) && call.text().is_narrow(to)) {
    return translate_bytes(subject, from.view(), to.view(), rule);
  }
  return translate_code_points(subject, from.view(), to.view(), rule);
}

Result explode(Call& call, std::string_view subject, std::optional<std::string_view> separators,
               std::optional<Int> keep_empty) {
  std::string_view separator = " ";
  if (separators && !separators->empty()) {
    separator = separators->substr(0, call.text().first_character_size(*separators));
  }
  Value pieces = Value::list_of();
  for (std::size_t count = 1;; ++count) {
    if (count % kPiecesPerClockCheck == 0 && call.out_of_time()) {
      return Result::aborted(AbortReason::Seconds);
    }
    const std::size_t end = subject.find(separator);
    const std::string_view piece = subject.substr(0, end);
    if (!piece.empty() || keep_empty.value_or(0) != 0) {
      list_append(pieces, piece);
    }
    if (is_unreasonably_heavy(call, pieces)) {
      return call.over_quota();
    }
    if (end == std::string_view::npos) {
      return pieces;
    }
    subject.remove_prefix(end + separator.size());
  }
}

}  // namespace

void add_string_builtins(BuiltinTable& table) {
  table.add<first_index>(
      "index(text, needle [, case_matters [, skip]])",
      "Gives the first position of a needle after the skipped characters, or 0.");
  table.add<last_index>(
      "rindex(text, needle [, case_matters [, skip]])",
      "Gives the last position of a needle, or 0. A negative skip leaves out the text's end.");
  table.add<compare_strings>("strcmp(left, right)", "Orders strings, minding case: -1, 0 or 1.");
  table.add<replace_all>("strsub(text, needle, replacement [, case_matters])",
                         "Replaces every occurrence of a needle.");
  table.add<translate>(
      "strtr(text, from, to [, case_matters])",
      "Replaces each character of `from` with its partner in `to`, or drops it if it has none.");
  table.add<explode>("explode(text [, separator [, keep_empty]])",
                     "Splits a string at a character, by default a space.");
}

}  // namespace mood
