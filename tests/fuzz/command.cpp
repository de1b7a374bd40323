// A line that a player types: its parts make up the line, and quoting its words gives them back.
#include <memory>

#include "db/loading/world_builder.h"
#include "db/objects/prepositions.h"
#include "db/world/verbs.h"
#include "server/session/command_parser.h"
#include "tests/fuzz/target.h"

namespace mood::fuzz {
namespace {

constexpr ObjId kRoom{0};
constexpr ObjId kPlayer{1};

// The player and a few things, in one room.
std::unique_ptr<World> make_world(StringMode mode) {
  auto world = std::make_unique<World>(mode);
  WorldBuilder builder(*world);
  Int next = 0;
  for (const char* name : {"room", "Ada", "lamp", "lamp post", "Épée"}) {
    ObjectHead head;
    head.name = name;
    head.location = next == 0 ? kNothing : kRoom;
    builder.add_object(ObjId{next++}, std::move(head));
  }
  builder.finish();
  return world;
}

std::string quoted(std::span<const std::string> words) {
  std::string line;
  for (const std::string& word : words) {
    line += '"';
    for (const char byte : word) {
      line += byte == '"' || byte == '\\' ? std::string{'\\', byte} : std::string{byte};
    }
    line += "\" ";
  }
  return line;
}

std::string without_spaces(std::string text) {
  std::erase(text, ' ');
  return text;
}

void check_parts(const ParsedCommand& command, std::string_view line, Text text) {
  require(line.ends_with(command.argstr), "argstr is the end of the line");
  const std::vector<std::string> words = split_words(command.argstr);
  require(std::ranges::equal(words, command.args.as_list(), {}, {}, &Value::view),
          "args are the words of argstr");
  std::string all;
  for (const std::string& word : words) {
    require(text.admit(word).view() == word, "no word splits a character");
    all += word;
  }
  require_same(without_spaces(all),
               without_spaces(command.direct + command.preposition_text + command.indirect),
               "the objects and the preposition make up the arguments");
  require(command.preposition == kNoPreposition
              ? command.preposition_text.empty() && command.indirect.empty()
              : preposition_named(command.preposition_text) == command.preposition,
          "the preposition is the one that was typed");
}

}  // namespace

void check(std::string_view input) {
  static const std::unique_ptr<World> worlds[] = {make_world(StringMode::Bytes),
                                                  make_world(StringMode::Utf8)};
  World& world = *worlds[input.size() % 2];
  const Value line = world.text().admit(input);
  const std::vector<std::string> words = split_words(line.view());
  require(split_words(quoted(words)) == words, "quoted words come back as they were");

  const std::optional<ParsedCommand> command = parse_command(line.view());
  require(command.has_value() == !words.empty(), "only a blank line is no command");
  if (!command) {
    return;
  }
  check_parts(*command, line.view(), world.text());
  for (const std::string& name : {command->direct, command->indirect}) {
    const ObjId found = match_object(world, kPlayer, name);
    require(name.empty()
                ? found == kNothing
                : world.find(found) != nullptr || found == kAmbiguousMatch || found == kFailedMatch,
            "a name matches a valid object, several or none");
  }
  require(verb_names_match(world.text(), "l*ook *", command->verb), "a star matches any verb");
  require(!verb_names_match(world.text(), "l*ook", command->verb) ||
              world.text().starts_with("look", command->verb),
          "an abbreviation is the start of the name");
}

}  // namespace mood::fuzz
