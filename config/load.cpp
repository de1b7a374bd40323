#include "config/load.h"

#include <algorithm>
#include <type_traits>

#include "config/option.h"
#include "config/toml_file.h"

namespace mood {
namespace {

void apply_flag(const Option& option, const std::vector<std::string>& values) {
  option.clear();
  for (const std::string& text : values) {
    if (const std::optional<std::string> reason = option.take(option.scalar_from(text))) {
      throw SettingsError(std::string(option.flag) + ' ' + *reason);
    }
  }
}

bool holds(const std::vector<Settings::Number>& ports, Settings::Number port) {
  return std::ranges::find(ports, port) != ports.end();
}

void require(bool holds_true, const std::string& message) {
  if (!holds_true) {
    throw SettingsError(message);
  }
}

// Throws SettingsError if settings that are each valid do not make sense together.
void check_agreement(const Settings& settings) {
  const Settings::Listen& listen = settings.listen;
  const bool has_certificate = !settings.tls.certificate.empty();
  require(!listen.bind.empty(), "`listen.bind` needs at least one address");
  require(listen.tls_ports.empty() || has_certificate,
          "`listen.tls_ports` (--tls-port) needs `tls.certificate` (--tls-cert)");
  for (const Settings::Number port : listen.tls_ports) {
    require(!holds(listen.ports, port),
            "port " + std::to_string(port) + " is in both `listen.ports` and `listen.tls_ports`");
  }
  for (const Settings::Number port : settings.proxy.ports) {
    require(holds(listen.ports, port) || holds(listen.tls_ports, port),
            "port " + std::to_string(port) +
                " is in `proxy.ports`, but not in `listen.ports` or `listen.tls_ports`");
  }
  require(settings.proxy.ports.empty() || !settings.proxy.trusted.empty(),
          "`proxy.ports` (--proxy-port) needs `proxy.trusted` (--trusted-proxy)");
  require(settings.control.port == 0 || (has_certificate && !settings.control.token_file.empty()),
          "`control.port` needs `tls.certificate` and `control.token_file`");
}

void copy_value(const Option& from, const Option& to) {
  std::visit(
      [&]<typename Member>(Member target) {
        if constexpr (std::is_same_v<Member, Option::Choice>) {
          *target.index = *std::get<Member>(from.target).index;
        } else {
          *target = *std::get<Member>(from.target);
        }
      },
      to.target);
}

}  // namespace

Settings load_settings(const SettingsSource& source) {
  Settings settings;
  const std::vector<Option> options = options_of(settings);
  if (!source.file.empty()) {
    apply_toml_file(source.file, options);
  }
  for (const SettingsSource::Flag& flag : source.flags) {
    const auto option = std::ranges::find(options, flag.key, &Option::key);
    require(option != options.end(), "unknown setting `" + flag.key + '`');
    apply_flag(*option, flag.values);
  }
  check_agreement(settings);
  return settings;
}

std::vector<std::string> adopt_reloadable(Settings& running, Settings loaded) {
  const std::vector<Option> current = options_of(running);
  const std::vector<Option> wanted = options_of(loaded);
  std::vector<std::string> need_restart;
  for (std::size_t index = 0; index < current.size(); ++index) {
    if (current[index].reloads) {
      copy_value(wanted[index], current[index]);
    } else if (current[index].literal() != wanted[index].literal()) {
      need_restart.emplace_back(current[index].key);
    }
  }
  return need_restart;
}

std::string example_settings() {
  std::string text =
      "# Settings for `mood serve --config FILE`, each shown with its default and its flag.\n"
      "# Flags win over this file. Relative paths start from the server's working directory.\n"
      "# SIGHUP applies the settings marked \"reloads\"; the others need a restart.\n";
  Settings defaults;
  std::string_view section;
  for (const Option& option : options_of(defaults)) {
    const std::size_t dot = option.key.find('.');
    if (dot != std::string_view::npos && section != option.key.substr(0, dot)) {
      section = option.key.substr(0, dot);
      text.append("\n[").append(section).append("]\n");
    }
    text.append("\n# ").append(option.help);
    text.append("\n# (").append(option.flag).append(option.reloads ? ", reloads)" : ")");
    text.append("\n#").append(option.key.substr(dot + 1)).append(" = " + option.literal() + '\n');
  }
  return text;
}

}  // namespace mood
