// Describing, listing, renaming and removing files and folders.
#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>

#include "db/value/list.h"
#include "vm/builtins/outside/confinement.h"
#include "vm/builtins/outside/files.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

using Status = struct stat;

constexpr mode_t kAllPermissions = 0777;
constexpr int kOctal = 8;

std::optional<std::string> path_of(const Files& files, const Str& name) {
  return path_within(files.policy.file_directory, name.view());
}

Value size_of(const Status& status) {
  return status.st_size;
}

Value type_of(const Status& status) {
  switch (status.st_mode & S_IFMT) {
    case S_IFREG:
      return "reg";
    case S_IFDIR:
      return "dir";
    case S_IFIFO:
      return "fifo";
    case S_IFBLK:
      return "block";
    case S_IFSOCK:
      return "socket";
    default:
      return "unknown";
  }
}

Value permissions_of(const Status& status) {
  const auto digit = [&](unsigned shift) {
    return static_cast<char>('0' + ((status.st_mode >> shift) % kOctal));
  };
  return std::string{digit(6), digit(3), digit(0)};
}

Value last_access_of(const Status& status) {
  return status.st_atime;
}

Value last_modification_of(const Status& status) {
  return status.st_mtime;
}

Value last_change_of(const Status& status) {
  return status.st_ctime;
}

// The empty strings stand for the owner and the group, which are not disclosed.
Value summary_of(const Status& status) {
  return Value::list_of({size_of(status), type_of(status), permissions_of(status), "", "",
                         status.st_atime, status.st_mtime, status.st_ctime});
}

// Implements file_size(), file_stat() and the like. `subject` is a path or a handle, and `answer`
// picks the result out of the file's status.
template <Value (*answer)(const Status&)>
Result describe(Files& files, Call& call, const Value& subject) {
  Status status{};
  if (subject.is(Type::Str)) {
    const std::optional<std::string> path = path_of(files, subject.as_str());
    if (!path) {
      return invalid_path(call, subject.as_str());
    }
    return ::stat(path->c_str(), &status) == 0 ? answer(status) : file_error(call, subject.view());
  }
  const OpenFile* file = subject.is(Type::Int) ? files.open.find(subject.as_int()) : nullptr;
  if (file == nullptr) {
    return invalid_handle(call, subject);
  }
  return ::fstat(::fileno(file->stream.get()), &status) == 0 ? answer(status)
                                                             : file_error(call, file->name);
}

// Gets the status of one entry of a folder. For a symbolic link, it gets the target's status if the
// target is inside the policy's file folder, and otherwise that of the link itself.
bool read_entry_status(const Files& files, const Str& folder, DIR* stream, const char* entry,
                       Status& status) {
  if (::fstatat(::dirfd(stream), entry, &status, AT_SYMLINK_NOFOLLOW) != 0) {
    return false;
  }
  const bool follows = S_ISLNK(status.st_mode) && path_within(files.policy.file_directory,
                                                              folder_prefix(folder.view()) + entry);
  return !follows || ::fstatat(::dirfd(stream), entry, &status, 0) == 0;
}

Result file_list(Files& files, Call& call, const Str& name, std::optional<bool> detailed) {
  const std::optional<std::string> path = path_of(files, name);
  if (!path) {
    return invalid_path(call, name);
  }
  const std::unique_ptr<DIR, int (*)(DIR*)> stream(::opendir(path->c_str()), ::closedir);
  if (!stream) {
    return file_error(call, name.view());
  }
  Value entries = Value::list_of();
  while (const dirent* found = ::readdir(stream.get())) {
    Value entry = call.text().admit(found->d_name);
    if (entry.view() == "." || entry.view() == "..") {
      continue;
    }
    if (detailed.value_or(false)) {
      Status status{};
      if (!read_entry_status(files, name, stream.get(), found->d_name, status)) {
        return file_error(call, name.view());
      }
      entry = Value::list_of({entry, type_of(status), permissions_of(status), size_of(status)});
    }
    list_append(entries, std::move(entry));
    if (entries.weight() > heaviest_reasonable_list(call)) {
      return call.over_quota();
    }
    if (call.out_of_time()) {
      return Result::aborted(AbortReason::Seconds);
    }
  }
  return entries;
}

int make_folder(const char* path) {
  return ::mkdir(path, kAllPermissions);
}

int remove_folder(const char* path) {
  return ::rmdir(path);
}

int remove_file(const char* path) {
  return std::remove(path);
}

template <int (*action)(const char*)>
Result act_on(Files& files, Call& call, const Str& name) {
  const std::optional<std::string> path = path_of(files, name);
  if (!path) {
    return invalid_path(call, name);
  }
  return action(path->c_str()) == 0 ? Result() : file_error(call, name.view());
}

Result file_rename(Files& files, Call& call, const Str& old_name, const Str& new_name) {
  const std::optional<std::string> old_path = path_of(files, old_name);
  const std::optional<std::string> new_path = path_of(files, new_name);
  if (!old_path || !new_path) {
    return invalid_path(call, old_path ? new_name : old_name);
  }
  return std::rename(old_path->c_str(), new_path->c_str()) == 0 ? Result()
                                                                : file_error(call, "rename");
}

Result file_chmod(Files& files, Call& call, const Str& name, std::string_view digits) {
  const char* end = digits.data() + digits.size();
  mode_t permissions = 0;
  if (digits.size() != 3 ||
      std::from_chars(digits.data(), digits.data() + digits.size(), permissions, kOctal).ptr !=
          end) {
    return call.raise(Error::InvArg, "Invalid mode string");
  }
  const std::optional<std::string> path = path_of(files, name);
  if (!path) {
    return invalid_path(call, name);
  }
  return ::chmod(path->c_str(), permissions) == 0 ? Result() : file_error(call, "chmod");
}

}  // namespace

void add_file_path_builtins(BuiltinTable& table, Files& files) {
  add_file_builtin<file_list>(table, files, "file_list(path [, detailed])",
                              "Lists a folder: names, or {name, type, permissions, size}.");
  add_file_builtin<act_on<make_folder>>(table, files, "file_mkdir(path)", "Makes a folder.");
  add_file_builtin<act_on<remove_folder>>(table, files, "file_rmdir(path)",
                                          "Removes an empty folder.");
  add_file_builtin<act_on<remove_file>>(table, files, "file_remove(path)", "Removes a file.");
  add_file_builtin<file_rename>(table, files, "file_rename(old_path, new_path)",
                                "Renames a file or a folder.");
  add_file_builtin<file_chmod>(table, files, "file_chmod(path, permissions)",
                               "Sets permissions from three octal digits, such as \"644\".");
  add_file_builtin<describe<size_of>>(table, files, "file_size(path_or_handle)",
                                      "Gives a file's size in bytes.");
  add_file_builtin<describe<permissions_of>>(table, files, "file_mode(path_or_handle)",
                                             "Gives a file's permissions as three octal digits.");
  add_file_builtin<describe<type_of>>(table, files, "file_type(path_or_handle)",
                                      "Gives a file's type, such as \"reg\" or \"dir\".");
  add_file_builtin<describe<last_access_of>>(table, files, "file_last_access(path_or_handle)",
                                             "Tells when a file was last read.");
  add_file_builtin<describe<last_modification_of>>(table, files, "file_last_modify(path_or_handle)",
                                                   "Tells when a file was last written.");
  add_file_builtin<describe<last_change_of>>(table, files, "file_last_change(path_or_handle)",
                                             "Tells when a file's status last changed.");
  add_file_builtin<describe<summary_of>>(
      table, files, "file_stat(path_or_handle)",
      "Gives {size, type, permissions, \"\", \"\", last access, last modify, last change}.");
}

}  // namespace mood
