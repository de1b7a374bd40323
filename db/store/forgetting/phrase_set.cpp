#include "db/store/forgetting/phrase_set.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <utility>

namespace mood {

namespace {

// Anything shorter would be found everywhere by chance.
constexpr std::size_t kShortestPhrase = 6;
constexpr std::size_t kLongestPhrase = 128;
constexpr std::size_t kMostPhrases = 100'000;
constexpr unsigned kStartHashBits = 22;

std::size_t hash_of_start(std::string_view text) {
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  std::uint64_t start = 0;
  std::memcpy(&start, text.data(), kShortestPhrase);
  return (start * kGoldenRatio) >> ((8 * sizeof start) - kStartHashBits);
}

}  // namespace

bool PhraseCutter::is_full() const {
  return phrases_.size() == kMostPhrases;
}

void PhraseCutter::add(std::string_view text) {
  while (text.size() >= kShortestPhrase && !is_full()) {
    std::string_view stretch = text.substr(0, text.find_first_of("\n\"\\"));
    text.remove_prefix(std::min(stretch.size() + 1, text.size()));
    stretch.remove_prefix(std::min(stretch.find_first_not_of(' '), stretch.size()));
    if (stretch.size() >= kShortestPhrase) {
      phrases_.emplace(stretch.substr(0, kLongestPhrase));
    }
  }
}

PhraseSet::PhraseSet(std::vector<std::string> phrases)
    : phrases_(std::move(phrases)), starts_(std::size_t{1} << kStartHashBits) {
  for (const std::string& phrase : phrases_) {
    prefixes_.push_back(longest_prefix(phrase, prefixes_.size()));
    starts_[hash_of_start(phrase)] = true;
  }
}

// In sorted order, all that lies between a prefix of the text and the text has that prefix too.
std::size_t PhraseSet::longest_prefix(std::string_view text, std::size_t end) const {
  std::size_t index = end > 0 ? end - 1 : phrases_.size();
  while (index < phrases_.size() && !text.starts_with(phrases_[index])) {
    index = prefixes_[index];
  }
  return index;
}

void PhraseSet::search(std::string_view text, const std::function<void(std::size_t)>& found) const {
  for (; text.size() >= kShortestPhrase; text.remove_prefix(1)) {
    if (!starts_[hash_of_start(text)]) {
      continue;
    }
    const auto end = std::upper_bound(phrases_.begin(), phrases_.end(), text);
    for (std::size_t index = longest_prefix(text, static_cast<std::size_t>(end - phrases_.begin()));
         index < phrases_.size(); index = prefixes_[index]) {
      found(index);
    }
  }
}

bool PhraseSet::occurs_in(std::string_view text) const {
  bool occurs = false;
  search(text, [&occurs](std::size_t /*phrase*/) { occurs = true; });
  return occurs;
}

}  // namespace mood
