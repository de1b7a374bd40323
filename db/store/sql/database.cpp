#include "db/store/sql/database.h"

#include <fcntl.h>
#include <sqlite3.h>
#include <unistd.h>

#include <algorithm>
#include <system_error>
#include <utility>
#include <vector>

#include "db/store/sql/error.h"

namespace mood {
namespace {

constexpr int kHeaderBytes = 100;
constexpr int kOpeningPatienceMs = 10'000;
constexpr int kPagesPerCopyStep = 256;

static_assert(static_cast<int>(Storage::Integer) == SQLITE_INTEGER &&
              static_cast<int>(Storage::Null) == SQLITE_NULL);

// SQLite binds a null pointer as NULL whatever the size, and an empty view may hold a null pointer.
const char* data_of(std::string_view bytes) {
  return bytes.empty() ? "" : bytes.data();
}

Column column_of(sqlite3_value* value) {
  const auto bytes = [value] {
    const auto* data = static_cast<const char*>(sqlite3_value_blob(value));
    return std::string_view(data, static_cast<std::size_t>(sqlite3_value_bytes(value)));
  };
  switch (sqlite3_value_type(value)) {
    case SQLITE_INTEGER:
      return sqlite3_value_int64(value);
    case SQLITE_FLOAT:
      return sqlite3_value_double(value);
    case SQLITE_TEXT:
      return bytes();
    case SQLITE_BLOB:
      return Blob{bytes()};
    default:
      return {};
  }
}

// The path as a URI, in which every byte is escaped so that none has a meaning of its own.
std::string uri_of(const std::filesystem::path& path) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string uri = "file:";
  for (const char each : path.string()) {
    const auto byte = static_cast<unsigned char>(each);
    uri += {'%', kDigits[byte / kDigits.size()], kDigits[byte % kDigits.size()]};
  }
  return uri;
}

// The file object through which SQLite reaches the write-ahead log, or null if none is open.
sqlite3_file* log_file_of(sqlite3* handle) {
  sqlite3_file* log = nullptr;
  sqlite3_file_control(handle, "main", SQLITE_FCNTL_JOURNAL_POINTER, static_cast<void*>(&log));
  return log != nullptr && log->pMethods != nullptr ? log : nullptr;
}

}  // namespace

void Database::Closer::operator()(sqlite3* handle) const {
  sqlite3_close_v2(handle);
}

Database::Database(const std::filesystem::path& path, std::string name, Access access)
    : name_(std::move(name)) {
  // SQLite gives a meaning of its own to a name like ":memory:", so a relative path gets "./" in
  // front.
  const std::string uri = uri_of(std::filesystem::path(".") / path) +
                          (access == Access::WithLog      ? "?mode=ro&vfs=unix-none"
                           : access == Access::WithoutLog ? "?mode=ro&immutable=1"
                                                          : "");
  open(uri);
  log_path_ = sqlite3_filename_wal(sqlite3_db_filename(handle(), "main"));
  if (access == Access::WithLog) {
    set_checkpoint_on_close(false);
    execute("PRAGMA locking_mode = EXCLUSIVE");  // The log's index is then kept in memory.
  }
}

Database Database::temporary(std::string name) {
  Database database;
  database.name_ = std::move(name);
  database.open("");
  return database;
}

void Database::open(const std::string& uri) {
  sqlite3* opened = nullptr;
  const int result = sqlite3_open_v2(
      uri.c_str(), &opened, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_URI, nullptr);
  handle_.reset(opened);
  if (result != SQLITE_OK) {
    fail();
  }
  sqlite3_db_config(opened, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
  set_busy_timeout_ms(kOpeningPatienceMs);
}

void Database::fail() const {
  std::string message = name_ + ": " + sqlite3_errmsg(handle());
  const int code = sqlite3_errcode(handle());
  int cause = sqlite3_system_errno(handle());
  if (code == SQLITE_IOERR && cause == 0) {
    // After a failed COMMIT the connection has no errno, but the write-ahead log's file object
    // does.
    if (sqlite3_file* log = log_file_of(handle())) {
      log->pMethods->xFileControl(log, SQLITE_FCNTL_LAST_ERRNO, &cause);
    }
  }
  if ((code == SQLITE_IOERR || code == SQLITE_CANTOPEN) && cause != 0) {
    message += " (" + std::generic_category().message(cause) + ")";
  }
  throw StoreError(message);
}

void Database::execute(const std::string& sql) {
  if (sqlite3_exec(handle(), sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) {
    fail();
  }
}

Int Database::query_integer(const std::string& sql) {
  Statement query(*this, sql);
  return query.step() ? query.integer(0) : 0;
}

Int Database::changed_rows() const {
  return sqlite3_changes64(handle());
}

void Database::transact(const std::function<void()>& work) {
  try {
    execute("BEGIN IMMEDIATE");
    work();
    execute("COMMIT");
  } catch (...) {
    roll_back();
    throw;
  }
}

void Database::define_function(const char* name, Function function) {
  const auto call = [](sqlite3_context* context, int count, sqlite3_value** values) {
    std::vector<Column> columns;
    std::transform(values, values + count, std::back_inserter(columns), column_of);
    sqlite3_result_int64(context, reinterpret_cast<Function>(sqlite3_user_data(context))(columns));
  };
  if (sqlite3_create_function(handle(), name, -1, SQLITE_UTF8 | SQLITE_DETERMINISTIC,
                              reinterpret_cast<void*>(function), call, nullptr,
                              nullptr) != SQLITE_OK) {
    fail();
  }
}

void Database::roll_back() noexcept {
  for (sqlite3_stmt* statement = sqlite3_next_stmt(handle(), nullptr); statement != nullptr;
       statement = sqlite3_next_stmt(handle(), statement)) {
    sqlite3_reset(statement);
  }
  if (sqlite3_get_autocommit(handle()) == 0) {
    sqlite3_exec(handle(), "ROLLBACK", nullptr, nullptr, nullptr);
  }
}

// This reads through SQLite's descriptor. Closing a descriptor of our own would drop every POSIX
// lock that the process holds on the file.
std::string Database::read_header() {
  sqlite3_file* file = nullptr;
  sqlite3_file_control(handle(), "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file));
  std::string header(kHeaderBytes, '\0');
  const int result = file->pMethods->xRead(file, header.data(), kHeaderBytes, 0);
  if (result != SQLITE_OK && result != SQLITE_IOERR_SHORT_READ) {
    throw StoreError(name_ + ": " + sqlite3_errstr(result));
  }
  return header;
}

void Database::set_checkpoint_on_close(bool enabled) {
  sqlite3_db_config(handle(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, enabled ? 0 : 1, nullptr);
}

void Database::set_busy_timeout_ms(int timeout_ms) {
  sqlite3_busy_timeout(handle(), timeout_ms);
}

void Database::count_wal_frames(int& frames) {
  const auto note = [](void* counter, sqlite3*, const char*, int count) {
    *static_cast<int*>(counter) = count;
    return SQLITE_OK;
  };
  sqlite3_wal_hook(handle(), note, &frames);
}

bool Database::checkpoint() {
  int frames = 0;
  int copied = 0;
  const int result =
      sqlite3_wal_checkpoint_v2(handle(), "main", SQLITE_CHECKPOINT_PASSIVE, &frames, &copied);
  if (result != SQLITE_OK && result != SQLITE_BUSY) {
    fail();
  }
  return result == SQLITE_OK && copied == frames;
}

void Database::sync_log() {
  sqlite3_file* log = log_file_of(handle());
  const int result = log != nullptr ? log->pMethods->xSync(log, SQLITE_SYNC_NORMAL) : SQLITE_OK;
  if (result != SQLITE_OK) {
    throw StoreError(name_ + ": " + sqlite3_errstr(result));
  }
}

// SQLite locks the database and its "-shm" index but never the log, so closing this descriptor
// drops no lock.
void Database::sync_log_early() const {
  if (const int log = ::open(log_path_.c_str(), O_RDONLY | O_CLOEXEC); log >= 0) {
    fdatasync(log);
    close(log);
  }
}

void Database::copy_to(Database& destination, const std::function<void(int, int)>& progress) {
  std::unique_ptr<sqlite3_backup, int (*)(sqlite3_backup*)> copy(
      sqlite3_backup_init(destination.handle(), "main", handle(), "main"), sqlite3_backup_finish);
  if (!copy) {
    destination.fail();
  }
  int result = SQLITE_OK;
  while (result == SQLITE_OK) {
    result = sqlite3_backup_step(copy.get(), kPagesPerCopyStep);
    const int total = sqlite3_backup_pagecount(copy.get());
    progress(total - sqlite3_backup_remaining(copy.get()), total);
  }
  if (result != SQLITE_DONE) {
    throw StoreError(destination.name() + ": " + sqlite3_errstr(result));
  }
}

void Statement::Finalizer::operator()(sqlite3_stmt* handle) const {
  sqlite3_finalize(handle);
}

Statement::Statement(Database& database, const std::string& sql) : database_(database) {
  sqlite3_stmt* prepared = nullptr;
  verify(sqlite3_prepare_v3(database.handle(), sql.c_str(), -1, SQLITE_PREPARE_PERSISTENT,
                            &prepared, nullptr));
  handle_.reset(prepared);
}

void Statement::verify(int result) const {
  if (result != SQLITE_OK) {
    database_.fail();
  }
}

void Statement::bind(int parameter, const Column& column) {
  sqlite3_stmt* handle = handle_.get();
  const std::string_view bytes = column.bytes;
  switch (column.storage) {
    case Storage::Integer:
      return verify(sqlite3_bind_int64(handle, parameter, column.integer));
    case Storage::Real:
      return verify(sqlite3_bind_double(handle, parameter, column.real));
    case Storage::Text:
      return verify(sqlite3_bind_text64(handle, parameter, data_of(bytes), bytes.size(),
                                        SQLITE_STATIC, SQLITE_UTF8));
    case Storage::Blob:
      return verify(
          sqlite3_bind_blob64(handle, parameter, data_of(bytes), bytes.size(), SQLITE_STATIC));
    case Storage::Null:
      return verify(sqlite3_bind_null(handle, parameter));
  }
}

Statement& Statement::with_all(std::span<const Column> columns) {
  reset();
  int parameter = 0;
  for (const Column& column : columns) {
    bind(++parameter, column);
  }
  return *this;
}

bool Statement::step() {
  const int result = sqlite3_step(handle_.get());
  if (result != SQLITE_ROW && result != SQLITE_DONE) {
    database_.fail();
  }
  return result == SQLITE_ROW;
}

void Statement::reset() {
  sqlite3_reset(handle_.get());
}

void Statement::read(std::span<Column> columns) const {
  int index = 0;
  for (Column& column : columns) {
    column = column_of(sqlite3_column_value(handle_.get(), index++));
  }
}

std::size_t Statement::column_count() const {
  return static_cast<std::size_t>(sqlite3_column_count(handle_.get()));
}

Int Statement::integer(int column) const {
  return sqlite3_column_int64(handle_.get(), column);
}

std::string_view Statement::bytes(int column) const {
  const void* data = sqlite3_column_blob(handle_.get(), column);
  const int size = sqlite3_column_bytes(handle_.get(), column);
  return {static_cast<const char*>(data), static_cast<std::size_t>(size)};
}

}  // namespace mood
