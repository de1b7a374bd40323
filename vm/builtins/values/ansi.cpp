// Colour tags such as [red], and the terminal codes that they stand for.
#include <array>
#include <string>

#include "db/value/finder.h"
#include "vm/builtins/values/families.h"
#include "vm/platform/random.h"

namespace mood {
namespace {

struct Tag {
  std::string_view name;
  std::string_view code;
};

constexpr std::string_view kRandomTag = "[random]";
constexpr std::string_view kNullTag = "[null]";

// [random] picks one of this many colours from the start of kTags.
constexpr std::size_t kRandomColours = 6;
constexpr auto kTags = std::to_array<Tag>({
    {"[red]", "\x1b[31m"},      {"[green]", "\x1b[32m"},   {"[yellow]", "\x1b[33m"},
    {"[blue]", "\x1b[34m"},     {"[purple]", "\x1b[35m"},  {"[cyan]", "\x1b[36m"},
    {"[normal]", "\x1b[0m"},    {"[inverse]", "\x1b[7m"},  {"[underline]", "\x1b[4m"},
    {"[bold]", "\x1b[1m"},      {"[bright]", "\x1b[1m"},   {"[unbold]", "\x1b[22m"},
    {"[blink]", "\x1b[5m"},     {"[unblink]", "\x1b[25m"}, {"[magenta]", "\x1b[35m"},
    {"[unbright]", "\x1b[22m"}, {"[white]", "\x1b[37m"},   {"[gray]", "\x1b[1;30m"},
    {"[grey]", "\x1b[1;30m"},   {"[beep]", "\a"},          {"[black]", "\x1b[30m"},
    {"[b:black]", "\x1b[40m"},  {"[b:red]", "\x1b[41m"},   {"[b:green]", "\x1b[42m"},
    {"[b:yellow]", "\x1b[43m"}, {"[b:blue]", "\x1b[44m"},  {"[b:magenta]", "\x1b[45m"},
    {"[b:purple]", "\x1b[45m"}, {"[b:cyan]", "\x1b[46m"},  {"[b:white]", "\x1b[47m"},
});

// Gives the tag at the start of `text`, which begins with `[`. If no known tag is there, gives a
// stand-in that turns the bracket into itself.
Tag tag_at(std::string_view text, Random& random) {
  constexpr std::size_t kLongestTag = 11;
  const std::string_view name = text.substr(0, text.substr(0, kLongestTag).find(']') + 1);
  for (const Tag& tag : kTags) {
    if (tag.name.size() == name.size() && Text().equal(tag.name, name)) {
      return tag;
    }
  }
  if (Text().equal(kRandomTag, name)) {
    return {kRandomTag, kTags[random.next() % kRandomColours].code};
  }
  return {"[", "["};
}

void remove_tag(std::string& text, std::string_view name) {
  Finder finder(text, name, Text(), Case::Ignore);
  std::string kept;
  std::size_t done = 0;
  while (const auto found = finder.next()) {
    kept.append(text, done, found->offset - done);
    done = found->offset + found->size;
  }
  if (done > 0) {
    text.replace(0, done, kept);
  }
}

// Anyone may make these codes, although chr() keeps their first bytes for wizards, since worlds
// colour their output under their players' permissions.
Result parse_ansi(Random& random, Call& /*call*/, std::string_view text) {
  std::string out;
  for (std::size_t at = text.find('['); at != std::string_view::npos; at = text.find('[')) {
    const Tag tag = tag_at(text.substr(at), random);
    out += text.substr(0, at);
    out += tag.code;
    text.remove_prefix(at + tag.name.size());
  }
  out += text;
  // [null] is removed last, so that "[r[null]ed]" shows the text "[red]". The second pass removes
  // any [null] that the first pass has formed, as from "[nu[null]ll]".
  remove_tag(out, kNullTag);
  remove_tag(out, kNullTag);
  return out;
}

// Each tag is removed in a pass of its own, so removing one tag may join the two halves of another
// that a later pass then removes.
Result remove_ansi(Call& call, const Str& text) {
  if (text.view().find('[') == std::string_view::npos) {
    return text;
  }
  std::string out(text.view());
  for (const Tag& tag : kTags) {
    remove_tag(out, tag.name);
    if (call.out_of_time()) {
      return Result::aborted(AbortReason::Seconds);
    }
  }
  remove_tag(out, kRandomTag);
  remove_tag(out, kNullTag);
  return out;
}

}  // namespace

void add_ansi_builtins(BuiltinTable& table, Random& random) {
  table.add<parse_ansi>(random, "parse_ansi(text)",
                        "Turns colour tags such as [red] into terminal codes.");
  table.add<remove_ansi>("remove_ansi(text)", "Removes colour tags such as [red].");
}

}  // namespace mood
