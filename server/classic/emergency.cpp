#include "server/classic/emergency.h"

#include <algorithm>
#include <charconv>
#include <istream>
#include <iterator>
#include <ostream>
#include <sstream>

#include "db/value/print.h"
#include "db/world/creation.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "parser/bytecode/disassembler.h"
#include "parser/syntax/unparser.h"
#include "server/control/operator_code.h"
#include "server/daemon/daemon.h"

namespace mood {
namespace {

constexpr std::string_view kEmergencyHelp =
    R"(;EXPRESSION           Evaluate it, and print its value.
;;STATEMENTS          Run them, and print what they return.
                      Either alone on its line takes many lines, up to a lone period.
program OBJ:VERB      Replace the verb's code with the lines up to a lone period.
list OBJ:VERB         Print the verb's code.
disassemble OBJ:VERB  Print its bytecode.
debug                 Switch the `d' flag of evaluated code off or on.
wizard #N             Run what follows as that wizard.
continue              Go on to start the server.
quit                  Dump the world and exit.
abort                 Exit, and keep nothing that was done here.

No forked or suspended task runs until you continue.
)";

std::optional<ObjId> object_number(std::string_view word) {
  Int id = 0;
  const char* end = word.data() + word.size();
  if (!word.starts_with('#')) {
    return std::nullopt;
  }
  const auto [stop, error] = std::from_chars(word.data() + 1, end, id);
  return error == std::errc() && stop == end ? std::optional(ObjId{id}) : std::nullopt;
}

class Emergency {
 public:
  Emergency(Daemon& daemon, std::istream& input, std::ostream& output)
      : world_(daemon.world()), vm_(daemon.vm()), input_(input), output_(output) {}

  // Prompts for one command and carries it out. Returns nothing unless the command ends the mode.
  std::optional<AfterEmergency> take_command() {
    if (!world_.is_wizard(wizard_)) {
      choose_wizard();
    }
    output_ << '(' << to_display(wizard_) << (debug_ ? "): " : ")[!d]: ") << std::flush;
    std::string line;
    if (!read_line(line)) {
      return AfterEmergency::Quit;
    }
    if (line.starts_with(';')) {
      evaluate(line);
      return std::nullopt;
    }
    std::istringstream stream(line);
    const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
    if (words.size() == 1) {
      return obey(world_.text().fold(words[0]));
    }
    if (words.size() == 2) {
      obey(world_.text().fold(words[0]), words[1]);
    } else if (!words.empty()) {
      refuse();
    }
    return std::nullopt;
  }

 private:
  // A verb, as its object and its position among that object's verbs.
  struct Target {
    Object& object;
    std::size_t index;
  };

  bool read_line(std::string& line) {
    const bool was_read = static_cast<bool>(std::getline(input_, line));
    if (line.ends_with('\r')) {
      line.pop_back();
    }
    return was_read;
  }

  // Reads lines up to a lone period. Returns nothing if the input ends first, because half a
  // program must not run.
  std::optional<std::string> read_code() {
    output_ << "Type lines of code, then a period alone.\n" << std::flush;
    std::string code;
    for (std::string line; read_line(line); code += line + '\n') {
      if (line == ".") {
        return code;
      }
    }
    output_ << "** The input ended before the period.\n";
    return std::nullopt;
  }

  void refuse() { output_ << "** Unknown or malformed command.\n"; }

  std::optional<AfterEmergency> obey(std::string_view command) {
    if (command == "continue") {
      return AfterEmergency::Continue;
    }
    if (command == "quit") {
      return AfterEmergency::Quit;
    }
    if (command == "abort") {
      return AfterEmergency::Abort;
    }
    if (command == "debug") {
      debug_ = !debug_;
    } else if (command == "help" || command == "?") {
      output_ << kEmergencyHelp;
    } else {
      refuse();
    }
    return std::nullopt;
  }

  void obey(std::string_view command, std::string_view argument) {
    if (command == "wizard" && object_number(argument)) {
      wizard_ = object_number(argument).value_or(kNothing);
      output_ << "** " << argument
              << (world_.is_wizard(wizard_) ? " now runs the commands.\n" : " is not a wizard.\n");
    } else if (command == "program" || command == ".program") {
      program(find_target(argument));
    } else if (command == "list" || command == "disassemble") {
      show(find_target(argument), command == "list");
    } else {
      refuse();
    }
  }

  // Picks the first wizard. If there is none, it makes a wizard of the lowest-numbered object,
  // which it creates if the world is empty.
  void choose_wizard() {
    if (const std::optional<ObjId> found = first_wizard(world_)) {
      wizard_ = *found;
    } else {
      Object* object = nullptr;
      for (Int id = 0; object == nullptr && id <= number(world_.max_object()); ++id) {
        object = world_.find(ObjId{id});
      }
      if (object == nullptr) {
        object = &create_object(world_, kNothing, kNothing);
      }
      wizard_ = object->id;
      set_flag(world_, *object, kWizardFlag, true);
      vm_.scheduler().commit();
      output_ << "** There was no wizard; " << to_display(wizard_) << " is one now.\n";
    }
    output_ << "** Commands run as " << to_display(wizard_) << ".\n";
  }

  Ref<Routine> compile(const Value& source, const RoutineOptions& options) {
    std::vector<Diagnostic> errors;
    Ref<Routine> routine = make_routine(source, options, world_.text(), vm_.builtins(), errors);
    for (const Diagnostic& error : errors) {
      output_ << "** " << error.explained() << '\n';
    }
    return routine;
  }

  void evaluate(std::string_view line) {
    const bool is_statements = line.starts_with(";;");
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(' ', is_statements ? 2 : 1)));
    const std::optional<std::string> code = line.empty() ? read_code() : std::string(line);
    if (!code) {
      return;
    }
    const Ref<Routine> routine =
        compile(world_.text().admit((is_statements ? "" : "return ") + *code + "\n;\n"),
                {.verb_names = "emergency_mode", .debug = debug_, .lenient = false});
    if (!routine) {
      return;
    }
    const TaskResult result = vm_.scheduler().run_program(routine, wizard_, wizard_);
    output_ << "=> " << describe_result(result) << '\n';
  }

  std::optional<Target> find_target(std::string_view reference) {
    const std::size_t colon = reference.find(':');
    const std::string_view place = reference.substr(0, colon);
    Object* object = world_.find(object_number(place).value_or(kNothing));
    if (place.starts_with('$')) {
      const Value* named = property_value(world_, kSystemObject, place.substr(1));
      object = named != nullptr ? world_.find(*named) : nullptr;
    }
    if (colon == std::string_view::npos || object == nullptr) {
      output_ << "** Name a verb of a valid object, as #N:verb or $name:verb.\n";
      return std::nullopt;
    }
    if (const auto index = find_defined_verb(world_, *object, reference.substr(colon + 1))) {
      return Target{*object, *index};
    }
    output_ << "** That object does not define that verb.\n";
    return std::nullopt;
  }

  void program(const std::optional<Target>& target) {
    const std::optional<std::string> code = target ? read_code() : std::nullopt;
    if (!target || !code) {
      return;
    }
    Verb verb = verbs_of(target->object)[target->index];
    verb.source = world_.text().admit(*code);
    if (!compile(verb.source, {.verb_names = verb.names, .lenient = false})) {
      output_ << "Verb not programmed.\n";
      return;
    }
    replace_verb(world_, target->object, target->index, std::move(verb));
    vm_.scheduler().commit();
    output_ << "Verb programmed.\n";
  }

  void show(const std::optional<Target>& target, bool as_source) {
    if (!target) {
      return;
    }
    const Verb& verb = verbs_of(target->object)[target->index];
    const Value source = verb.source.is(Type::Str) ? verb.source : "";
    std::vector<std::string> lines;
    if (as_source) {
      const ParseResult parsed =
          parse(source.view(), {.text = world_.text(), .dialect = &world_.dialect()});
      // Code that does not parse is shown as it is stored, since such code is the likeliest reason
      // to be in emergency mode.
      lines = parsed.tree ? unparse(*parsed.tree, parsed.tree->body)
                          : std::vector{std::string(source.view())};
    } else if (const Ref<Routine> routine = compile(source, {.verb_names = verb.names})) {
      lines = disassemble(routine->program);
    }
    for (const std::string& line : lines) {
      output_ << line << '\n';
    }
  }

  World& world_;
  Vm& vm_;
  std::istream& input_;
  std::ostream& output_;
  ObjId wizard_ = kNothing;
  bool debug_ = true;
};

}  // namespace

AfterEmergency run_emergency_mode(Daemon& daemon, std::istream& input, std::ostream& output) {
  output << "Emergency wizard mode. Type `help' for the commands.\n";
  auto& on_unheard = daemon.sessions().settings().on_unheard;
  on_unheard = [&output](ObjId player, std::string_view line) {
    output << to_display(player) << " <- " << line << '\n';
  };
  Emergency emergency(daemon, input, output);
  for (;;) {
    if (const std::optional<AfterEmergency> next = emergency.take_command()) {
      output << (next == AfterEmergency::Abort ? "Bye. Nothing is saved." : "Bye.") << '\n'
             << std::flush;
      on_unheard = nullptr;
      return *next;
    }
  }
}

std::string describe_result(const TaskResult& result) {
  if (result.returned()) {
    return to_literal(result.value);
  }
  return result.is_waiting() ? "*Suspended*" : "*Aborted*";
}

}  // namespace mood
