#include "db/tree/directory.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>

#include "db/files/aside.h"
#include "db/files/file_error.h"
#include "db/files/output_file.h"
#include "db/tree/notation.h"

namespace mood::tree {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kStagingFolder = ".mood-staging";
// A file of this name exists while files are being moved into place.
constexpr std::string_view kUnfinishedName = ".mood-unfinished";

void require(const std::error_code& error, const fs::path& path, std::string_view action) {
  if (error) {
    throw FileError(path.string(), "cannot " + std::string(action) + ": " + error.message());
  }
}

// Whether the file exists and contains exactly `text`.
bool holds(const fs::path& path, std::string_view text) {
  if (std::error_code missing; fs::file_size(path, missing) != text.size()) {
    return false;
  }
  std::string present(text.size(), '\0');
  std::ifstream file(path, std::ios::binary);
  return file.read(present.data(), static_cast<std::streamsize>(present.size())) && present == text;
}

// One sync of the file system is far cheaper than one for each of a large world's files.
void sync_file_system(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  const std::error_code error(descriptor >= 0 && syncfs(descriptor) == 0 ? 0 : errno,
                              std::generic_category());
  close(descriptor);
  require(error, folder, "sync");
}

// A path for the folder that ends in the folder's own name, so that adding a suffix names something
// beside it. "tree/" and "." do not.
fs::path with_own_name(const fs::path& folder) {
  fs::path named = folder.has_filename() ? folder : folder.parent_path();
  std::error_code error;
  if (named.filename() == "." || named.filename() == ".." || fs::is_symlink(named, error)) {
    named = fs::canonical(named, error);
  }
  require(error, folder, "find the directory");
  return named;
}

}  // namespace

bool is_tree_file(std::string_view name) {
  // Editors and macOS leave hidden files that end like the real ones.
  const bool is_hidden = name.find("/.") != std::string_view::npos;
  return name == kWorldFile || name == kWaifsFile || name == kTasksFile ||
         (name.starts_with(kObjectsFolder) && name.ends_with(kExtension) && !is_hidden);
}

std::vector<std::string> list_tree_files(const fs::path& root) {
  std::vector<std::string> names;
  try {
    for (const std::string_view name : {kWorldFile, kWaifsFile, kTasksFile}) {
      if (fs::exists(root / name)) {
        names.emplace_back(name);
      }
    }
    if (fs::exists(root / kObjectsFolder)) {
      for (const fs::directory_entry& entry :
           fs::recursive_directory_iterator(root / kObjectsFolder)) {
        std::string name = entry.path().lexically_relative(root).generic_string();
        if (is_tree_file(name) && !entry.is_directory()) {
          names.push_back(std::move(name));
        }
      }
    }
  } catch (const fs::filesystem_error& failure) {
    require(failure.code(), root, "list the tree's files");
  }
  std::ranges::sort(names);
  return names;
}

void refuse_interrupted_export(const fs::path& root) {
  if (std::error_code unknown; fs::exists(root / kUnfinishedName, unknown)) {
    throw FileError(
        root.string(),
        "an export to this tree was interrupted; export again, or restore the tree and remove " +
            std::string(kUnfinishedName));
  }
}

std::string copy_tree_aside(const fs::path& root) {
  const std::vector<std::string> names = list_tree_files(root);
  const fs::path aside = claim_aside_name(with_own_name(root), [](const std::string& name) {
    return mkdir(name.c_str(), S_IRWXU) == 0 ? 0 : errno;
  });
  for (const std::string& name : names) {
    std::error_code error;
    fs::create_directories((aside / name).parent_path(), error);
    if (error || !fs::copy_file(root / name, aside / name, error)) {
      std::error_code ignored;
      fs::remove_all(aside, ignored);
      require(error, root / name, "keep a copy in " + aside.string());
    }
  }
  sync_file_system(aside);
  return aside;
}

TreeUpdate::TreeUpdate(fs::path root) : root_(std::move(root)), staging_(root_ / kStagingFolder) {
  std::error_code error;
  made_root_ = fs::create_directory(root_, error);
  require(error, root_, "create the directory");
  if (made_root_) {
    // A world holds passwords, so only its owner may read a new tree.
    fs::permissions(root_, fs::perms::owner_all, error);
  }
  fs::remove_all(staging_, error);
  fs::create_directory(staging_, error);
  require(error, root_, "write in the directory");
}

TreeUpdate::~TreeUpdate() {
  std::error_code ignored;
  fs::remove_all(staging_, ignored);
  if (made_root_) {
    fs::remove(root_, ignored);  // Only if it is empty.
  }
}

void TreeUpdate::write(const std::string& name, std::string_view text) {
  discarded_.erase(name);
  if (holds(root_ / name, text)) {
    return;
  }
  std::ofstream file(staging_ / std::to_string(changed_.size()), std::ios::binary);
  file << text;
  file.close();
  if (!file) {
    require({errno != 0 ? errno : EIO, std::generic_category()}, root_ / name, "write");
  }
  changed_.push_back(name);
}

void TreeUpdate::commit() {
  sync_file_system(root_);
  OutputFile(root_ / kUnfinishedName).finish();
  std::error_code error;
  fs::create_directory(root_ / kObjectsFolder, error);
  require(error, root_ / kObjectsFolder, "create the directory");
  for (std::size_t index = 0; index < changed_.size(); ++index) {
    fs::rename(staging_ / std::to_string(index), root_ / changed_[index], error);
    require(error, root_ / changed_[index], "replace");
  }
  for (const std::string& name : discarded_) {
    fs::remove(root_ / name, error);
    require(error, root_ / name, "remove");
  }
  sync_file_system(root_);
  fs::remove(root_ / kUnfinishedName, error);
  require(error, root_ / kUnfinishedName, "remove");
  sync_file_system(root_);
}

}  // namespace mood::tree
