// A tree's files on disk: which they are, and how they are replaced together.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace mood::tree {

// Every function here throws FileError.

// Whether a file is part of the tree's world, given its path relative to the tree's root.
bool is_tree_file(std::string_view name);
// The relative paths of all the files that are part of the tree's world, sorted.
std::vector<std::string> list_tree_files(const std::filesystem::path& root);

// Throws if an export died while moving its files into place. The tree may then be a mixture of two
// exports, and must not be read.
void refuse_interrupted_export(const std::filesystem::path& root);

// Copies the files of the tree's world, and no others, to a new folder beside the tree. Syncs that
// folder, and returns its name, "ROOT.aside-N".
std::string copy_tree_aside(const std::filesystem::path& root);

// Replaces a tree's files together. write() puts each file that differs from the one on disk in a
// staging folder, and commit() syncs them all and only then moves them into place.
class TreeUpdate {
 public:
  // `root` need not exist, but its parent must.
  explicit TreeUpdate(std::filesystem::path root);
  TreeUpdate(const TreeUpdate&) = delete;
  TreeUpdate& operator=(const TreeUpdate&) = delete;
  ~TreeUpdate();

  void write(const std::string& name, std::string_view text);
  // Has commit() remove the file, unless write() is later given its name.
  void discard(const std::string& name) { discarded_.insert(name); }
  void commit();

 private:
  std::filesystem::path root_;
  std::filesystem::path staging_;
  bool made_root_ = false;
  std::vector<std::string> changed_;  // Each one's staged file is named by its index here.
  std::set<std::string> discarded_;
};

}  // namespace mood::tree
