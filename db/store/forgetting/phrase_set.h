// Searches text for many phrases at once.
#pragma once

#include <cstddef>
#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace mood {

// Gathers the phrases by which copies of some text can be known.
class PhraseCutter {
 public:
  // A phrase is the start of a stretch between line ends, quotes and backslashes. So it reads the
  // same in a value as in the code that gives that value. Very short stretches are left out.
  void add(std::string_view text);

  bool is_full() const;
  std::vector<std::string> phrases() const { return {phrases_.begin(), phrases_.end()}; }

 private:
  std::set<std::string, std::less<>> phrases_;
};

class PhraseSet {
 public:
  // The phrases are a PhraseCutter's, or some of them, in the same order.
  explicit PhraseSet(std::vector<std::string> phrases);

  const std::vector<std::string>& phrases() const { return phrases_; }
  // Calls `found` with the index of each phrase, each time that it occurs.
  void search(std::string_view text, const std::function<void(std::size_t)>& found) const;
  bool occurs_in(std::string_view text) const;

 private:
  // The index of the longest phrase that `text` starts with, or the number of phrases. Only those
  // before `end` are considered, and none from there on may sort before `text`.
  std::size_t longest_prefix(std::string_view text, std::size_t end) const;

  std::vector<std::string> phrases_;
  std::vector<std::size_t> prefixes_;  // For each phrase, the longest other that it starts with.
  std::vector<bool> starts_;           // By a hash of a phrase's first bytes.
};

}  // namespace mood
