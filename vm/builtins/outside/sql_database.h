// A SQLite database that MOO code has open, restricted so that its SQL cannot reach files outside
// the policy's file folder.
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

// A value to bind to a statement. std::monostate stands for NULL.
using SqlParameter = std::variant<std::monostate, Int, double, std::string>;

struct SqlRequest {
  std::string sql;
  // With parameters, only the first statement runs.
  std::optional<std::vector<SqlParameter>> parameters;
  bool names_columns = false;  // Each cell will be returned with its column's name.
  std::size_t max_weight = 0;  // The limit on the weight of the rows, as MOO values.
  // A limit on all the memory that SQLite uses in this process. Past it, inserts and updates fail.
  Int max_memory_bytes = 0;
};

struct SqlResult {
  // The rows of one statement.
  struct Table {
    std::vector<std::string> columns;
    std::vector<std::optional<std::string>> cells;  // Row by row, as text.
  };

  std::vector<Table> tables;
  std::optional<std::string> error;
  bool is_too_large = false;  // The request passed `max_weight` or `max_memory_bytes`.
};

// run() may be called on any thread, and waits until no other request is running on this database.
// The other functions are for the scheduler's thread, and never wait for a request.
class SqlDatabase {
 public:
  static constexpr std::size_t kLimitCount = 12;

  // Only files under `folder` may be attached.
  SqlDatabase(const std::string& path, std::string folder, StringMode mode);
  ~SqlDatabase();

  // SQLite's message if the database could not be opened, and otherwise nothing.
  const std::optional<std::string>& open_error() const { return open_error_; }

  SqlResult run(const SqlRequest& request, const ShouldStop& should_stop);

  Int last_row_id() const { return last_row_id_; }
  // Gives the present value of one of SQLite's limits (see sqlite3_limit()). Unless `limit` is
  // negative, it becomes the new value, from the next request on.
  int exchange_limit(std::size_t category, Int limit);

 private:
  // Installs the checks on what SQL may do, and turns off SQLite's unsafe features.
  void fence();
  bool may_attach(const char* path) const;
  bool may_run_pragma(const char* name, const char* argument);
  bool prepare(const char*& sql, sqlite3_stmt*& statement);
  void run_statements(const SqlRequest& request, SqlResult& result);

  // SQLite calls these four back.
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
  // The highest value that SQLite allows for each limit.
  std::array<int, kLimitCount> ceilings_{};

  std::timed_mutex turn_;  // Held while a request runs. It guards the fields below.
  sqlite3* connection_ = nullptr;
  const ShouldStop* should_stop_ = nullptr;
  Int max_memory_bytes_ = 0;
  bool may_grow_ = true;  // Whether the present statement may insert or update.
  bool ran_out_of_memory_ = false;
  int busy_timeout_ms_ = 0;
  bool met_busy_timeout_ = false;  // The statement being prepared is PRAGMA busy_timeout.
  RegexCache regexes_;
};

}  // namespace mood
