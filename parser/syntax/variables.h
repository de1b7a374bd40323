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

  // Returns the variable's id, adding the variable if it is new. Case does not matter. The table
  // keeps a view of `name`, so the text must outlive the table.
  VariableId intern(std::string_view name);
  // For code written for an older language version: renames each variable whose name is a keyword
  // in the current version, by adding underscores until the name is unique.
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
  // An ordered map and not a hash table, so that no choice of names can make lookups slow.
  std::map<std::string_view, VariableId, IgnoringCase> seen_;
};

}  // namespace mood
