// A line of a transcript, in which `${...}` stands for what varies or cannot be written.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace mood::transcripts {

// The word that each `${name}` has matched.
using Bindings = std::map<std::string, std::string, std::less<>>;

class Pattern {
 public:
  Pattern() = default;
  // Throws Failure if a placeholder is malformed, or if there are too many.
  explicit Pattern(std::string_view source);

  // The source of a pattern that matches only this text.
  static std::string quote(std::string_view text);

  // Whether it is `${...}`, which stands for any number of lines.
  bool is_gap() const { return is_gap_; }
  // Whether it is a gap or holds `${*}`.
  bool has_wildcard() const;
  std::vector<std::string> names() const;

  // Whether the whole text matches. If it does, names that had no value are added to `bindings`;
  // otherwise `bindings` is unchanged.
  bool match(std::string_view text, Bindings& bindings) const;
  // The text with each name replaced by its value. Call it only for a pattern with no wildcard.
  // Throws Failure if a name is not bound.
  std::string fill(const Bindings& bindings) const;

 private:
  struct Piece {
    enum class Kind : std::uint8_t { Text, Anything, Name };

    Kind kind;
    std::string text;
  };

  static Piece read_placeholder(std::string_view inside);
  bool match_from(std::size_t index, std::string_view text, Bindings& bindings) const;

  std::vector<Piece> pieces_;
  bool is_gap_ = false;
};

// Whether the text can name a connection or a placeholder: letters, digits and underscores, with a
// letter first.
bool is_name(std::string_view text);

}  // namespace mood::transcripts
