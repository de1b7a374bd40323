#include "vm/builtins/outside/files.h"

#include <cerrno>
#include <system_error>

#include "vm/builtins/outside/families.h"

namespace mood {
namespace {

// The release of the File I/O package whose interface this is. Old worlds test for it.
Result file_version(Call& call) {
  return call.dialect().has_older_files ? "FIO/1.5p4" : "FIO/1.5p1";
}

}  // namespace

Result file_error(const Call& call, std::string_view subject) {
  const int number = errno;
  if (number == 0) {
    return call.raise(Error::File, "End of file", "End of file");
  }
  return call.raise(Error::File, std::generic_category().message(number), subject);
}

Result invalid_path(const Call& call, const Str& name) {
  return call.raise(Error::InvArg, "Invalid pathname", name);
}

Result invalid_handle(const Call& call, const Value& handle) {
  return call.raise(Error::InvArg, "Invalid FHANDLE", handle);
}

void add_file_builtins(BuiltinTable& table, const Policy& policy) {
  auto& files = table.own<Files>(policy);
  add_file_stream_builtins(table, files);
  add_file_path_builtins(table, files);
  table.add<file_version>("file_version()", "Names the file interface, for older worlds.");
}

}  // namespace mood
