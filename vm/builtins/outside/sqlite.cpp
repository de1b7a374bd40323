// The builtins that open and query SQLite databases in the policy's file folder.
#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "db/value/list.h"
#include "db/value/print.h"
#include "vm/builtins/outside/confinement.h"
#include "vm/builtins/outside/families.h"
#include "vm/builtins/outside/files.h"
#include "vm/builtins/outside/sql_database.h"
#include "vm/runtime/server_options.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

constexpr Int kDefaultMaxHandles = 20;
constexpr Int kDefaultMaxMemoryBytes = Int{1} << 30;
constexpr Int kMostMemoryBytes = Int{1} << 50;

// The bits of sqlite_open()'s options.
constexpr Int kParseTypes = 2;
constexpr Int kParseObjects = 4;
constexpr Int kSanitizeStrings = 8;

// The names that sqlite_limit() accepts. Each name's index is SQLite's number for that limit.
constexpr std::array<std::string_view, SqlDatabase::kLimitCount> kLimitNames{
    "LIMIT_LENGTH",          "LIMIT_SQL_LENGTH",      "LIMIT_COLUMN",
    "LIMIT_EXPR_DEPTH",      "LIMIT_COMPOUND_SELECT", "LIMIT_VDBE_OP",
    "LIMIT_FUNCTION_ARG",    "LIMIT_ATTACHED",        "LIMIT_LIKE_PATTERN_LENGTH",
    "LIMIT_VARIABLE_NUMBER", "LIMIT_TRIGGER_DEPTH",   "LIMIT_WORKER_THREADS"};

// The open database behind one handle. It is shared with the pool's threads that run its requests.
struct Connection {
  Connection(std::string file, const std::string& folder, StringMode mode, Int option_bits)
      : path(std::move(file)), options(option_bits), database(path, folder, mode) {}

  bool has(Int option) const { return (options & option) != 0; }

  const std::string path;
  const Int options;
  SqlDatabase database;
  std::atomic<Int> requests = 0;       // How many are waiting or running.
  std::atomic<Int> interruptions = 0;  // How many times sqlite_interrupt() has been called.
};

// Counts one request in Connection::requests until the request has run, or has been dropped without
// running. sqlite_close() refuses while there are any. The request stops if sqlite_interrupt() is
// called after the Claim is made.
class Claim {
 public:
  explicit Claim(std::shared_ptr<Connection> connection) : connection_(std::move(connection)) {
    ++connection_->requests;
  }
  Claim(const Claim&) = delete;
  Claim& operator=(const Claim&) = delete;
  ~Claim() { release(); }

  SqlResult run(const SqlRequest& request, const ShouldStop& should_stop) {
    SqlResult result = connection_->database.run(
        request, [&] { return should_stop() || connection_->interruptions != interruptions_; });
    release();
    return result;
  }

 private:
  void release() {
    if (const std::shared_ptr<Connection> connection = std::exchange(connection_, nullptr)) {
      --connection->requests;
    }
  }

  std::shared_ptr<Connection> connection_;
  Int interruptions_ = connection_->interruptions;
};

struct Databases {
  explicit Databases(const Policy& operator_policy) : policy(operator_policy) {}

  Connection* find(Int handle) {
    const std::shared_ptr<Connection>* found = open.find(handle);
    return found != nullptr ? found->get() : nullptr;
  }

  const Policy& policy;
  HandleTable<std::shared_ptr<Connection>> open;
};

// Whether a number was read from `start` to `end`, with nothing but spaces after it.
bool took_all(const char* start, const char* end) {
  return end != start && std::string_view(end).find_first_not_of(' ') == std::string_view::npos;
}

std::optional<Int> integer_in(const char* text) {
  char* end = nullptr;
  const Int integer = std::strtoll(text, &end, 10);
  return took_all(text, end) ? std::optional(integer) : std::nullopt;
}

// Turns the cells of a result into MOO values. A cell's type is decided by what its text looks
// like, not by the type of its column.
struct CellReader {
  std::optional<Value> typed(const std::string& cell) const {
    if ((options & kParseObjects) != 0 && cell.starts_with('#')) {
      if (const std::optional<Int> id = integer_in(cell.c_str() + 1)) {
        return ObjId{*id};
      }
    }
    if (const std::optional<Int> integer = integer_in(cell.c_str())) {
      return *integer;
    }
    char* end = nullptr;
    const double real = std::strtod(cell.c_str(), &end);
    return took_all(cell.c_str(), end) && std::isfinite(real) ? std::optional<Value>(real)
                                                              : std::nullopt;
  }

  Value value_of(const std::optional<std::string>& cell) const {
    const bool parses = (options & kParseTypes) != 0;
    std::string string = cell.value_or(parses ? "NULL" : "");
    if (std::optional<Value> value = parses ? typed(string) : std::nullopt) {
      return std::move(*value);
    }
    if ((options & kSanitizeStrings) != 0) {
      std::ranges::replace(string, '\n', '\t');
    }
    return text.admit(string);
  }

  Value row_at(const SqlResult::Table& table, std::size_t start) const {
    Value row = list_with_capacity(table.columns.size());
    for (const std::string& column : table.columns) {
      Value value = value_of(table.cells[start++]);
      list_append(row, names_columns ? Value::list_of({text.admit(column), value}) : value);
    }
    return row;
  }

  Outcome outcome_of(const SqlResult& result) const {
    if (result.is_too_large) {
      return Raised(Error::Quota);
    }
    if (result.error) {
      return text.admit(*result.error);
    }
    Value rows = Value::list_of();
    for (const SqlResult::Table& table : result.tables) {
      for (std::size_t start = 0; start < table.cells.size(); start += table.columns.size()) {
        list_append(rows, row_at(table, start));
        if (rows.weight() > max_weight) {
          return Raised(Error::Quota);
        }
      }
    }
    return rows;
  }

  Int options = 0;
  Text text;
  bool names_columns = false;
  std::size_t max_weight = 0;
};

Result submit(Databases& databases, const Call& call, Int handle, SqlRequest request) {
  const std::shared_ptr<Connection>* connection = databases.open.find(handle);
  if (connection == nullptr) {
    return Value(Error::InvArg);  // The error is returned as a value, not raised.
  }
  request.max_weight = heaviest_reasonable_list(call);
  request.max_memory_bytes =
      std::clamp<Int>(call.options().integer("sqlite_max_memory_bytes", kDefaultMaxMemoryBytes), 0,
                      kMostMemoryBytes);
  const CellReader reader{(*connection)->options, call.text(), request.names_columns,
                          request.max_weight};
  auto work = [claim = std::make_shared<Claim>(*connection), wanted = std::move(request),
               reader](const ShouldStop& should_stop) {
    return [reader, result = claim->run(wanted, should_stop)] { return reader.outcome_of(result); };
  };
  return run_stoppable(call, {.work = std::move(work)});
}

Result sqlite_query(Databases& databases, Call& call, Int handle, std::string_view sql,
                    std::optional<bool> names_columns) {
  return submit(databases, call, handle,
                {.sql = std::string(sql), .names_columns = names_columns.value_or(false)});
}

SqlParameter parameter_for(const Value& value) {
  switch (value.type()) {
    case Type::Int:
      return value.as_int();
    case Type::Float:
      return value.as_float();
    case Type::Str:
    case Type::Obj:
      return to_display(value);
    default:
      return {};
  }
}

Result sqlite_execute(Databases& databases, Call& call, Int handle, std::string_view sql,
                      const List& values) {
  std::vector<SqlParameter> parameters(values.size());
  std::ranges::transform(values, parameters.begin(), parameter_for);
  return submit(databases, call, handle,
                {.sql = std::string(sql), .parameters = std::move(parameters)});
}

Result sqlite_open(Databases& databases, Call& call, std::string_view name,
                   std::optional<Int> options) {
  if (databases.open.size() >= call.options().integer("sqlite_max_handles", kDefaultMaxHandles)) {
    return call.raise(Error::Quota, "Too many database connections open.");
  }
  const std::string& folder = databases.policy.file_directory;
  const bool is_temporary = name.empty() || name == ":memory:";
  const std::optional<std::string> path =
      is_temporary ? std::string(name) : path_within(folder, name);
  if (!path) {
    return Error::InvArg;
  }
  for (const auto& [handle, other] : databases.open.all()) {
    if (!is_temporary && other->path == *path) {
      return call.raise(Error::InvArg,
                        "Database already open with handle: " + std::to_string(handle), handle);
    }
  }
  auto connection = std::make_shared<Connection>(*path, folder, call.text().mode(),
                                                 options.value_or(kParseTypes | kParseObjects));
  if (const std::optional<std::string>& error = connection->database.open_error()) {
    return call.raise(Error::None, call.text().admit(*error));
  }
  return databases.open.add(std::move(connection));
}

Result sqlite_close(Databases& databases, Call& call, Int handle) {
  const Connection* connection = databases.find(handle);
  if (connection == nullptr) {
    return call.raise(Error::InvArg, "Invalid database handle", handle);
  }
  if (connection->requests > 0) {
    return call.raise(Error::Perm, "Handle can't be closed until all worker threads are finished");
  }
  databases.open.remove(handle);
  return {};
}

Result sqlite_interrupt(Databases& databases, Call& call, Int handle) {
  Connection* connection = databases.find(handle);
  if (connection == nullptr) {
    return call.raise(Error::InvArg, "Invalid database handle", handle);
  }
  ++connection->interruptions;
  return {};
}

Result sqlite_handles(Databases& databases, Call& /*call*/) {
  return databases.open.handles();
}

Result sqlite_info(Databases& databases, Call& call, Int handle) {
  const Connection* connection = databases.find(handle);
  if (connection == nullptr) {
    return Error::InvArg;
  }
  return map_of({{"path", call.text().admit(connection->path)},
                 {"parse_types", connection->has(kParseTypes)},
                 {"parse_objects", connection->has(kParseObjects)},
                 {"sanitize_strings", connection->has(kSanitizeStrings)},
                 {"locks", connection->requests.load()}});
}

Result sqlite_last_insert_row_id(Databases& databases, Call& /*call*/, Int handle) {
  const Connection* connection = databases.find(handle);
  return connection != nullptr ? Result(connection->database.last_row_id()) : Error::InvArg;
}

Result sqlite_limit(Databases& databases, Call& /*call*/, Int handle, const Value& category,
                    Int limit) {
  Int index = category.is(Type::Int) ? category.as_int() : -1;
  if (category.is(Type::Str)) {
    index = std::ranges::find(kLimitNames, category.view()) - kLimitNames.begin();
  }
  Connection* connection = databases.find(handle);
  if (connection == nullptr || index < 0 || index >= std::ssize(kLimitNames)) {
    return Error::InvArg;
  }
  return connection->database.exchange_limit(index, limit);
}

}  // namespace

void add_sqlite_builtins(BuiltinTable& table, const Policy& policy) {
  auto& databases = table.own<Databases>(policy);
  add_file_builtin<sqlite_open>(table, databases, "sqlite_open(path [, options])",
                                "Opens a database file, or \":memory:\", and gives its handle.");
  add_file_builtin<sqlite_close>(table, databases, "sqlite_close(handle)", "Closes a database.");
  add_file_builtin<sqlite_handles>(table, databases, "sqlite_handles()",
                                   "Lists the open databases' handles.");
  add_file_builtin<sqlite_info>(table, databases, "sqlite_info(handle)",
                                "Gives a database's path, options and requests in progress.");
  add_file_builtin<sqlite_query>(table, databases, "sqlite_query(handle, sql [, name_columns])",
                                 "Runs statements, and gives their rows or an error's text.");
  add_file_builtin<sqlite_execute>(table, databases, "sqlite_execute(handle, sql, values)",
                                   "Runs one statement with values bound to its parameters.");
  add_file_builtin<sqlite_last_insert_row_id>(table, databases, "sqlite_last_insert_row_id(handle)",
                                              "Gives the id of the row inserted last.");
  add_file_builtin<sqlite_limit>(table, databases, "sqlite_limit(handle, category, limit)",
                                 "Gives one of SQLite's limits, and sets it unless negative.");
  add_file_builtin<sqlite_interrupt>(table, databases, "sqlite_interrupt(handle)",
                                     "Stops the requests in progress on a database.");
}

}  // namespace mood
