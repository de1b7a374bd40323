#include "vm/classic/import.h"

#include <filesystem>
#include <optional>
#include <system_error>
#include <unordered_set>
#include <utility>

#include "db/files/encoding.h"
#include "db/files/input_file.h"
#include "db/files/standard_stream.h"
#include "db/textdump/reader.h"
#include "db/tree/reader.h"
#include "db/value/print.h"
#include "db/world/verbs.h"
#include "parser/syntax/parser.h"
#include "vm/classic/code.h"
#include "vm/classic/task_error.h"
#include "vm/classic/task_import.h"
#include "vm/porting/dialect_change.h"
#include "vm/porting/telnet_bytes.h"

namespace mood {
namespace {

bool converts_to_utf8(const ImportOptions& options) {
  return options.utf8 || !options.encoding.empty();
}

int format_of(const VerbProgram& program) {
  return program.format.value_or(textdump::kCurrentFormat);
}

// Logs the code's first error, or else all its warnings, each with its line in the imported file.
void check_code(const VerbProgram& program, const ImportOptions& options, Log& log) {
  const ParseResult parsed = parse(program.code, {.is_builtin = options.is_builtin,
                                                  .lenient = true,
                                                  .version = format_of(program),
                                                  .text = program.text,
                                                  .dialect = program.dialect});
  const auto report = [&](int line, const std::string& verdict) {
    log.warning(locate(program.file, program.line + static_cast<std::size_t>(line) - 1) + ": " +
                to_literal(program.object) + ":" + std::string(program.verb_names) + verdict);
  };
  if (!parsed.tree) {
    const Diagnostic& error = parsed.errors.front();
    return report(error.line, " does not compile, and keeps its source. " + error.explained());
  }
  for (const Diagnostic& warning : parsed.warnings) {
    report(warning.line, " compiles with a warning. " + warning.explained());
  }
  if (const auto line =
          converts_to_utf8(options) ? porting::find_telnet_chr(*parsed.tree) : std::nullopt) {
    report(*line,
           " seems to build a telnet command with chr(); " + std::string(porting::kTelnetAdvice));
  }
}

// Returns the source to keep for a dumped verb: indented, and rewritten in the current language if
// it could otherwise change its meaning.
Value admit_dumped_code(const VerbProgram& program, const ImportOptions& options, Log& log) {
  if (options.check_verbs) {
    check_code(program, options, log);
  }
  if (classic::may_need_rewriting(program.code, format_of(program))) {
    if (const auto tree =
            parse(program.code, {.version = format_of(program), .text = program.text}).tree) {
      return classic::indent_code(classic::dump_code(*tree, tree->body));
    }
  }
  return classic::indent_code(program.code);
}

// ToastStunt writes every frame as if its verb had the `d` flag. So this looks each frame's verb up
// by its names, and clears the frame's flag if the verb exists and lacks the flag.
void restore_debug_bits(StoredTask& task, const World& world) {
  for (StoredFrame& frame : task.frames) {
    const Object* definer = world.find(frame.definer);
    if (definer == nullptr) {
      continue;
    }
    bool is_found = false;
    bool has_bit = false;
    for (const Verb& verb : verbs_of(*definer)) {
      if (verb.names.view() == frame.verb_names.view()) {
        is_found = true;
        has_bit = has_bit || (verb.perms & kVerbDebug) != 0;
      }
    }
    frame.debug = frame.debug && (has_bit || !is_found);
  }
}

// Gives a new id to each task that repeats an earlier task's. Classic servers draw ids at random
// and never check for a repeat, but the store has only one row for each id.
void make_ids_distinct(std::vector<textdump::ClassicTask>& tasks, std::string_view path, Log& log) {
  std::unordered_set<Int> taken;
  std::vector<textdump::ClassicTask*> repeats;
  for (textdump::ClassicTask& each : tasks) {
    if (!taken.insert(each.task.id).second) {
      repeats.push_back(&each);
    }
  }
  Int spare = 1;
  for (textdump::ClassicTask* repeat : repeats) {
    while (!taken.insert(spare).second) {
      ++spare;
    }
    log.warning(locate(path, repeat->line) + ": " + classic::task_title(repeat->task) +
                " has the id of an earlier task, and is now task " + std::to_string(spare));
    repeat->task.id = spare;
  }
}

// Some servers were patched to have 64-bit integers, and still wrote the format of their original.
void warn_of_wide_integers(World& world, Log& log) {
  const std::vector<porting::Finding> found = porting::wide_integers(world, world.dialect());
  if (!found.empty()) {
    log.warning(found.front().place + ' ' + found.front().what +
                (found.size() > 1 ? ", and so do other properties" : "") +
                ". Such values are kept, but arithmetic wraps in the dialect " +
                std::string(name_of(world.dialect())) +
                "; if this world's server had 64-bit integers, use --dialect toaststunt");
  }
}

WholeWorld import_dump(std::string text, const std::string& path, const ImportOptions& options,
                       Log& log) {
  if (converts_to_utf8(options)) {
    text = convert_to_utf8(std::move(text), options.encoding, path, log);
    for (const std::size_t line : porting::find_converted_commands(text)) {
      log.warning(locate(path, line) + ": a string seems to hold a telnet command; " +
                  std::string(porting::kTelnetAdvice));
    }
  }
  const textdump::ReadOptions reading{
      .mode = converts_to_utf8(options) ? StringMode::Utf8 : StringMode::Bytes,
      .dialect = options.dialect,
      .waif_type = options.waif_type,
      .admit_program =
          [&](const VerbProgram& program) { return admit_dumped_code(program, options, log); },
      .progress = options.progress};
  textdump::Dump dump = textdump::read_dump(text, path, reading, log);
  warn_of_wide_integers(*dump.world, log);

  make_ids_distinct(dump.tasks, path, log);
  std::vector<StoredTask> tasks;
  classic::TaskImporter importer(dump.format, {dump.world->text(), !names_utf8(options.encoding)},
                                 dump.world->dialect());
  for (textdump::ClassicTask& task : dump.tasks) {
    const std::string title = classic::task_title(task.task);
    const std::size_t line = task.line;
    try {
      tasks.push_back(importer.convert(std::move(task)));
      if (dump.format >= textdump::kAnonymousFormat) {
        restore_debug_bits(tasks.back(), *dump.world);
      }
    } catch (const classic::TaskError& error) {
      log.warning(locate(path, line) + ": " + title + " is left out: " + error.what());
    }
  }
  return {std::move(dump.world), std::move(tasks), std::move(dump.connections)};
}

tree::ReadOptions tree_options(const ImportOptions& options, Log& log) {
  tree::ReadOptions reading{.utf8 = converts_to_utf8(options),
                            .encoding = options.encoding,
                            .dialect = options.dialect,
                            .progress = options.progress,
                            .digest = options.tree_digest};
  if (options.check_verbs) {
    reading.check_program = [&](const VerbProgram& program) { check_code(program, options, log); };
  }
  return reading;
}

}  // namespace

WholeWorld import_world(const std::string& path, const ImportOptions& options, Log& log) {
  if (std::error_code missing;
      path != kStandardStream && std::filesystem::is_directory(path, missing)) {
    return tree::read_directory(path, tree_options(options, log), log);
  }
  return import_dump(read_input_file(path), input_name(path), options, log);
}

WholeWorld import_tree(std::span<const TreeFile> files, const ImportOptions& options, Log& log) {
  return tree::read_files(files, tree_options(options, log), log);
}

}  // namespace mood
