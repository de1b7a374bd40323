#include "vm/classic/servers.h"

#include <string>

#include "db/textdump/format.h"

namespace mood::classic {
namespace {

// In these lists every name has a space on each side, so that a search can match whole names. They
// leave out the builtins that need an optional library.
constexpr std::string_view kBuiltinsOfAll =
    " abs acos add_property add_verb asin atan binary_hash boot_player buffered_output_length "
    "call_function caller_perms callers ceil children chparent clear_property connected_players "
    "connected_seconds connection_name connection_options cos cosh create crypt ctime "
    "db_disk_size decode_binary delete_property delete_verb disassemble dump_database "
    "encode_binary equal eval exp floatstr floor flush_input force_input function_info "
    "idle_seconds index is_clear_property is_member is_player kill_task length listappend "
    "listdelete listen listeners listinsert listset load_server_options log log10 "
    "log_cache_stats match max max_object memory_usage min move notify object_bytes "
    "open_network_connection output_delimiters parent pass players properties property_info "
    "queue_info queued_tasks raise random read recycle renumber reset_max_object resume rindex "
    "rmatch seconds_left server_log server_version set_connection_option set_player_flag "
    "set_property_info set_task_perms set_verb_args set_verb_code set_verb_info setadd "
    "setremove shutdown sin sinh sqrt strcmp string_hash strsub substitute suspend tan tanh "
    "task_id task_stack ticks_left time tofloat toint toliteral toobj tostr trunc typeof "
    "unlisten valid value_bytes value_hash verb_args verb_cache_stats verb_code verb_info verbs ";
constexpr std::string_view kBuiltinsUntilStunt = " connection_option tonum ";
constexpr std::string_view kBuiltinsSinceStunt =
    " ancestors binary_hmac chparents decode_base64 descendants encode_base64 exec file_chmod "
    "file_close file_eof file_flush file_last_access file_last_change file_last_modify "
    "file_list file_mkdir file_mode file_name file_open file_openmode file_read file_readline "
    "file_readlines file_remove file_rename file_rmdir file_seek file_size file_stat file_tell "
    "file_type file_write file_writeline gc_stats generate_json getenv isa mapdelete mapkeys "
    "mapvalues parents parse_json random_bytes read_http respond_to run_gc salt set_task_local "
    "string_hmac strtr switch_player task_local task_perms value_hmac ";
constexpr std::string_view kBuiltinsOfStuntAlone = " file_version process_id ";
constexpr std::string_view kBuiltinsSinceToastStunt =
    " acosh all_members asinh atan2 atanh cbrt chr connection_info connection_name_lookup "
    "distance explode file_count_lines file_grep file_handles frandom ftime locate_by_name "
    "locations maphaskey new_waif next_recycled_object occupants owned_objects parse_ansi "
    "recreate recycled_objects relative_heading remove_ansi reseed_random reverse round "
    "set_thread_mode simplex_noise slice sort thread_pool threads usage waif_stats yin ";

// Opcodes that a server uses for other things are not available for inline integers. A build option
// that releases a variable's value at its last use takes 33 of them, and maps take two more. A dump
// does not say whether that option was on, so the importer tries both builds, and takes the one
// that fits the frame's program counter and stack.
constexpr Int kReleaseOpcodes = 33;
constexpr Int kMapOpcodes = 2;

}  // namespace

bool server_has_builtin(int format, std::string_view name) {
  const std::string word = " " + std::string(name) + " ";
  const auto is_in = [&](std::string_view names) {
    return names.find(word) != std::string_view::npos;
  };
  if (is_in(kBuiltinsOfAll)) {
    return true;
  }
  if (format < textdump::kStuntFormat) {
    return is_in(kBuiltinsUntilStunt);
  }
  return is_in(kBuiltinsSinceStunt) ||
         (format == textdump::kStuntFormat
              ? is_in(kBuiltinsUntilStunt) || is_in(kBuiltinsOfStuntAlone)
              : is_in(kBuiltinsSinceToastStunt));
}

std::vector<Opcodes> opcodes_of_builds(int format) {
  const Int fewest =
      kToastStunt.largest_inline_integer + (format < textdump::kMapsFormat ? kMapOpcodes : 0);
  const bool has_iterators = format >= textdump::kIteratorsFormat;
  const Opcodes releasing{fewest, has_iterators};
  const Opcodes plain{fewest + kReleaseOpcodes, has_iterators};
  if (format < textdump::kListedLinksFormat) {
    return {plain, releasing};
  }
  return {releasing, plain};
}

}  // namespace mood::classic
