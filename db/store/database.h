// A thin wrapper over the parts of SQLite that the store uses, which owns SQLite's handles and
// throws its errors as StoreError.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "db/value/value.h"

struct sqlite3;
struct sqlite3_stmt;

namespace mood {

// One connection to a SQLite file. Only one thread may use it at a time.
class Database {
 public:
  // The file must exist. Opening it neither reads nor changes anything in it. Error messages call
  // the file `name`.
  Database(const std::filesystem::path& path, std::string name);
  explicit Database(const std::filesystem::path& path) : Database(path, path.string()) {}

  const std::string& name() const { return name_; }
  sqlite3* handle() const { return handle_.get(); }

  void execute(const std::string& sql);
  Int query_integer(const std::string& sql);
  // How many rows the latest INSERT, UPDATE or DELETE changed.
  Int changed_rows() const;
  // Resets every statement, and rolls back the open transaction if there is one.
  void roll_back() noexcept;

  // The start of the file as it lies on disk, padded with zeros, read without taking a lock.
  std::string read_header();
  // The last connection to close normally copies the write-ahead log into the file. Passing false
  // stops this connection from doing so.
  void set_checkpoint_on_close(bool enabled);
  void set_busy_timeout_ms(int timeout_ms);
  // Turns off SQLite's automatic WAL checkpoints. Instead, each commit sets `frames` to the length
  // of the write-ahead log, in which a frame holds one page.
  void count_wal_frames(int& frames);
  // A WAL checkpoint: copies what it can of the log into the file, without waiting for readers.
  void checkpoint();
  // Syncs the write-ahead log through a descriptor of its own, so any thread may call it while
  // another commits. A failure is ignored here, and left for SQLite's own sync to meet.
  void sync_log() const;
  // Copies every page, calling `progress` with the pages done and the total.
  void copy_to(Database& destination, const std::function<void(int, int)>& progress);

  // Throws the connection's last error.
  [[noreturn]] void fail() const;

 private:
  struct Closer {
    void operator()(sqlite3* handle) const;
  };

  std::string name_;
  std::string log_path_;
  std::unique_ptr<sqlite3, Closer> handle_;
};

// Bytes to be bound as a BLOB. A plain string_view is bound as TEXT.
struct Blob {
  std::string_view bytes;
};

// SQLite's storage classes, with SQLite's numbers.
enum class Storage : std::uint8_t { Integer = 1, Real, Text, Blob, Null };

// A prepared statement. Bound text is not copied, so it must last until the statement has run. A
// query that is not read to its end must be reset().
class Statement {
 public:
  Statement(Database& database, const std::string& sql);

  // Parameters count from 1, and columns from 0.
  void bind(int parameter, Int value);
  void bind(int parameter, ObjId value) { bind(parameter, number(value)); }
  void bind(int parameter, double value);
  void bind(int parameter, std::string_view text);
  void bind(int parameter, Blob blob);
  void bind(int parameter, std::nullopt_t);
  template <typename T>
  void bind(int parameter, const std::optional<T>& value) {
    if (value) {
      bind(parameter, *value);
    } else {
      bind(parameter, std::nullopt);
    }
  }

  // Resets the statement and binds the arguments to its first parameters. Any later parameters keep
  // what they were bound to.
  template <typename... Arguments>
  Statement& with(const Arguments&... arguments) {
    reset();
    [[maybe_unused]] int parameter = 0;
    (bind(++parameter, arguments), ...);
    return *this;
  }
  template <typename... Arguments>
  void run(const Arguments&... arguments) {
    with(arguments...).step();
    reset();
  }
  // Runs an INSERT, and returns the new row's id.
  template <typename... Arguments>
  Int insert(const Arguments&... arguments) {
    run(arguments...);
    return last_row_id();
  }

  // Runs the statement as far as its next row. Returns false if there are no more.
  bool step();
  void reset();

  Storage storage(int column) const;
  Int integer(int column) const;
  ObjId object(int column) const { return ObjId{integer(column)}; }
  double real(int column) const;
  // The bytes of a TEXT or BLOB column, valid until the next step() or reset(). NULL reads as
  // empty.
  std::string_view bytes(int column) const;

 private:
  struct Finalizer {
    void operator()(sqlite3_stmt* handle) const;
  };

  Int last_row_id() const;
  void verify(int result) const;

  Database& database_;
  std::unique_ptr<sqlite3_stmt, Finalizer> handle_;
};

}  // namespace mood
