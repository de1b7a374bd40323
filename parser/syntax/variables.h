// Numbers a program's variables as the parser meets them.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "db/value/text.h"
#include "parser/syntax/ast.h"

namespace mood {

class VariableTable {
 public:
  explicit VariableTable(int language_version);

  // Case does not matter. `name` outlives the table.
  VariableId intern(std::string_view name);
  // Adds underscores to each name that is a keyword today, until it is unique.
  void rename_keywords();
  std::vector<std::string> take_names();

 private:
  struct IgnoringCase {
    bool operator()(std::string_view left, std::string_view right) const {
      return left.size() != right.size() ? left.size() < right.size()
                                         : Text().compare(left, right) < 0;
    }
  };

  VariableId add(std::string_view name);

  int language_version_;
  std::vector<std::string> names_;
  // A tree, because no choice of names can make it slow.
  std::map<std::string_view, VariableId, IgnoringCase> seen_;
};

}  // namespace mood
