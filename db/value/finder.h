// Finds one string (the needle) in another (the haystack), in time linear in their sizes.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "db/value/text.h"

namespace mood {

class Finder {
 public:
  // Both fields count bytes of the haystack. With case ignored, `size` may differ from the needle's
  // size.
  struct Occurrence {
    std::size_t offset = 0;
    std::size_t size = 0;
  };

  // The needle must not be empty, and both strings must outlive the finder.
  Finder(std::string_view haystack, std::string_view needle, Text text, Case rule);
  Finder(const Finder&) = delete;
  Finder& operator=(const Finder&) = delete;

  // Each call returns the next occurrence from the left. Occurrences do not overlap.
  std::optional<Occurrence> next();
  // Returns the rightmost occurrence. Call it in place of next(), not after it.
  std::optional<Occurrence> last();

 private:
  std::size_t scan_ignoring_case() const;
  Occurrence advance_past(std::size_t found);
  std::size_t original_offset(std::size_t offset);

  std::string_view original_;  // The haystack as it was given.
  // The strings that are searched: the folded copies below if any were made, or else the originals.
  std::string_view haystack_;
  std::string_view needle_;
  std::string folded_haystack_;
  std::string folded_needle_;
  bool ignores_ascii_case_ = false;  // Case is ignored while scanning, with no folded copies.
  bool offsets_differ_ = false;      // Folding may have changed the sizes of characters.
  std::size_t offset_ = 0;           // How far the search has come in `haystack_`.
  std::size_t original_offset_ = 0;  // That place in `original_`, if offsets differ.
};

}  // namespace mood
