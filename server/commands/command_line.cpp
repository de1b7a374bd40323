#include "server/commands/command_line.h"

#include <fcntl.h>
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <filesystem>
#include <iostream>

#include "config/nearest.h"
#include "config/option.h"
#include "server/classic/classic.h"
#include "server/commands/command.h"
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

`mood COMMAND --help` describes a command, and `mood -h` the classic form.)";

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

int run_subcommand(const Command& command, int argc, char** argv) {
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
  arguments.settings = load_settings(arguments.source);
  return command.run(arguments);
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

int dispatch(int argc, char** argv) {
  const std::vector<Command> commands = all_commands();
  const std::string_view first = argc > 1 ? argv[1] : "--help";
  if (first == "--help" || first == "help") {
    std::cout << overview(commands);
    return argc > 1 ? 0 : kExitUsage;
  }
  if (const auto command = std::ranges::find(commands, first, &Command::name);
      command != commands.end()) {
    return run_subcommand(*command, argc - 1, argv + 1);
  }
  std::vector<std::string_view> names(commands.size());
  std::ranges::transform(commands, names.begin(), &Command::name);
  const std::string_view nearest = nearest_name(first, names);
  if (!first.starts_with('-') && !std::filesystem::exists(first) &&
      (argc == 2 || edit_distance(first, nearest) <= kLikelySlips)) {
    return refuse("no command or file is called `" + std::string(first) + "`; did you mean `" +
                      std::string(nearest) + "`?",
                  kExitUsage);
  }
  return run_classic(argc, argv);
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
