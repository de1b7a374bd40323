// Knows which rows belong to the object, property or verb that is to be forgotten.
#pragma once

#include <string>
#include <vector>

#include "db/store/forgetting/forgetting.h"
#include "db/store/reading/scan.h"
#include "db/value/text.h"

namespace mood {

// Its functions throw StoreError.
class ForgetTarget {
 public:
  // Refuses a target that neither the world nor its history knows, since that is a slip in typing.
  ForgetTarget(Database& database, const ForgetRequest& request);

  Int key() const { return number(request_.object); }
  // Whether one of the object's rows, old or present, is the target's.
  bool covers(Table table, Row row) const;
  // Calls `visit` with the target's rows as they are now.
  void each_present_row(const std::function<void(Table, Row)>& visit) const;
  // The descendants whose own values of the property have a past.
  Int count_descendants() const;

 private:
  bool is_named(std::string_view verb_names) const;
  bool has_any_row() const;
  bool inherits_property() const;

  Database& database_;
  const ForgetRequest& request_;
  Text text_;
  std::string folded_name_;
  // No verb has exactly the name, so it is taken as a player would type it.
  bool is_abbreviation_ = false;
};

// The `names` of a row of `verbs`, even if they are stored apart.
std::string verb_names_in(Database& database, Row row);

}  // namespace mood
