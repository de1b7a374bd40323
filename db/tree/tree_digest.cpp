#include "db/tree/tree_digest.h"

#include <algorithm>

#include "db/files/digest.h"
#include "db/tree/notation.h"

namespace mood::tree {

void TreeDigest::add(std::string_view name, std::string_view text) {
  if (name == kTasksFile) {
    tasks_ = digest_of_text(text);
  } else {
    files_.insert(digest_of_text(text));
  }
}

std::vector<std::string> TreeDigest::parts() const {
  Digester all;
  for (const std::string& file : files_) {
    all.add(file);
  }
  std::vector<std::string> digests{all.digest()};
  if (!tasks_.empty()) {
    digests.push_back(tasks_);
  }
  return digests;
}

bool TreeDigest::includes(const TreeDigest& other) const {
  return (other.tasks_.empty() || other.tasks_ == tasks_) &&
         std::ranges::includes(files_, other.files_);
}

}  // namespace mood::tree
