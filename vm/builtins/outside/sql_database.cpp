#include "vm/builtins/outside/sql_database.h"

#include <sqlite3.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <limits>
#include <string_view>
#include <utility>

#include "db/value/characters.h"
#include "vm/builtins/libraries/regex_search.h"
#include "vm/builtins/outside/confinement.h"

namespace mood {
namespace {

constexpr int kStepsBetweenChecks = 100;
constexpr std::chrono::milliseconds kStopCheckInterval{50};
constexpr int kLockRetryMilliseconds = 10;

// These pragmas affect the whole process, and so would affect the world's own store, which also
// uses SQLite.
constexpr std::array kForbiddenPragmas{"temp_store_directory", "data_store_directory",
                                       "hard_heap_limit", "soft_heap_limit"};

using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

// Returns false if a string is longer than the connection's limit. SQLite would otherwise run the
// statement with NULL in its place.
bool bind_all(sqlite3_stmt* statement, const std::vector<SqlParameter>& parameters) {
  int index = 0;
  for (const SqlParameter& parameter : parameters) {
    ++index;
    if (const auto* integer = std::get_if<Int>(&parameter)) {
      sqlite3_bind_int64(statement, index, *integer);
    } else if (const auto* real = std::get_if<double>(&parameter)) {
      sqlite3_bind_double(statement, index, *real);
    } else if (const auto* text = std::get_if<std::string>(&parameter)) {
      if (sqlite3_bind_text64(statement, index, text->data(), text->size(), SQLITE_STATIC,
                              SQLITE_UTF8) == SQLITE_TOOBIG) {
        return false;
      }
    }
  }
  return true;
}

// Adds the statement's current row to the table, and subtracts from `room` an estimate of its
// weight as MOO values, which is never too high. Returns false if there is not enough room.
bool add_row(sqlite3_stmt* statement, bool names_columns, SqlResult::Table& table,
             std::size_t& room) {
  const int count = sqlite3_column_count(statement);
  for (int column = 0; column < count; ++column) {
    if (std::ssize(table.columns) == column) {
      const char* name = sqlite3_column_name(statement, column);
      table.columns.emplace_back(name != nullptr ? name : "");
    }
    const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(statement, column));
    const std::size_t weight = Value::kBaseWeight +
                               (text != nullptr ? std::string_view(text).size() : 0) +
                               (names_columns ? table.columns[column].size() : 0);
    if (weight > room) {
      return false;
    }
    room -= weight;
    table.cells.push_back(text != nullptr ? std::optional<std::string>(text) : std::nullopt);
  }
  return true;
}

// A cell's text as MOO code would get it: in UTF-8 mode, with U+FFFD for each invalid byte. If that
// differs from the cell, it is built in `repaired`. Text::admit() would make a Value, which a pool
// thread must not.
std::string_view as_world_reads(std::string_view cell, StringMode mode, std::string& repaired) {
  if (Text(mode).admits(cell)) {
    return cell;
  }
  while (!cell.empty()) {
    utf8::append(repaired, utf8::take(cell));
  }
  return repaired;
}

}  // namespace

SqlDatabase::SqlDatabase(const std::string& path, std::string folder, StringMode mode)
    : folder_(std::move(folder)), mode_(mode) {
  // SQLite would read a name that starts with `file:` as a URI.
  const std::string name = path.starts_with("file:") ? "./" + path : path;
  if (sqlite3_open(name.c_str(), &connection_) != SQLITE_OK) {
    open_error_ = sqlite3_errmsg(connection_);
    return;
  }
  fence();
  sqlite3_create_function(connection_, "REGEXP", 2, SQLITE_UTF8 | SQLITE_DETERMINISTIC, this,
                          match_regexp, nullptr, nullptr);
  for (int category = 0; category < std::ssize(limits_); ++category) {
    // sqlite3_limit() returns the old limit, and caps the new one at its ceiling. So the first call
    // reads the default, and the second restores the default and reads the ceiling.
    limits_[category] = sqlite3_limit(connection_, category, std::numeric_limits<int>::max());
    ceilings_[category] = sqlite3_limit(connection_, category, limits_[category]);
  }
}

SqlDatabase::~SqlDatabase() {
  sqlite3_close_v2(connection_);
}

void SqlDatabase::fence() {
  sqlite3_set_authorizer(connection_, authorize, this);
  sqlite3_busy_handler(connection_, wait_for_lock, this);
  sqlite3_db_config(connection_, SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
  sqlite3_db_config(connection_, SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, 0, nullptr);
  sqlite3_db_config(connection_, SQLITE_DBCONFIG_ENABLE_FTS3_TOKENIZER, 0, nullptr);
}

// SQLite passes a null path when an expression computes it, and that is refused, as it cannot be
// checked. VACUUM attaches the file that it writes, so that file is checked here too.
bool SqlDatabase::may_attach(const char* path) const {
  if (path == nullptr) {
    return false;
  }
  const std::string_view name = path;
  const std::string prefix = folder_prefix(folder_);
  return name.empty() || name == ":memory:" ||
         (name.starts_with(prefix) && !name.starts_with("file:") &&
          path_within(folder_, name.substr(prefix.size())));
}

bool SqlDatabase::may_run_pragma(const char* name, const char* argument) {
  if (sqlite3_stricmp(name, "busy_timeout") == 0) {
    met_busy_timeout_ = true;
    if (argument != nullptr) {
      busy_timeout_ms_ = static_cast<int>(
          std::clamp<long>(std::strtol(argument, nullptr, 10), 0, std::numeric_limits<int>::max()));
    }
  }
  return std::ranges::none_of(kForbiddenPragmas, [name](const char* forbidden) {
    return sqlite3_stricmp(name, forbidden) == 0;
  });
}

int SqlDatabase::authorize(void* self, int action, const char* subject, const char* detail,
                           const char* /*schema*/, const char* /*trigger*/) {
  auto& database = *static_cast<SqlDatabase*>(self);
  bool allowed = true;
  if (action == SQLITE_ATTACH) {
    allowed = database.may_attach(subject);
  } else if (action == SQLITE_PRAGMA) {
    allowed = database.may_run_pragma(subject, detail);
  } else if ((action == SQLITE_INSERT || action == SQLITE_UPDATE) && !database.may_grow_) {
    allowed = false;
    database.ran_out_of_memory_ = true;
  } else if (action == SQLITE_FUNCTION) {
    // Given bound parameters, fts3_tokenizer() accepts a raw C pointer even though fence() has
    // turned it off.
    allowed = sqlite3_stricmp(detail, "fts3_tokenizer") != 0;
  }
  return allowed ? SQLITE_OK : SQLITE_DENY;
}

int SqlDatabase::ask_to_stop(void* self) {
  auto& database = *static_cast<SqlDatabase*>(self);
  database.ran_out_of_memory_ = sqlite3_memory_used() > database.max_memory_bytes_;
  return database.ran_out_of_memory_ || (*database.should_stop_)() ? 1 : 0;
}

int SqlDatabase::wait_for_lock(void* self, int attempts) {
  const auto& database = *static_cast<const SqlDatabase*>(self);
  if (Int{attempts} * kLockRetryMilliseconds >= database.busy_timeout_ms_ ||
      database.should_stop_ == nullptr || (*database.should_stop_)()) {
    return 0;
  }
  sqlite3_sleep(kLockRetryMilliseconds);
  return 1;
}

void SqlDatabase::match_regexp(sqlite3_context* context, int /*count*/, sqlite3_value** arguments) {
  auto& self = *static_cast<SqlDatabase*>(sqlite3_user_data(context));
  const auto* pattern = reinterpret_cast<const char*>(sqlite3_value_text(arguments[0]));
  const auto* subject = reinterpret_cast<const char*>(sqlite3_value_text(arguments[1]));
  if (pattern == nullptr || subject == nullptr) {
    sqlite3_result_error(context,
                         pattern == nullptr ? "SQLite REGEXP called with invalid pattern."
                                            : "SQLite REGEXP called with invalid string.",
                         -1);
    return;
  }
  Regex& regex = self.regexes_.get(pattern, {.mode = self.mode_});
  if (!regex.is_valid()) {
    sqlite3_result_error(context, regex.error().compile_message().c_str(), -1);
    return;
  }
  std::string repaired;
  const std::string_view text = as_world_reads(subject, self.mode_, repaired);
  const RegexSearch::Found found = RegexSearch(regex, text, *self.should_stop_).from(0);
  if (found == RegexSearch::Found::Stopped) {
    sqlite3_result_error_code(context, SQLITE_INTERRUPT);
  } else if (found == RegexSearch::Found::Failed) {
    sqlite3_result_error(context, ("REGEXP failed: " + regex.error().numbered_message()).c_str(),
                         -1);
  } else {
    sqlite3_result_int(context, found == RegexSearch::Found::Match ? 1 : 0);
  }
}

int SqlDatabase::exchange_limit(std::size_t category, Int limit) {
  if (limit < 0) {
    return limits_[category];
  }
  return limits_[category].exchange(static_cast<int>(std::min<Int>(limit, ceilings_[category])));
}

SqlResult SqlDatabase::run(const SqlRequest& request, const ShouldStop& should_stop) {
  std::unique_lock lock(turn_, std::defer_lock);
  while (!lock.try_lock_until(std::chrono::system_clock::now() + kStopCheckInterval)) {
    if (should_stop()) {
      return {.error = sqlite3_errstr(SQLITE_INTERRUPT)};
    }
  }
  for (int category = 0; category < std::ssize(limits_); ++category) {
    sqlite3_limit(connection_, category, limits_[category]);
  }
  should_stop_ = &should_stop;
  sqlite3_progress_handler(connection_, kStepsBetweenChecks, ask_to_stop, this);
  ran_out_of_memory_ = false;
  SqlResult result;
  run_statements(request, result);
  result.is_too_large = result.is_too_large || (result.error && ran_out_of_memory_);
  sqlite3_progress_handler(connection_, 0, nullptr, nullptr);
  should_stop_ = nullptr;
  last_row_id_ = sqlite3_last_insert_rowid(connection_);
  return result;
}

// Prepares the next statement, and advances `sql` past it. PRAGMA busy_timeout needs special care,
// because it replaces wait_for_lock() with SQLite's own handler, whose wait cannot be interrupted.
// So wait_for_lock() is put back, and the pragma is replaced by a SELECT that reports the timeout
// that may_run_pragma() has recorded.
bool SqlDatabase::prepare(const char*& sql, sqlite3_stmt*& statement) {
  met_busy_timeout_ = false;
  int status = sqlite3_prepare_v2(connection_, sql, -1, &statement, &sql);
  if (met_busy_timeout_) {
    sqlite3_busy_handler(connection_, wait_for_lock, this);
  }
  if (met_busy_timeout_ && status == SQLITE_OK) {
    sqlite3_finalize(statement);
    const std::string answer = "SELECT " + std::to_string(busy_timeout_ms_) + " AS timeout";
    status = sqlite3_prepare_v2(connection_, answer.c_str(), -1, &statement, nullptr);
  }
  return status == SQLITE_OK;
}

void SqlDatabase::run_statements(const SqlRequest& request, SqlResult& result) {
  std::size_t room = request.max_weight;
  for (const char* sql = request.sql.c_str(); *sql != '\0';) {
    // When SQLite is already over the memory limit, inserts and updates are refused. Other
    // statements get a fresh allowance, so that it is still possible to read and to delete.
    const Int used = sqlite3_memory_used();
    may_grow_ = used <= request.max_memory_bytes;
    max_memory_bytes_ = may_grow_ ? request.max_memory_bytes : used + request.max_memory_bytes;
    sqlite3_stmt* prepared = nullptr;
    if (!prepare(sql, prepared)) {
      result.error = sqlite3_errmsg(connection_);
      return;
    }
    if (prepared == nullptr) {
      continue;
    }
    const Statement statement(prepared, sqlite3_finalize);
    if (request.parameters && !bind_all(prepared, *request.parameters)) {
      result.error = sqlite3_errstr(SQLITE_TOOBIG);
      return;
    }
    SqlResult::Table table;
    int status = sqlite3_step(prepared);
    while (status == SQLITE_ROW && add_row(prepared, request.names_columns, table, room)) {
      status = sqlite3_step(prepared);
    }
    if (status != SQLITE_DONE) {
      result = {.error = sqlite3_errmsg(connection_), .is_too_large = status == SQLITE_ROW};
      return;
    }
    if (!table.cells.empty()) {
      result.tables.push_back(std::move(table));
    }
    if (request.parameters) {
      return;
    }
    // A short statement can finish before SQLite calls ask_to_stop(), and a request may hold very
    // many, so check between statements too.
    if (*sql != '\0' && (*should_stop_)()) {
      result.error = sqlite3_errstr(SQLITE_INTERRUPT);
      return;
    }
  }
}

}  // namespace mood
