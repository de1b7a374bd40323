// A thin wrapper over the parts of SQLite that the store uses, which owns SQLite's handles and
// throws its errors as StoreError.
//
// This folder knows SQLite but not the world's tables. A *column* is one SQL value, as it is bound
// to a statement or read from a row (column.h). error.h has the exceptions that all of the store
// throws, and id_list.h the JSON in which a row lists the ids of others.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "db/store/sql/column.h"

struct sqlite3;
struct sqlite3_stmt;

namespace mood {

// One connection to a SQLite file. Only one thread may use it at a time.
class Database {
 public:
  // The last two take no locks and write nothing, neither to the file nor to its write-ahead log or
  // that log's index. They are for a file that nothing else is writing.
  enum class Access : std::uint8_t { Shared, WithLog, WithoutLog };

  // The file must exist. Opening it neither reads nor changes anything in it. Error messages call
  // the file `name`.
  Database(const std::filesystem::path& path, std::string name, Access access = Access::Shared);
  explicit Database(const std::filesystem::path& path) : Database(path, path.string()) {}
  // An empty database in a temporary file that has no name, so nothing is left however it ends.
  static Database temporary(std::string name);

  const std::string& name() const { return name_; }
  sqlite3* handle() const { return handle_.get(); }

  void execute(const std::string& sql);
  Int query_integer(const std::string& sql);
  // How many rows the latest INSERT, UPDATE or DELETE changed.
  Int changed_rows() const;
  // Runs `work` in one transaction, which is rolled back if anything throws.
  void transact(const std::function<void()>& work);
  // Lets this connection's SQL call `function`, with any number of arguments.
  using Function = Int (*)(std::span<const Column>);
  void define_function(const char* name, Function function);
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
  // Returns whether that was all of it.
  bool checkpoint();
  // Syncs the write-ahead log.
  void sync_log();
  // The same through a descriptor of its own, so any thread may call it while another commits. A
  // failure is ignored here, and left for sync_log() to meet.
  void sync_log_early() const;
  // Copies every page, calling `progress` with the pages done and the total.
  void copy_to(Database& destination, const std::function<void(int, int)>& progress);

  // Throws the connection's last error.
  [[noreturn]] void fail() const;

 private:
  struct Closer {
    void operator()(sqlite3* handle) const;
  };

  Database() = default;
  void open(const std::string& uri);

  std::string name_;
  std::string log_path_;
  std::unique_ptr<sqlite3, Closer> handle_;
};

// A prepared statement. Bound text is not copied, so it must last until the statement has run. A
// query that is not read to its end must be reset().
class Statement {
 public:
  Statement(Database& database, const std::string& sql);

  // Parameters count from 1, and columns from 0.
  void bind(int parameter, const Column& column);

  // Resets the statement and binds the arguments to its first parameters. Any later parameters keep
  // what they were bound to.
  template <typename... Arguments>
  Statement& with(const Arguments&... arguments) {
    reset();
    [[maybe_unused]] int parameter = 0;
    (bind(++parameter, arguments), ...);
    return *this;
  }
  // The same, for columns that lie side by side.
  Statement& with_all(std::span<const Column> columns);
  template <typename... Arguments>
  void run(const Arguments&... arguments) {
    with(arguments...).step();
    reset();
  }
  // Runs the statement as far as its next row. Returns false if there are no more.
  bool step();
  void reset();

  // Reads the row's first columns. Text and blobs are valid until the next step() or reset().
  void read(std::span<Column> columns) const;
  std::size_t column_count() const;
  Int integer(int column) const;
  // The bytes of a TEXT or BLOB column, valid until the next step() or reset(). NULL reads as
  // empty.
  std::string_view bytes(int column) const;

 private:
  struct Finalizer {
    void operator()(sqlite3_stmt* handle) const;
  };

  void verify(int result) const;

  Database& database_;
  std::unique_ptr<sqlite3_stmt, Finalizer> handle_;
};

}  // namespace mood
