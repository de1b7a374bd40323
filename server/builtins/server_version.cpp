// server_version() reports a tree of nested lists of {name, value} pairs. A path such as
// "options/OUTBOUND_NETWORK" picks out one part of it.
#include "server/builtins/server_version.h"

#include <algorithm>
#include <string>

#include "config/settings.h"
#include "db/dialect/integer_range.h"
#include "db/value/list.h"
#include "server/process/version.h"
#include "server/session/session_settings.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"

namespace mood {
namespace {

struct OperatorChoices {
  const SessionSettings& sessions;
  Int threads;
};

Value entry(std::string_view name, const Value& value) {
  return Value::list_of({name, value});
}

// An option that has no value is shown as {0}, which is true, or as #-1, which is false.
Value switch_entry(std::string_view name, bool is_on) {
  return entry(name, is_on ? Value::list_of({0}) : Value(kNothing));
}

// Each option that ToastStunt is built with, in its order, and what corresponds to it in mood.
// Where mood has a setting in place of the option, the answer is that setting. Where ToastStunt too
// lets $server_options override the option, the answer is the default.
// tests/system/test_server_version.py checks the numbers against what the server does.
Value build_options(const OperatorChoices& choices, const Call& call) {
  constexpr Int kLeastSizeLimit = 1021;
  const SessionSettings& sessions = choices.sessions;
  const ServerOptions& world_options = call.options();
  const Dialect& dialect = call.dialect();
  return Value::list_of({
      entry("NETWORK_PROTOCOL", "NP_TCP"),
      entry("DEFAULT_PORT", Settings::kDefaultPort),
      entry("NETWORK_STYLE", "NS_BSD"),
      entry("MPLEX_STYLE", "MP_EPOLL"),
      entry("OUTBOUND_NETWORK", sessions.allow_outbound ? "ON" : "OFF"),
      entry("DEFAULT_CONNECT_TIMEOUT", sessions.login_seconds),
      entry("MAX_QUEUED_OUTPUT", Limits::kDefaultQueuedOutput),
      entry("MAX_QUEUED_INPUT", sessions.queued_input_bytes),
      entry("MAX_LINE_BYTES", sessions.line_bytes),
      // As in ToastStunt, this says only that $server_options.player_huh is obeyed.
      switch_entry("PLAYER_HUH", dialect.obeys_player_huh),
      switch_entry("OWNERSHIP_QUOTA",
                   dialect.has_ownership_quota || world_options.flag("ownership_quota")),
      switch_entry("ONLY_32_BITS", IntegerRange(dialect).is_narrow()),
      switch_entry("SAFE_RECYCLE", true),
      entry("NO_NAME_LOOKUP", 0),
      switch_entry("UNFORKED_CHECKPOINTS", false),  // Tasks go on during a checkpoint.
      switch_entry("BYTECODE_REDUCE_REF", false),  // A variable keeps its value after its last use.
      switch_entry("STRING_INTERNING", true),
      switch_entry("MEMO_SIZE", true),
      switch_entry("ENABLE_GC", true),
      switch_entry("USE_ANCESTOR_CACHE", true),
      switch_entry("UNSAFE_FIO", false),
      switch_entry("THREAD_ARGON2", world_options.flag("threaded_argon2")),
      switch_entry("LOG_COMMANDS", false),
      switch_entry("LOG_CODE_CHANGES", true),
      switch_entry("LOG_EVALS", false),
      switch_entry("LOG_GC_STATS", false),
      switch_entry("COLOR_LOGS", false),
      switch_entry("INCLUDE_RT_VARS", false),
      entry("SAVE_FINISHED_TASKS", 15),
      switch_entry("INPUT_APPLY_BACKSPACE", true),
      switch_entry("IGNORE_PROP_PROTECTED", false),
      entry("OUT_OF_BAND_PREFIX", "#$#"),
      entry("OUT_OF_BAND_QUOTE_PREFIX", "#$\""),
      entry("DEFAULT_MAX_STACK_DEPTH", 50),
      entry("DEFAULT_FG_TICKS", dialect.foreground_ticks),
      entry("DEFAULT_BG_TICKS", dialect.background_ticks),
      entry("DEFAULT_FG_SECONDS", 5),
      entry("DEFAULT_BG_SECONDS", 3),
      entry("PATTERN_CACHE_SIZE", 256),
      entry("PCRE_PATTERN_CACHE_SIZE", 64),
      entry("DEFAULT_MAX_STRING_CONCAT", dialect.default_string_limit),
      entry("MIN_STRING_CONCAT_LIMIT", dialect.least_string_limit),
      entry("DEFAULT_MAX_LIST_VALUE_BYTES", Limits::kDefaultSize),
      entry("MIN_LIST_VALUE_BYTES_LIMIT", kLeastSizeLimit),
      entry("DEFAULT_MAX_MAP_VALUE_BYTES", Limits::kDefaultSize),
      entry("MIN_MAP_VALUE_BYTES_LIMIT", kLeastSizeLimit),
      entry("JSON_MAX_PARSE_DEPTH", 1000),
      entry("EXEC_MAX_PROCESSES", 256),
      entry("FILE_IO_BUFFER_LENGTH", 65'536),
      entry("FILE_IO_MAX_FILES", 256),
      entry("DEFAULT_LAG_THRESHOLD", 5.0),
      switch_entry("WAIF_DICT", true),
      entry("TOTAL_BACKGROUND_THREADS", choices.threads),
      entry("DEFAULT_THREAD_MODE", 1),
  });
}

// What is not known is "N/A", as in ToastStunt, and never empty: ToastCore's @toaststunt-commits
// takes a range of the commit. A checkout's remote is not given as the "url", since that can hold a
// password.
Value source_details() {
  const SourceOrigin origin = source_origin();
  const auto known = [](std::string_view text) { return text.empty() ? "N/A" : text; };
  return Value::list_of({
      entry("vcs", origin.commit.empty() ? "unknown" : "git"),
      entry("vcs_version", known(origin.git_version)),
      entry("commit", known(origin.commit)),
      entry("branch", known(origin.branch)),
      entry("url", "N/A"),
      entry("name", "mood"),
  });
}

// Old cores show the version as LambdaMOO's, and look for "1.8" in it to learn what a server can
// do. LambdaMOO and Stunt both call themselves 1.8.3, with an extension that names the variant.
constexpr Int kOldMajor = 1;
constexpr Int kOldMinor = 8;
constexpr Int kOldRelease = 3;

std::string old_version_extension() {
  return "+mood-" + std::string(program_version().text);
}

std::string old_version_text() {
  return std::to_string(kOldMajor) + '.' + std::to_string(kOldMinor) + '.' +
         std::to_string(kOldRelease) + old_version_extension();
}

Value old_version_tree(const OperatorChoices& choices, const Call& call) {
  Value options = build_options(choices, call);
  // These are options of the older servers that ToastStunt has dropped or renamed.
  list_append(options, switch_entry("USE_GNU_MALLOC", false));
  list_append(options, switch_entry("MEMO_STRLEN", true));
  list_append(options, switch_entry("MEMO_VALUE_BYTES", true));
  if (call.dialect().limits_list_length) {
    list_append(options, entry("DEFAULT_MAX_LIST_CONCAT", Limits::kDefaultListLength));
    list_append(options, entry("MIN_LIST_CONCAT_LIMIT", Limits::kLeastListLength));
  }
  Value source = source_details();
  list_append(source, entry("version", program_version().text));
  return Value::list_of({
      entry("major", kOldMajor),
      entry("minor", kOldMinor),
      entry("release", kOldRelease),
      entry("ext", old_version_extension()),
      entry("string", old_version_text()),
      entry("features", Value::list_of()),
      entry("options", options),
      entry("source", source),
  });
}

Value version_tree(const OperatorChoices& choices, const Call& call) {
  const Version version = program_version();
  return Value::list_of({
      entry("major", version.major),
      entry("minor", version.minor),
      entry("release", version.release),
      entry("ext", ""),
      entry("string", version.text),
      entry("os", "Linux"),
      entry("features", Value::list_of()),
      entry("options", build_options(choices, call)),
      entry("source", source_details()),
  });
}

// The value of the pair with this name, or null if the node is not a list that has one.
const Value* branch_named(const Value& node, std::string_view name) {
  if (!node.is(Type::List)) {
    return nullptr;
  }
  for (const Value& pair : node.as_list()) {
    if (pair.is(Type::List) && pair.as_list()[0].view() == name) {
      return &pair.as_list()[1];
    }
  }
  return nullptr;
}

// A path minds case, and may end in one slash. An argument that is no string counts as "".
Result server_version(OperatorChoices& choices, Call& call, const Value* detail) {
  const bool is_old = call.dialect().claims_old_version;
  if (detail == nullptr) {
    return is_old ? old_version_text() : std::string(program_version().text);
  }
  const Value tree = is_old ? old_version_tree(choices, call) : version_tree(choices, call);
  const Value* node = &tree;
  for (std::string_view path = detail->is(Type::Str) ? detail->view() : ""; !path.empty();) {
    const std::string_view name = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(path.size(), name.size() + 1));
    node = branch_named(*node, name);
    if (node == nullptr) {
      return Error::InvArg;
    }
  }
  return *node;
}

}  // namespace

void add_version_builtin(BuiltinTable& table, const SessionSettings& sessions, Int threads) {
  table.add<server_version>(table.own<OperatorChoices>(OperatorChoices{sessions, threads}),
                            "server_version([path])",
                            "The version; with a path such as \"major\" or \"\", its details.");
}

}  // namespace mood
