// Opening, reading, writing and closing files.
#include <cerrno>
#include <cstdio>
#include <optional>
#include <string>
#include <utility>

#include "db/value/binary.h"
#include "db/value/list.h"
#include "vm/builtins/outside/confinement.h"
#include "vm/builtins/outside/files.h"
#include "vm/runtime/server_options.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

using Read = OpenFile::Read;

constexpr Int kDefaultMaxFiles = 256;

// What a file must be open for, if a builtin is to use it.
enum class Need : std::uint8_t { Nothing, Reading, Writing };

// Wraps a function that takes an OpenFile as a builtin that takes a handle. The wrapper looks up
// the handle, and checks that the file's mode allows what the function needs.
template <auto function, Need need, typename Pointer = decltype(function)>
struct ByHandle;

template <auto function, Need need, typename... Parameters>
struct ByHandle<function, need, Result (*)(Call&, OpenFile&, Parameters...)> {
  static Result run(Files& files, Call& call, Int handle, Parameters... parameters) {
    OpenFile* file = files.open.find(handle);
    if (file == nullptr) {
      return invalid_handle(call, handle);
    }
    const bool is_misused = (need == Need::Reading && !file->mode.reads()) ||
                            (need == Need::Writing && !file->mode.writes());
    // The older package leaves it to the system to refuse.
    if (is_misused && !call.dialect().has_older_files) {
      return call.raise(
          Error::InvArg,
          need == Need::Reading ? "File is open write-only" : "File is open read-only", handle);
    }
    return function(call, *file, parameters...);
  }
};

template <auto function, Need need = Need::Nothing>
constexpr auto kByHandle = &ByHandle<function, need>::run;

Result read_failure(const Call& call, Read read, std::string_view subject) {
  if (read == Read::Ended) {
    return file_error(call, subject);
  }
  return read == Read::TooLong ? call.over_quota() : Result::aborted(AbortReason::Seconds);
}

Result file_open(Files& files, Call& call, const Str& name, const Str& letters) {
  const std::optional<std::string> path = path_within(files.policy.file_directory, name.view());
  if (!path) {
    return invalid_path(call, name);
  }
  const std::optional<FileMode> mode = FileMode::parse(letters.view());
  if (!mode) {
    return call.raise(Error::InvArg, "Invalid mode string", letters);
  }
  const Int limit = call.options().integer("file_io_max_files", kDefaultMaxFiles);
  if (files.open.size() >= limit) {
    return call.raise(Error::Quota, "Too many files open");
  }
  OpenFile file{.name = std::string(name.view()), .mode = *mode};
  if (!file.open(*path)) {
    return file_error(call, "file_open");
  }
  return call.dialect().has_older_files ? files.open.add_reusing(std::move(file), limit)
                                        : files.open.add(std::move(file));
}

Result file_close(Files& files, Call& call, Int handle) {
  OpenFile* file = files.open.find(handle);
  if (file == nullptr) {
    return invalid_handle(call, handle);
  }
  Result result =
      std::fclose(file->stream.release()) == 0 ? Result() : file_error(call, file->name);
  files.open.remove(handle);
  return result;
}

Result file_handles(Files& files, Call& /*call*/) {
  return files.open.handles();
}

Result file_name(Call& /*call*/, OpenFile& file) {
  return file.name;
}

// ToastStunt shows a `+` whatever the mode. This does too, since worlds may compare the string.
Result file_openmode(Call& /*call*/, OpenFile& file) {
  return std::string{file.mode.reads() ? 'r' : 'w', '+', file.mode.is_binary ? 'b' : 't',
                     file.mode.flushes ? 'f' : 'n'};
}

// The newline shows only in binary mode, since text keeps only its printable characters.
Value decode_line(const Call& call, const OpenFile& file, std::string line) {
  if (line.ends_with('\n') && call.dialect().has_older_files) {
    line.pop_back();
  }
  return file.decode(std::move(line), call.text());
}

Result file_readline(Call& call, OpenFile& file) {
  std::string line;
  if (const Read read = file.read_line(call, line); read != Read::Done) {
    return read_failure(call, read, "readline");
  }
  return decode_line(call, file, std::move(line));
}

// Rewinds the file. On failure it returns false, with errno set.
bool go_to_start(const OpenFile& file) {
  std::clearerr(file.stream.get());
  return std::fseek(file.stream.get(), 0, SEEK_SET) == 0;
}

// Reads the lines from `first` to `last`, and leaves the file positioned at the start of line
// `first`.
Result read_lines(Call& call, OpenFile& file, Int first, Int last) {
  if (!go_to_start(file)) {
    return read_failure(call, Read::Ended, file.name);
  }
  for (Int number = 1; number < first; ++number) {
    if (const Read read = file.skip_line(call); read != Read::Done) {
      return read_failure(call, read, "read_line");
    }
  }
  const long start = std::ftell(file.stream.get());
  Value lines = Value::list_of();
  std::string line;
  for (Int left = last - first + 1; left > 0; --left) {
    const Read read = file.read_line(call, line);
    if (read == Read::Ended) {
      break;
    }
    if (read != Read::Done) {
      return read_failure(call, read, "read_line");
    }
    list_append(lines, decode_line(call, file, line));
    if (lines.weight() > heaviest_reasonable_list(call)) {
      return call.over_quota();
    }
  }
  if (std::fseek(file.stream.get(), start, SEEK_SET) != 0) {
    return file_error(call, "seeking");
  }
  return lines;
}

// This checks permissions itself, rather than through add_file_builtin(), because a bad range is
// reported first, even to a caller who may not read files.
Result file_readlines(Files& files, Call& call, Int handle, Int first, Int last) {
  if (first < 1 || first > last) {
    return Error::InvArg;
  }
  if (!call.is_wizard()) {
    return Error::Perm;
  }
  return IfFilesAllowed<kByHandle<read_lines, Need::Reading>>::run(files, call, handle, first,
                                                                   last);
}

Result file_count_lines(Call& call, OpenFile& file) {
  if (!go_to_start(file)) {
    return read_failure(call, Read::Ended, file.name);
  }
  for (Int count = 0;; ++count) {
    if (const Read read = file.skip_line(call); read != Read::Done) {
      return read == Read::Ended ? Result(count) : read_failure(call, read, file.name);
    }
  }
}

// Lines are searched and returned without OpenFile::decode(), whatever the file's mode. Only
// newlines and NULs are removed.
Result file_grep(Call& call, OpenFile& file, std::string_view needle, std::optional<Int> all) {
  if (!go_to_start(file)) {
    return read_failure(call, Read::Ended, file.name);
  }
  Value matches = Value::list_of();
  std::string bytes;
  for (Int number = 1; matches.as_list().empty() || all.value_or(0) != 0; ++number) {
    const Read read = file.read_line(call, bytes);
    if (read == Read::Ended) {
      break;
    }
    if (read != Read::Done) {
      return read_failure(call, read, file.name);
    }
    std::erase_if(bytes, [](char byte) { return byte == '\n' || byte == '\0'; });
    const Value line = call.text().admit(bytes);
    if (call.text().find(line.as_str(), needle, Case::Ignore)) {
      list_append(matches, Value::list_of({line, number}));
    }
    if (matches.weight() > heaviest_reasonable_list(call)) {
      return call.over_quota();
    }
  }
  return matches;
}

Result file_read(Call& call, OpenFile& file, Int count) {
  if (count < 0) {
    return Error::InvArg;
  }
  std::string bytes;
  if (const Read read = file.read(call, count, bytes); read != Read::Done) {
    return read_failure(call, read, file.name);
  }
  return file.decode(std::move(bytes), call.text());
}

// Writes `text` and then `ending`, and returns the number of bytes written.
Result write_text(Call& call, OpenFile& file, std::string_view text, std::string_view ending) {
  std::optional<std::string> bytes =
      file.mode.is_binary ? from_binary_string(text) : std::string(text);
  if (!bytes) {
    return call.raise(Error::InvArg, "Invalid binary string", call.args()[0]);
  }
  *bytes += ending;
  errno = 0;
  if (bytes->empty() || std::fwrite(bytes->data(), bytes->size(), 1, file.stream.get()) != 1 ||
      (file.mode.flushes && std::fflush(file.stream.get()) != 0)) {
    return file_error(call, file.name);
  }
  return bytes->size();
}

Result file_write(Call& call, OpenFile& file, std::string_view text) {
  return write_text(call, file, text, "");
}

Result file_writeline(Call& call, OpenFile& file, std::string_view text) {
  Result result = write_text(call, file, text, "\n");
  return result.kind == Result::Kind::Returned ? Result() : std::move(result);
}

Result file_flush(Call& call, OpenFile& file) {
  return std::fflush(file.stream.get()) == 0 ? Result() : file_error(call, "flushing");
}

Result file_seek(Call& call, OpenFile& file, Int offset, std::string_view whence) {
  for (const auto& [name, origin] :
       {std::pair{"SEEK_SET", SEEK_SET}, {"SEEK_CUR", SEEK_CUR}, {"SEEK_END", SEEK_END}}) {
    if (Text().equal(whence, name)) {
      return std::fseek(file.stream.get(), offset, origin) == 0 ? Result()
                                                                : file_error(call, file.name);
    }
  }
  return call.raise(Error::InvArg, "Invalid whence");
}

Result file_tell(Call& call, OpenFile& file) {
  const long offset = std::ftell(file.stream.get());
  return offset >= 0 ? Result(offset) : file_error(call, file.name);
}

Result file_eof(Call& /*call*/, OpenFile& file) {
  return std::feof(file.stream.get()) != 0;
}

}  // namespace

void add_file_stream_builtins(BuiltinTable& table, Files& files) {
  add_file_builtin<file_open>(table, files, "file_open(path, mode)",
                              "Opens a file with a mode such as \"r-tn\", and gives its handle.");
  add_file_builtin<file_close>(table, files, "file_close(handle)", "Closes a file.");
  add_file_builtin<file_handles>(table, files, "file_handles()", "Lists the open files' handles.");
  add_file_builtin<kByHandle<file_name>>(table, files, "file_name(handle)",
                                         "Gives the path that a file was opened by.");
  add_file_builtin<kByHandle<file_openmode>>(table, files, "file_openmode(handle)",
                                             "Describes the mode that a file is open in.");
  add_file_builtin<kByHandle<file_readline, Need::Reading>>(table, files, "file_readline(handle)",
                                                            "Reads the next line.");
  table.add<file_readlines>(files, "file_readlines(handle, first, last)",
                            "Reads a range of lines, counted from 1. For wizards only.");
  add_file_builtin<kByHandle<file_count_lines, Need::Reading>>(
      table, files, "file_count_lines(handle)", "Counts a file's lines.");
  add_file_builtin<kByHandle<file_grep, Need::Reading>>(
      table, files, "file_grep(handle, text [, all])",
      "Lists the first line that holds the text, or all, each with its number.");
  add_file_builtin<kByHandle<file_read, Need::Reading>>(table, files, "file_read(handle, count)",
                                                        "Reads up to a number of bytes.");
  add_file_builtin<kByHandle<file_write, Need::Writing>>(
      table, files, "file_write(handle, text)", "Writes text, and gives the number of bytes.");
  add_file_builtin<kByHandle<file_writeline, Need::Writing>>(
      table, files, "file_writeline(handle, text)", "Writes text and a newline.");
  add_file_builtin<kByHandle<file_flush>>(table, files, "file_flush(handle)",
                                          "Hands what was written to the system.");
  add_file_builtin<kByHandle<file_seek>>(
      table, files, "file_seek(handle, offset, whence)",
      "Moves to an offset from \"SEEK_SET\", \"SEEK_CUR\" or \"SEEK_END\".");
  add_file_builtin<kByHandle<file_tell>>(table, files, "file_tell(handle)",
                                         "Gives the offset in the file.");
  add_file_builtin<kByHandle<file_eof>>(table, files, "file_eof(handle)",
                                        "Tells whether a read has met the end of the file.");
}

}  // namespace mood
