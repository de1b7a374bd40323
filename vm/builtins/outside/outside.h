// The builtins that reach outside the world: files, SQLite, other programs and the web.
//
// Only wizards may reach outside, and only as far as the *policy* allows. The policy
// (vm/platform/policy.h) belongs to the server's operator, not to the world: it turns files (with
// SQLite), programs and outbound requests on or off, and names one folder for files and another for
// programs. *Confinement* keeps every path that MOO code names inside the proper folder, even
// through symbolic links (confinement.h). A *handle* is the small integer by which MOO code names
// an open file or database (handle_table.h). Handles do not survive a restart, and nothing done
// here is part of the task's transaction, so rollback() does not undo it.
//
// The file builtins run on the scheduler's thread. Queries, programs and web requests can take
// long, so they normally run on the thread pool while the task is suspended (stoppable.h). No Value
// may cross threads, so each of those has a request and a result made of plain C++ types.
//
//   Files     file_streams.cpp and file_paths.cpp, with files.h and open_file.h
//   SQLite    sqlite.cpp, with sql_database.h
//   Programs  exec.cpp, with process.h
//   The web   curl.cpp, with curl_options.h and web_request.h
#pragma once

namespace mood {

class BuiltinTable;
class Log;
struct Policy;

// The policy and the log must outlive the table. The policy is read at each call of a builtin, so a
// change to it takes effect at once.
void add_outside_builtins(BuiltinTable& table, const Policy& policy, Log& log);

}  // namespace mood
