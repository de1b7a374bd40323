#include "vm/builtins/libraries/substitution.h"

#include <array>
#include <charconv>

#include "db/value/characters.h"

namespace mood {
namespace {

using Copy = ReplacementPart::Copy;
using namespace std::string_view_literals;

constexpr std::size_t kMaxParts = 1024;

// Removes what follows a backslash, and gives the byte that it stands for.
char take_escape(std::string_view& text) {
  constexpr std::string_view kLetters = "tnrfae0";
  constexpr std::string_view kMeanings = "\t\n\r\f\a\x1B\0"sv;
  const char letter = text.front();
  text.remove_prefix(1);
  unsigned byte = 0;
  const std::string_view digits = text.substr(0, 2);
  if (letter == 'x' && digits.size() == 2 &&
      std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr ==
          text.data() + 2) {
    text.remove_prefix(2);
    return static_cast<char>(byte);
  }
  const std::size_t index = kLetters.find(letter);
  return index == std::string_view::npos ? letter : kMeanings[index];
}

// `text` is what follows a `$`. If it starts with a reference, this removes the reference and
// records it in `part`: a number for that capture group, & for the whole match, + for the last
// capture group, and ` or ' for the text before or after the match.
void take_reference(std::string_view& text, std::size_t group_count, ReplacementPart& part) {
  const char symbol = text.front();
  if (ascii::is_digit(symbol)) {
    part.copy = Copy::Group;
    part.group = group_count + 1;  // Stays out of range if the number overflows.
    const char* end = std::from_chars(text.data(), text.data() + text.size(), part.group).ptr;
    text.remove_prefix(end - text.data());
    return;
  }
  if (symbol == '&' || symbol == '+') {
    part.copy = Copy::Group;
    part.group = symbol == '+' ? group_count : 0;
  } else if (symbol == '`' || symbol == '\'') {
    part.copy = symbol == '`' ? Copy::Before : Copy::After;
  } else {
    return;
  }
  text.remove_prefix(1);
}

}  // namespace

std::optional<Substitution> parse_substitution(std::string_view command, StringMode mode) {
  // The fields are the leading `s` (which is not checked), the pattern, the replacement and the
  // flags.
  std::array<std::string, 4> fields;
  if (command.size() < fields.size()) {
    return std::nullopt;
  }
  const Text text(mode);
  const std::string_view after_verb = command.substr(text.first_character_size(command));
  if (after_verb.empty()) {
    return std::nullopt;
  }
  const std::string_view delimiter = after_verb.substr(0, text.first_character_size(after_verb));
  std::size_t field = 0;
  while (!command.empty()) {
    std::size_t size = 1;
    if (command.starts_with(delimiter)) {
      if (++field == fields.size()) {
        return std::nullopt;
      }
      size = delimiter.size();
    } else if (command.front() == '\\' && command.substr(1).starts_with(delimiter)) {
      fields[field] += delimiter;
      size += delimiter.size();
    } else {
      size = command.front() == '\\' && command.size() > 1 ? 2 : 1;
      fields[field] += command.substr(0, size);
    }
    command.remove_prefix(size);
  }
  if (field != fields.size() - 1) {
    return std::nullopt;
  }
  const auto has = [&](char flag) { return fields[3].find(flag) != std::string::npos; };
  return Substitution{.pattern = std::move(fields[1]),
                      .replacement = std::move(fields[2]),
                      .options = {mode, has('i'), has('m'), has('s'), has('x'), has('U')},
                      .is_global = has('g'),
                      .is_literal = has('T')};
}

std::optional<std::vector<ReplacementPart>> parse_replacement(const Substitution& substitution,
                                                              std::size_t group_count) {
  if (substitution.is_literal) {
    return std::vector<ReplacementPart>{{.text = substitution.replacement}};
  }
  std::vector<ReplacementPart> parts(1);
  for (std::string_view text = substitution.replacement; !text.empty();) {
    const char byte = text.front();
    text.remove_prefix(1);
    ReplacementPart& part = parts.back();
    if (byte == '$' && !text.empty()) {
      take_reference(text, group_count, part);
    }
    if (part.copy != Copy::Nothing) {
      if (part.group > group_count || parts.size() == kMaxParts) {
        return std::nullopt;
      }
      parts.emplace_back();
    } else if (byte != '\\') {
      part.text += byte;
    } else if (!text.empty()) {
      part.text += take_escape(text);
    }
  }
  return parts;
}

}  // namespace mood
