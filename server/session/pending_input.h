// The lines that a session has yet to deal with.
#pragma once

#include <cstdint>
#include <list>
#include <optional>

#include "db/value/value.h"

namespace mood {

struct InputLine {
  enum class Kind : std::uint8_t {
    InBand,
    Quoted,  // In-band, and begins with #$". That is removed, unless `disable-oob` is set.
    OutOfBand,
  };

  // Makes a line whose kind is decided by how the text begins.
  static InputLine of_text(Value text);

  Value text;
  Kind kind = Kind::InBand;
};

// Each band has its own list, so the next line of one band can be taken in O(1), ahead of any
// earlier lines of the other. Each line's `order` gives the overall sequence, for Band::Either.
class PendingInput {
 public:
  enum class Band : std::uint8_t { Either, In, Out };

  void push_back(InputLine line);
  void push_front(InputLine line);
  bool has(Band band) const;
  std::optional<InputLine> take(Band band);

  bool empty() const { return count() == 0; }
  std::size_t count() const { return in_band_.size() + out_of_band_.size(); }
  std::size_t bytes() const { return bytes_; }
  // The size that the limits on input count. Each line adds a fixed amount, so that blank lines
  // cannot pile up for free.
  std::size_t weight() const { return bytes_ + (count() * Value::kBaseWeight); }

 private:
  struct Entry {
    InputLine line;
    std::int64_t order = 0;
  };

  std::list<Entry>& list_for(const InputLine& line);

  std::list<Entry> in_band_;
  std::list<Entry> out_of_band_;
  std::int64_t first_order_ = 0;
  std::int64_t last_order_ = 0;
  std::size_t bytes_ = 0;
};

// The line's text without its out-of-band quoting.
Value unquoted(const InputLine& line);

}  // namespace mood
