#include "server/commands/command_line.h"

#include <fcntl.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <array>
#include <filesystem>
#include <iostream>
#include <span>

#include "config/nearest.h"
#include "config/option.h"
#include "db/files/standard_stream.h"
#include "db/store/world_file.h"
#include "server/classic/classic.h"
#include "server/commands/command.h"
#include "server/commands/world_names.h"
#include "server/process/server_log.h"
#include "server/process/version.h"

namespace mood {
namespace {

constexpr std::size_t kHelpColumn = 34;
constexpr std::size_t kLikelySlips = 2;
constexpr std::string_view kFooter = R"(Examples:
  mood serve                                   make the starter world and serve it on port 7777
  mood import core.db --world w.sqlite         bring a world over from ToastStunt or LambdaMOO
  mood in.db out.db 7777                       stand in for `moo` in an existing start script

`mood help COMMAND` describes a command, and `mood -h` the classic form.)";

int refuse(const std::string& message, int status) {
  std::cerr << "mood: " << escape_for_log(message) << '\n';
  return status;
}

// To CLI11 2.4, `{}` stands for an empty list, so it puts "%%" after a `{}` that is meant as a
// word.
std::vector<std::string> as_typed(const CLI::results_t& values) {
  return values == CLI::results_t{"{}", "%%"} ? CLI::results_t{"{}"} : values;
}

void declare_parameter(CLI::App& app, const Parameter& parameter, Arguments& arguments) {
  const std::string name(parameter.name);
  const std::string help(parameter.help);
  if (parameter.kind == Parameter::Kind::Switch) {
    app.add_flag_callback(name, [&arguments, name] { arguments.values[name] = {"true"}; }, help);
    return;
  }
  const auto keep = [&arguments, name](const CLI::results_t& values) {
    arguments.values[name] = as_typed(values);
    return true;
  };
  CLI::Option* option = app.add_option(name, keep, help);
  option->required(parameter.kind == Parameter::Kind::Required);
  option->type_name(std::string(parameter.placeholder));
  if (parameter.kind == Parameter::Kind::Repeated) {
    option->expected(1, -1)->allow_extra_args(!name.starts_with('-'))->take_all();
  }
  if (!parameter.choices.empty()) {
    option->check(CLI::IsMember(
        std::vector<std::string>(parameter.choices.begin(), parameter.choices.end())));
    arguments.values[name] = {std::string(parameter.choices.front())};
  }
}

void declare_setting(CLI::App& app, const Option& setting, SettingsSource& source) {
  const std::string flag(setting.flag);
  const std::string key(setting.key);
  const std::string help = std::string(setting.help) + " Default: " + setting.literal();
  if (setting.form == Option::Form::Switch) {
    const auto setter = [&source, key](const char* truth) {
      return [&source, key, truth] { source.flags.push_back({key, {truth}}); };
    };
    // Each acts as soon as it is read, so if both --x and --no-x are given, the later one wins.
    app.add_flag_callback(flag, setter("true"), help)->trigger_on_parse();
    app.add_flag_callback("--no-" + flag.substr(2), setter("false"))->trigger_on_parse();
    return;
  }
  const auto keep = [&source, key](const CLI::results_t& values) {
    source.flags.push_back({key, as_typed(values)});
    return true;
  };
  app.add_option(flag, keep, help)
      ->type_name(setting.placeholder())
      ->multi_option_policy(setting.is_list() ? CLI::MultiOptionPolicy::TakeAll
                                              : CLI::MultiOptionPolicy::TakeLast);
}

void declare_command(CLI::App& app, const Command& command, Arguments& arguments) {
  for (const Parameter& parameter : command.parameters) {
    declare_parameter(app, parameter, arguments);
  }
  if (!command.settings.empty()) {
    app.add_option("--config", arguments.source.file, "A TOML file of settings; flags win over it.")
        ->type_name("FILE");
  }
  Settings defaults;
  for (const Option& setting : options_of(defaults)) {
    if (std::ranges::any_of(command.settings, [&](std::string_view start) {
          return setting.key.starts_with(start);
        })) {
      declare_setting(app, setting, arguments.source);
    }
  }
  std::string footer = "Examples:";
  for (const std::string_view example : command.examples) {
    footer.append("\n  ").append(example);
  }
  app.footer(footer);
  app.get_formatter()->column_width(kHelpColumn);
}

std::string explain(const CLI::App& app, const CLI::ParseError& error) {
  const std::vector<std::string> extras = app.remaining();
  const auto unknown =
      std::ranges::find_if(extras, [](const std::string& word) { return word.starts_with("--"); });
  if (unknown == extras.end() || *unknown == "--") {
    return error.what() + ("; see `" + app.get_name() + " --help`");
  }
  std::vector<std::string_view> flags;
  for (const CLI::Option* option : app.get_options()) {
    flags.insert(flags.end(), option->get_lnames().begin(), option->get_lnames().end());
  }
  const std::string typed = unknown->substr(0, unknown->find('='));
  return "unknown flag " + typed + "; did you mean --" +
         std::string(nearest_name(typed.substr(2), flags)) + '?';
}

// If the error may come of a slip in the world's name, returns a suggestion to add to its message.
std::string suggest_world(const Command& command, const Arguments& arguments,
                          const std::exception& error) {
  const std::string world =
      arguments.has("--world") ? arguments.text("--world") : arguments.settings.world;
  std::error_code unknown;
  const bool is_missing = !command.allows_missing_world &&
                          !std::filesystem::exists(world, unknown) && !is_world_in_use(world);
  const bool is_dump =
      dynamic_cast<const StoreError*>(&error) != nullptr && is_textdump_file(world);
  if (!(is_missing || is_dump) || std::string_view(error.what()).find(world) == std::string::npos) {
    return "";
  }
  const std::optional<std::string> near = near_world(world);
  return near ? "; did you mean --world " + *near + '?' : "";
}

int run_subcommand(const Command& command, int argc, const char* const* argv) {
  CLI::App app(std::string(command.summary), "mood " + std::string(command.name));
  Arguments arguments;
  declare_command(app, command, arguments);
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp& help) {
    return app.exit(help);
  } catch (const CLI::ParseError& error) {
    return refuse(explain(app, error), kExitUsage);
  }
  if (arguments.source.file == kStandardStream && !command.takes_piped_config) {
    return refuse("only `mood config` reads --config from standard input; name a file", kExitUsage);
  }
  arguments.settings = load_settings(arguments.source);
  try {
    return command.run(arguments);
  } catch (const std::exception& error) {
    return refuse(error.what() + suggest_world(command, arguments, error), kExitFailure);
  }
}

std::string overview(const std::vector<Command>& commands) {
  CLI::App app("A MOO server for ToastStunt's and LambdaMOO's worlds.", "mood");
  app.set_help_flag("--help", "Print this help.");
  app.set_version_flag("--version", std::string(program_version().text), "Print the version.");
  for (const Command& command : commands) {
    app.add_subcommand(std::string(command.name), std::string(command.summary));
  }
  app.require_subcommand(1);
  app.footer(std::string(kFooter));
  return app.help();
}

// If a start script closed standard input, output or error, the next socket to be opened would get
// that descriptor, and with it whatever the server prints.
void occupy_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) < 0) {
      open("/dev/null", O_RDWR);
    }
  }
}

std::string_view nearest_command(std::string_view typed, const std::vector<Command>& commands) {
  std::vector<std::string_view> names(commands.size());
  std::ranges::transform(commands, names.begin(), &Command::name);
  names.emplace_back("help");
  return nearest_name(typed, names);
}

int refuse_unknown_command(std::string_view typed, const std::vector<Command>& commands) {
  return refuse("unknown command `" + std::string(typed) + "`; did you mean `" +
                    std::string(nearest_command(typed, commands)) + "`?",
                kExitUsage);
}

// Answers `mood help [COMMAND]`.
int show_help(std::string_view topic, const std::vector<Command>& commands) {
  if (topic.empty() || topic == "help" || topic.starts_with('-')) {
    std::cout << overview(commands);
    return 0;
  }
  const auto command = std::ranges::find(commands, topic, &Command::name);
  if (command == commands.end()) {
    return refuse_unknown_command(topic, commands);
  }
  const std::array words{"mood", "--help"};
  return run_subcommand(*command, words.size(), words.data());
}

// Whether the word is a flag that most commands take, and the classic form does not.
bool is_command_flag(std::string_view word) {
  const std::string_view flag = word.substr(0, word.find('='));
  return flag == "--world" || flag == "--config";
}

// Answers a command line whose first word is no command: it is a mistake, or the classic form.
int run_without_command(const std::vector<Command>& commands, int argc, char** argv) {
  const std::span words(argv + 1, argv + argc);
  const std::string first = words.front();
  if (std::ranges::any_of(words, is_command_flag)) {
    return first.starts_with('-')
               ? refuse("the command must come before " + first + "; see `mood --help`", kExitUsage)
               : refuse_unknown_command(first, commands);
  }
  const std::string nearest(nearest_command(first, commands));
  const bool is_like_path = first.find_first_of("./") != std::string::npos;
  if (!first.starts_with('-') && !std::filesystem::exists(first) &&
      (words.size() == 1 || !is_like_path || edit_distance(first, nearest) <= kLikelySlips)) {
    return refuse("no command or file is called `" + first + "`; did you mean `" + nearest + "`?",
                  kExitUsage);
  }
  return run_classic(argc, argv);
}

int dispatch(int argc, char** argv) {
  const std::vector<Command> commands = all_commands();
  if (argc < 2) {
    std::cout << overview(commands);
    return kExitUsage;
  }
  const std::string_view first = argv[1];
  if (first == "--help" || first == "help") {
    return show_help(argc > 2 ? argv[2] : "", commands);
  }
  const auto command = std::ranges::find(commands, first, &Command::name);
  return command != commands.end() ? run_subcommand(*command, argc - 1, argv + 1)
                                   : run_without_command(commands, argc, argv);
}

}  // namespace

int run_command_line(int argc, char** argv) {
  occupy_standard_descriptors();
  try {
    const int status = dispatch(argc, argv);
    return std::cout.flush() ? status : refuse("cannot write to standard output", kExitFailure);
  } catch (const std::exception& error) {
    return refuse(error.what(), kExitFailure);
  }
}

}  // namespace mood
