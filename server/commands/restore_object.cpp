#include "server/commands/restore_object.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <iostream>
#include <utility>

#include "db/store/history/moment_clock.h"
#include "db/store/world_file.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "server/checkpoints/backup_archive.h"
#include "server/commands/console.h"
#include "server/commands/remote.h"
#include "server/control/client.h"
#include "server/control/restore_method.h"
#include "server/daemon/daemon.h"
#include "server/process/server_log.h"
#include "server/session/sessions_internals.h"

namespace mood {
namespace {

// A date or a time of day is read here, since the server may be in another zone. A span, which
// moves with the present, is left to the server's clock, as is text that it must refuse with its
// range.
Value time_to_send(const std::string& typed) {
  try {
    const Milliseconds later = parse_time(typed, kDayMs * 2);
    const bool is_span = later - parse_time(typed, (kDayMs * 2) - 1) == 1;
    return is_span ? Value(typed) : time_value(parse_time(typed, system_time()));
  } catch (const TimeError&) {
    return typed;
  }
}

// A bare number is taken for an object's, since a shell takes "#" for the start of a comment.
std::string object_to_send(const std::string& typed) {
  return typed.starts_with('#') || typed.starts_with('$') ? typed : '#' + typed;
}

Value restore_params(const Arguments& arguments) {
  Value params = map_of({{"object", arguments.text("--object")},
                         {"at", time_to_send(arguments.text("--at"))},
                         {"dry_run", Value::boolean(arguments.has("--dry-run"))}});
  for (const std::string name : {"new", "replace", "remove"}) {
    map_set(params, name, Value::boolean(arguments.has("--" + name)));
  }
  for (const std::string name : {"location", "owner"}) {
    if (arguments.has("--" + name)) {
      map_set(params, name, object_to_send(arguments.text("--" + name)));
    }
  }
  if (arguments.has("--parent")) {
    Value parents = Value::list_of();
    for (const std::string& parent : arguments.all("--parent")) {
      list_append(parents, object_to_send(parent));
    }
    map_set(params, "parents", std::move(parents));
  }
  return params;
}

// The result holds only plain values, so it may outlive the world.
Value restore_in_stopped_world(const Settings& settings, const Value& params) {
  QuietLog log;
  BackupArchive archive(settings, log);
  Daemon daemon(settings, archive, log);
  Value result = control::restore_at_once(
      {daemon.world(), daemon.vm(), daemon.store(), internals_of(daemon.sessions()).logins, log},
      params);
  daemon.close();
  return result;
}

// The part that was typed, of the object where it was restored.
std::string restored_subject(const Arguments& arguments, const Value& result) {
  const std::string typed = arguments.text("--object");
  return to_literal(control::member(result, "object", Type::Obj)) +
         typed.substr(std::min(typed.find_first_of(".:"), typed.size()));
}

std::string undo_command_line(const Arguments& arguments, const Value& result) {
  const double seconds = control::member(result, "undo", Type::Float).as_float();
  return restore_command_line(arguments) + " --at " + iso_time(std::llround(seconds * kSecondMs)) +
         " --object " + shell_word(restored_subject(arguments, result)) +
         (control::member(result, "undo_options", Type::Map).is_true() ? " --remove" : "");
}

void print_restore(const Arguments& arguments, const Value& result) {
  const Value& changes = control::member(result, "changes", Type::List);
  const std::string subject = escape_for_log(restored_subject(arguments, result));
  const std::string_view when = control::member(result, "when", Type::Str).view();
  if (!changes.is_true()) {
    std::cout << "Nothing to restore: " << subject << " is as it was at " << when
              << (control::member(result, "notes", Type::List).is_true() ? ", but for the notes"
                                                                         : "")
              << ".\n";
  } else {
    std::cout << (arguments.has("--dry-run") ? "Would restore " : "Restored ") << subject
              << " as it was at " << when << ":\n";
  }
  for (const Value& line : changes.as_list()) {
    std::cout << "  " << escape_for_log(to_display(line)) << '\n';
  }
  for (const Value& line : control::member(result, "notes", Type::List).as_list()) {
    std::cout << "Note: " << escape_for_log(to_display(line)) << ".\n";
  }
  if (const Value* undo = result.as_map().find("undo_command")) {
    std::cout << "To undo it: " << escape_for_log(undo->view()) << '\n';
  } else if (changes.is_true()) {
    std::cout << "This was a dry run, so nothing was changed.\n";
  }
}

}  // namespace

std::string shell_word(std::string_view word) {
  const auto is_plain = [](unsigned char byte) {
    return std::isalnum(byte) != 0 ||
           std::string_view("_-./").find(static_cast<char>(byte)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) {
    return std::string(word);
  }
  std::string quoted = "'";
  for (const char byte : word) {
    quoted += byte == '\'' ? "'\\''" : std::string(1, byte);
  }
  return quoted + "'";
}

std::string restore_command_line(const Arguments& arguments) {
  std::string line = "mood restore --world " + shell_word(arguments.settings.world);
  if (!arguments.settings.control.socket.empty()) {
    line += " --control-socket " + shell_word(arguments.settings.control.socket);
  }
  return line;
}

int run_restore_object(const Arguments& arguments) {
  const Value params = restore_params(arguments);
  Value result = is_world_in_use(arguments.settings.world)
                     ? control::ask(arguments.settings.control_socket(), "restore", params, {})
                     : restore_in_stopped_world(arguments.settings, params);
  control::member(result, "changes", Type::List);
  if (result.as_map().find("undo") != nullptr) {
    map_set(result, "undo_command", undo_command_line(arguments, result));
  }
  if (arguments.has("--json")) {
    std::cout << control::value_to_json(result) << '\n';
  } else {
    print_restore(arguments, result);
  }
  return 0;
}

}  // namespace mood
