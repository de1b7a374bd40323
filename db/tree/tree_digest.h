// Recognises a tree by the text of its files.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace mood::tree {

// The files' names do not count, since an export keeps the names that a person gave them.
class TreeDigest {
 public:
  // `text` is cleaned (db/files/input_file.h), so line endings do not count either.
  void add(std::string_view name, std::string_view text);

  bool is_empty() const { return files_.empty() && tasks_.empty(); }
  // A digest (db/files/digest.h) of all the files but tasks.moo, and then one of that file if there
  // is one. It is apart because it is often left out of version control.
  std::vector<std::string> parts() const;
  // Whether each file of `other` has the same text as one of this tree's.
  bool includes(const TreeDigest& other) const;

 private:
  std::multiset<std::string> files_;
  std::string tasks_;
};

}  // namespace mood::tree
