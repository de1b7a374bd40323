// A SQLite database that MOO code has open, fenced so that SQL cannot reach other files.
#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "vm/builtins/libraries/regex.h"
#include "vm/builtins/outside/stoppable.h"

struct sqlite3;
struct sqlite3_context;
struct sqlite3_stmt;
struct sqlite3_value;

namespace mood {

using SqlParameter = std::variant<std::monostate, Int, double, std::string>;

struct SqlRequest {
  std::string sql;
  // With parameters, only the first statement runs.
  std::optional<std::vector<SqlParameter>> parameters;
  bool names_columns = false;
  std::size_t max_weight = 0;
  Int max_memory_bytes = 0;  // For all of SQLite, past which no database may grow.
};

struct SqlResult {
  // The rows of one statement.
  struct Table {
    std::vector<std::string> columns;
    std::vector<std::optional<std::string>> cells;  // Row by row, as text.
  };

  std::vector<Table> tables;
  std::optional<std::string> error;
  bool is_too_large = false;
};

// run() is for any thread, and takes turns. The rest is for the scheduler's, and never waits.
class SqlDatabase {
 public:
  static constexpr std::size_t kLimitCount = 12;

  // Only files under `folder` may be attached.
  SqlDatabase(const std::string& path, std::string folder, StringMode mode);
  ~SqlDatabase();

  // Why it could not be opened, if so.
  const std::optional<std::string>& open_error() const { return open_error_; }

  SqlResult run(const SqlRequest& request, const ShouldStop& should_stop);

  Int last_row_id() const { return last_row_id_; }
  // Gives the old limit. Unless negative, the new one holds from the next request.
  int exchange_limit(std::size_t category, Int limit);

 private:
  void fence();
  bool may_attach(const char* path) const;
  bool may_run_pragma(const char* name, const char* argument);
  bool prepare(const char*& sql, sqlite3_stmt*& statement);
  void run_statements(const SqlRequest& request, SqlResult& result);

  static int authorize(void* self, int action, const char* subject, const char* detail,
                       const char* schema, const char* trigger);
  static int ask_to_stop(void* self);
  static int wait_for_lock(void* self, int attempts);
  static void match_regexp(sqlite3_context* context, int count, sqlite3_value** arguments);

  std::string folder_;
  StringMode mode_;
  std::optional<std::string> open_error_;
  std::atomic<Int> last_row_id_ = 0;
  std::array<std::atomic<int>, kLimitCount> limits_{};
  std::array<int, kLimitCount> ceilings_{};

  std::timed_mutex turn_;  // Guards what follows.
  sqlite3* connection_ = nullptr;
  const ShouldStop* should_stop_ = nullptr;
  Int max_memory_bytes_ = 0;
  bool may_grow_ = true;
  bool ran_out_of_memory_ = false;
  int busy_timeout_ms_ = 0;
  bool met_busy_timeout_ = false;
  RegexCache regexes_;
};

}  // namespace mood
