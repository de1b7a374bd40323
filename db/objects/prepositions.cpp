#include "db/objects/prepositions.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

#include "db/objects/object.h"
#include "db/value/text.h"

namespace mood {

namespace {

// Each preposition's phrases, separated by slashes. If two phrases match at the same word of a
// command, the one that is listed first wins.
constexpr std::array<std::string_view, kPrepositionCount> kNames = {"with/using",
                                                                    "at/to",
                                                                    "in front of",
                                                                    "in/inside/into",
                                                                    "on top of/on/onto/upon",
                                                                    "out of/from inside/from",
                                                                    "over",
                                                                    "through",
                                                                    "under/underneath/beneath",
                                                                    "behind",
                                                                    "beside",
                                                                    "for/about",
                                                                    "is",
                                                                    "as",
                                                                    "off/off of"};

constexpr Text kAscii;
constexpr std::size_t kLongestPhrase = 3;  // In words.

std::string_view take_until(std::string_view& rest, char separator) {
  const std::string_view taken = rest.substr(0, rest.find(separator));
  rest.remove_prefix(std::min(taken.size() + 1, rest.size()));
  return taken;
}

// How many words the phrase has if `words` begin with it, and otherwise 0.
std::size_t match_phrase(std::string_view phrase, std::span<const std::string> words) {
  std::size_t count = 0;
  for (; !phrase.empty(); ++count) {
    if (count == words.size() || !kAscii.equal(take_until(phrase, ' '), words[count])) {
      return 0;
    }
  }
  return count;
}

// Finds the first phrase of at least `least_count` words that `words` begin with.
std::optional<PrepositionMatch> match_start(std::span<const std::string> words,
                                            std::size_t least_count) {
  for (std::size_t index = 0; index < kNames.size(); ++index) {
    for (std::string_view phrases = kNames[index]; !phrases.empty();) {
      const std::size_t count = match_phrase(take_until(phrases, '/'), words);
      if (count != 0 && count >= least_count) {
        return PrepositionMatch{.preposition = static_cast<int>(index), .count = count};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::string_view preposition_name(int preposition) {
  if (preposition == kNoPreposition) {
    return "none";
  }
  return preposition == kAnyPreposition ? "any" : kNames.at(static_cast<std::size_t>(preposition));
}

std::optional<int> preposition_named(std::string_view name) {
  for (const int wildcard : {kNoPreposition, kAnyPreposition}) {
    if (kAscii.equal(name, preposition_name(wildcard))) {
      return wildcard;
    }
  }
  name.remove_prefix(name.starts_with('#') ? 1 : 0);
  unsigned index = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), index);
  if (error == std::errc() && end == name.data() + name.size() && index < kNames.size()) {
    return static_cast<int>(index);
  }
  std::vector<std::string> words;
  for (std::string_view phrase = take_until(name, '/');
       !phrase.empty() && words.size() <= kLongestPhrase;) {
    if (const std::string_view word = take_until(phrase, ' '); !word.empty()) {
      words.emplace_back(word);
    }
  }
  const std::optional<PrepositionMatch> match = match_start(words, words.size());
  return match ? std::optional(match->preposition) : std::nullopt;
}

std::optional<PrepositionMatch> find_preposition(std::span<const std::string> words) {
  for (std::size_t first = 0; first < words.size(); ++first) {
    if (std::optional<PrepositionMatch> match = match_start(words.subspan(first), 1)) {
      match->first = first;
      return match;
    }
  }
  return std::nullopt;
}

}  // namespace mood
