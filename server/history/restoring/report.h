// What a restore has to say, in plain lines, and the ways in which it words things.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "db/objects/object.h"
#include "server/history/shortening.h"

namespace mood {

// It keeps only the first many lines, and counts the rest.
class ReportLines {
 public:
  void add(std::string line);
  bool empty() const { return lines_.empty(); }
  std::size_t size() const { return lines_.size() + left_out_; }
  const std::vector<std::string>& kept() const { return lines_; }
  Value to_list() const;

 private:
  std::vector<std::string> lines_;
  std::size_t left_out_ = 0;
};

struct RestoreReport {
  ReportLines changes;
  ReportLines notes;
  bool has_added_subject = false;  // So undoing it takes the option "remove".
};

// A value's literal, cut short if it is long.
std::string glimpse(const Value& value);
// "OLD -> NEW".
std::string transition(const Value& before, const Value& after);
// `#12 ("lamp")`.
std::string titled(const Object& object);
// "#3, #4 and 20 more".
std::string some_of(std::span<const ObjId> objects);

}  // namespace mood
