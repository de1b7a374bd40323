#include "vm/classic/code.h"

#include <algorithm>
#include <array>

#include "db/textdump/format.h"
#include "db/value/print.h"
#include "db/value/text.h"
#include "parser/syntax/token.h"
#include "parser/syntax/unparser.h"

namespace mood::classic {
namespace {

constexpr std::size_t kIndentWidth = 2;
constexpr std::size_t kDeepestIndent = 40;

constexpr std::array<std::string_view, 5> kOpeners{"if", "for", "while", "fork", "try"};
constexpr std::array<std::string_view, 4> kDividers{"elseif", "else", "except", "finally"};
constexpr std::array<std::string_view, 5> kClosers{"endif", "endfor", "endwhile", "endfork",
                                                   "endtry"};

// ToastStunt's builtins, apart from those that need an optional library. Every name has a space on
// each side, so that a search can match whole names.
constexpr std::string_view kToastStuntBuiltins =
    " abs acos acosh add_property add_verb all_members ancestors asin asinh atan atan2 atanh "
    "binary_hash binary_hmac boot_player buffered_output_length call_function caller_perms "
    "callers cbrt ceil children chparent chparents chr clear_property connected_players "
    "connected_seconds connection_info connection_name connection_name_lookup "
    "connection_options cos cosh create crypt ctime db_disk_size decode_base64 decode_binary "
    "delete_property delete_verb descendants disassemble distance dump_database encode_base64 "
    "encode_binary equal eval exec exp explode file_chmod file_close file_count_lines file_eof "
    "file_flush file_grep file_handles file_last_access file_last_change file_last_modify "
    "file_list file_mkdir file_mode file_name file_open file_openmode file_read file_readline "
    "file_readlines file_remove file_rename file_rmdir file_seek file_size file_stat file_tell "
    "file_type file_write file_writeline floatstr floor flush_input force_input frandom ftime "
    "function_info gc_stats generate_json getenv idle_seconds index is_clear_property is_member "
    "is_player isa kill_task length listappend listdelete listen listeners listinsert listset "
    "load_server_options locate_by_name locations log log10 log_cache_stats mapdelete maphaskey "
    "mapkeys mapvalues match max max_object memory_usage min move new_waif next_recycled_object "
    "notify object_bytes occupants open_network_connection output_delimiters owned_objects "
    "parent parents parse_ansi parse_json pass players properties property_info queue_info "
    "queued_tasks raise random random_bytes read read_http recreate recycle recycled_objects "
    "relative_heading remove_ansi renumber reseed_random reset_max_object respond_to resume "
    "reverse rindex rmatch round run_gc salt seconds_left server_log server_version "
    "set_connection_option set_player_flag set_property_info set_task_local set_task_perms "
    "set_thread_mode set_verb_args set_verb_code set_verb_info setadd setremove shutdown "
    "simplex_noise sin sinh slice sort sqrt strcmp string_hash string_hmac strsub strtr "
    "substitute suspend switch_player tan tanh task_id task_local task_perms task_stack "
    "thread_pool threads ticks_left time tofloat toint toliteral toobj tostr trunc typeof "
    "unlisten usage valid value_bytes value_hash value_hmac verb_args verb_cache_stats "
    "verb_code verb_info verbs waif_stats yin ";

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

}  // namespace

std::string dump_code(const Tree& tree, const Block& block) {
  std::string code;
  for (const std::string& line : unparse(tree, block, kDumpForm)) {
    code += line;
    code += '\n';
  }
  return code;
}

std::string indent_code(std::string_view code) {
  std::string indented;
  std::size_t depth = 0;
  for (std::string_view rest = code; !rest.empty();) {
    const std::string_view line = take_line(rest);
    const std::string_view word = line.substr(0, line.find(' '));
    const bool divides = std::ranges::count(kDividers, word) != 0;
    const bool closes = divides || std::ranges::count(kClosers, word) != 0;
    if (word.empty() || (closes && depth == 0)) {
      return std::string(code);
    }
    depth -= closes ? 1 : 0;
    indented.append(std::min(depth, kDeepestIndent) * kIndentWidth, ' ').append(line) += '\n';
    depth += divides || std::ranges::count(kOpeners, word) != 0 ? 1 : 0;
  }
  return depth == 0 ? indented : std::string(code);
}

bool may_need_rewriting(std::string_view code, int format) {
  if (format < kFloatVersion || format >= textdump::kInterruptsFormat) {
    return format < kFloatVersion;
  }
  const std::string folded = Text().fold(code);
  return std::ranges::any_of(std::array{"e_file", "e_exec", "e_intrpt"}, [&](const char* name) {
    return folded.find(name) != std::string::npos;
  });
}

std::string quoted_code(std::string_view source) {
  std::string code =
      "raise(E_INVARG, \"This verb does not compile. Its source follows this line.\");\n";
  while (!source.empty()) {
    append_literal(code, take_line(source));
    code += ";\n";
  }
  return code;
}

bool is_toaststunt_builtin(std::string_view name) {
  return kToastStuntBuiltins.find(" " + std::string(name) + " ") != std::string_view::npos;
}

}  // namespace mood::classic
