#include "config/toml_file.h"

#include <toml++/toml.h>

#include <algorithm>

#include "config/nearest.h"
#include "config/text_file.h"

namespace mood {
namespace {

std::string_view last_part(std::string_view key) {
  return key.substr(key.rfind('.') + 1);
}

std::optional<Option::Scalar> scalar_of(const toml::node& node) {
  if (const auto* truth = node.as_boolean()) {
    return truth->get();
  }
  if (const auto* number = node.as_integer()) {
    return number->get();
  }
  if (const auto* text = node.as_string()) {
    return text->get();
  }
  return std::nullopt;
}

class TomlFile {
 public:
  TomlFile(const std::string& path, std::span<const Option> options)
      : path_(path), options_(options) {}

  void apply() const {
    try {
      apply_table(toml::parse(read_text_file(path_)), "");
    } catch (const toml::parse_error& error) {
      refuse(error.source(), std::string(error.description()));
    }
  }

 private:
  [[noreturn]] void refuse(const toml::source_region& where, const std::string& cause) const {
    throw SettingsError(path_ + ':' + std::to_string(where.begin.line) + ": " + cause);
  }

  void apply_table(const toml::table& table, const std::string& prefix) const {
    for (const auto& [name, node] : table) {
      const std::string key = prefix + std::string(name.str());
      if (const auto option = std::ranges::find(options_, key, &Option::key);
          option != options_.end()) {
        apply_option(*option, node);
      } else if (!node.is_table()) {
        refuse(name.source(), "unknown setting `" + key + "`; did you mean `" +
                                  std::string(nearest_key(key)) + "`?");
      } else if (const auto known = sections(); std::ranges::find(known, key) == known.end()) {
        refuse(name.source(), "unknown section [" + key + "]; did you mean [" +
                                  std::string(nearest_name(key, known)) + "]?");
      } else {
        apply_table(*node.as_table(), key + '.');
      }
    }
  }

  void apply_option(const Option& option, const toml::node& node) const {
    option.clear();
    if (option.is_list() && node.is_array()) {
      for (const toml::node& item : *node.as_array()) {
        apply_scalar(option, item);
      }
    } else {
      apply_scalar(option, node);
    }
  }

  void apply_scalar(const Option& option, const toml::node& node) const {
    const std::optional<Option::Scalar> value = scalar_of(node);
    const std::optional<std::string> reason =
        value ? option.take(*value) : "must be " + option.expectation();
    if (reason) {
      refuse(node.source(), '`' + std::string(option.key) + "` " + *reason);
    }
  }

  std::vector<std::string_view> sections() const {
    std::vector<std::string_view> names;
    for (const Option& option : options_) {
      if (const std::size_t dot = option.key.find('.'); dot != std::string_view::npos) {
        names.push_back(option.key.substr(0, dot));
      }
    }
    return names;
  }

  // The key to suggest for an unknown one. The right name in the wrong section is as likely as a
  // misspelt name, so keys are compared by their last part, with a small penalty for another
  // section. The whole key breaks ties.
  std::string_view nearest_key(std::string_view key) const {
    const auto distance = [key](const Option& option) {
      return std::pair(edit_distance(last_part(key), last_part(option.key)) +
                           (in_other_section(key, option.key) ? 2 : 0),
                       edit_distance(key, option.key));
    };
    return std::ranges::min_element(options_, {}, distance)->key;
  }

  static bool in_other_section(std::string_view key, std::string_view other) {
    const std::size_t dot = key.rfind('.');
    return dot != std::string_view::npos && !other.starts_with(key.substr(0, dot + 1));
  }

  const std::string& path_;
  std::span<const Option> options_;
};

}  // namespace

void apply_toml_file(const std::string& path, std::span<const Option> options) {
  TomlFile(path, options).apply();
}

}  // namespace mood
