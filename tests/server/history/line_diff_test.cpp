// Unified diffs: their form, that they are right and shortest, and their bound.
#include "server/history/listing/line_diff.h"

#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include "tests/support/catch.h"

namespace mood::listing {
namespace {

using TextLines = std::vector<std::string_view>;

// Each character is a line.
TextLines letters_of(std::string_view text) {
  TextLines lines;
  for (std::size_t at = 0; at < text.size(); ++at) {
    lines.push_back(text.substr(at, 1));
  }
  return lines;
}

std::string patched(std::string_view before, const LineDiff& diff) {
  std::string after;
  std::size_t at = 0;
  for (const std::string& line : diff.lines) {
    if (line[0] == '@') {
      const std::size_t start = std::max<std::size_t>(std::stoul(line.substr(4)), 1) - 1;
      after += before.substr(at, start - at);
      at = start;
      continue;
    }
    if (line[0] != '+' && before.at(at++) != line[1]) {
      return "the diff does not apply";
    }
    after += line[0] != '-' ? line.substr(1) : "";
  }
  return after.append(before.substr(at));
}

std::size_t longest_common(std::string_view left, std::string_view right) {
  std::vector<std::size_t> row(right.size() + 1);
  for (const char letter : left) {
    const std::vector<std::size_t> above = row;
    for (std::size_t at = 0; at < right.size(); ++at) {
      row[at + 1] = letter == right[at] ? above[at] + 1 : std::max(row[at], above[at + 1]);
    }
  }
  return row.back();
}

std::string random_letters(std::mt19937& chance, std::size_t count) {
  std::string text(count, ' ');
  std::ranges::generate(text, [&] { return static_cast<char>('a' + (chance() % 4)); });
  return text;
}

TEST_CASE("edits that are far apart get a hunk each") {
  CHECK(diff_of(letters_of("abcdefghij"), letters_of("bcdefghiJ")).lines ==
        std::vector<std::string>{"@@ -1,4 +1,3 @@", "-a", " b", " c", " d", "@@ -7,4 +6,4 @@", " g",
                                 " h", " i", "-j", "+J"});
  CHECK(diff_of({}, letters_of("a")).lines == std::vector<std::string>{"@@ -0,0 +1 @@", "+a"});
  CHECK(diff_of(letters_of("ab"), letters_of("ab")).lines.empty());
}

TEST_CASE("a diff turns the old lines into the new with the fewest edits") {
  std::mt19937 chance(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must be repeatable.
  for (int round = 0; round < 2000; ++round) {
    const std::string before = random_letters(chance, chance() % 40);
    std::string after = round % 2 == 0 ? before : random_letters(chance, chance() % 40);
    for (int edit = 0; edit < 3; ++edit) {
      const std::size_t at = chance() % (after.size() + 1);
      after.replace(at, chance() % 3, random_letters(chance, 1));
    }
    const LineDiff diff = diff_of(letters_of(before), letters_of(after));
    REQUIRE(patched(before, diff) == after);
    REQUIRE(diff.removed == before.size() - longest_common(before, after));
  }
}

TEST_CASE("the search gives up on texts that differ throughout, and the diff is still right") {
  std::mt19937 chance(2);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must be repeatable.
  const std::string before = random_letters(chance, 50'000);
  const std::string after = random_letters(chance, 50'000);
  const LineDiff diff = diff_of(letters_of(before), letters_of(after));
  CHECK(diff.steps < 2'100'000);
  CHECK((patched(before, diff) == after));
}

}  // namespace
}  // namespace mood::listing
