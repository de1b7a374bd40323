#include "server/session/command_parser.h"

#include <algorithm>
#include <cstdlib>
#include <span>
#include <utility>

#include "db/objects/prepositions.h"
#include "db/value/list.h"
#include "db/world/containment.h"
#include "db/world/properties.h"
#include "vm/runtime/memory_guard.h"

namespace mood {
namespace {

void skip_spaces(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
}

// Removes the first word and the spaces after it from `text`. Returns the word, with its quoting
// undone.
std::string take_word(std::string_view& text) {
  std::string word;
  bool quoted = false;
  std::size_t index = 0;
  for (; index < text.size() && (quoted || text[index] != ' '); ++index) {
    if (text[index] == '"') {
      quoted = !quoted;
    } else if (text[index] != '\\') {
      word += text[index];
    } else if (index + 1 < text.size()) {
      word += text[++index];
    }
  }
  text.remove_prefix(index);
  skip_spaces(text);
  return word;
}

std::string_view abbreviated_verb(char first) {
  switch (first) {
    case '"':
      return "say";
    case ':':
      return "emote";
    case ';':
      return "eval";
    default:
      return "";
  }
}

Value list_of_words(std::span<const std::string> words) {
  Value list = list_with_capacity(words.size());
  for (const std::string& word : words) {
    list_append(list, word);
  }
  return list;
}

std::string joined(std::span<const std::string> words) {
  std::string text;
  for (const std::string& word : words) {
    if (&word != words.data()) {
      text += ' ';
    }
    text += word;
  }
  return text;
}

// Looks for a name among the names and aliases of objects. A match of a whole name wins over a
// match of only its start. If two objects match equally well, the result is kAmbiguousMatch.
class Matcher {
 public:
  Matcher(World& world, std::string_view wanted)
      : world_(world), wanted_(wanted), aliases_(world.symbols().find("aliases")) {}

  void search(ObjId container) {
    const Object* holder = world_.find(container);
    if (holder == nullptr) {
      return;
    }
    const Value contents = contents_of(*holder);
    for (const Value& item : contents.as_list()) {
      consider(*world_.find(item));
    }
  }

  ObjId result() const { return exact_ != kFailedMatch ? exact_ : partial_; }

 private:
  void consider(Object& object) {
    compare(object.id, object.name);
    const auto aliases = aliases_ ? find_property(world_, object, *aliases_) : std::nullopt;
    if (aliases && aliases->value->is(Type::List)) {
      for (const Value& alias : aliases->value->as_list()) {
        compare(object.id, alias);
      }
    }
  }

  void compare(ObjId id, const Value& name) {
    const Text text = world_.text();
    if (name.is(Type::Str) && text.starts_with(name.view(), wanted_)) {
      ObjId& best = text.equal(name.view(), wanted_) ? exact_ : partial_;
      best = best == kFailedMatch || best == id ? id : kAmbiguousMatch;
    }
  }

  World& world_;
  std::string_view wanted_;
  std::optional<Symbol> aliases_;
  ObjId exact_ = kFailedMatch;
  ObjId partial_ = kFailedMatch;
};

// Matches what follows a "#". As in other MOO servers, a sign or spaces may come before the digits,
// and a "#" alone means #0.
ObjId match_number(const World& world, const std::string& digits) {
  constexpr int kBase = 10;
  char* end = nullptr;
  const ObjId id{std::strtoll(digits.c_str(), &end, kBase)};
  return end == digits.data() + digits.size() && world.find(id) != nullptr ? id : kFailedMatch;
}

}  // namespace

std::vector<std::string> split_words(std::string_view line) {
  std::vector<std::string> words;
  for (skip_spaces(line); !line.empty();) {
    words.push_back(take_word(line));
  }
  return words;
}

Value word_list(std::string_view line) {
  return list_of_words(split_words(line));
}

std::optional<Value> word_list_for(ObjId player, std::string_view line) {
  std::optional<Value> words;
  run_errand(player, [&](const Errand& /*errand*/) { words = word_list(line); });
  return words;
}

std::optional<ParsedCommand> parse_command(std::string_view line) {
  skip_spaces(line);
  if (line.empty()) {
    return std::nullopt;
  }
  ParsedCommand command;
  command.verb = abbreviated_verb(line.front());
  if (command.verb.empty()) {
    command.verb = take_word(line);
  } else {
    line.remove_prefix(1);
  }
  command.argstr = line;
  const std::vector<std::string> all_words = split_words(line);
  std::span<const std::string> words = all_words;
  command.args = list_of_words(words);
  if (const auto found = find_preposition(words)) {
    command.preposition = found->preposition;
    command.preposition_text = joined(words.subspan(found->first, found->count));
    command.indirect = joined(words.subspan(found->first + found->count));
    words = words.first(found->first);
  }
  command.direct = joined(words);
  return command;
}

ObjId match_object(World& world, ObjId player, std::string_view name) {
  if (name.empty()) {
    return kNothing;
  }
  if (name.front() == '#') {
    return match_number(world, std::string(name.substr(1)));
  }
  const Object* seeker = world.find(player);
  if (seeker == nullptr) {
    return kFailedMatch;
  }
  if (world.text().equal(name, "me")) {
    return player;
  }
  if (world.text().equal(name, "here")) {
    return seeker->location;
  }
  Matcher matcher(world, name);
  matcher.search(player);
  matcher.search(seeker->location);
  return matcher.result();
}

}  // namespace mood
