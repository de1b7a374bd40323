// The file names and the words of the tree format, for its reader and its writer alike.
#pragma once

#include <array>
#include <string_view>
#include <utility>

#include "db/objects/object.h"

namespace mood::tree {

constexpr Int kFormat = 1;
constexpr std::string_view kFormatKeyword = "tree_format";

constexpr std::string_view kWorldFile = "world.moo";
constexpr std::string_view kWaifsFile = "waifs.moo";
constexpr std::string_view kTasksFile = "tasks.moo";
constexpr std::string_view kObjectsFolder = "objects/";
constexpr std::string_view kExtension = ".moo";

constexpr std::string_view kIndent = "  ";

// In the order of their bits.
constexpr std::string_view kPropertyPermLetters = "rwc";
constexpr std::string_view kVerbPermLetters = "rwxd";
constexpr std::array<std::string_view, 16> kFlagNames{
    "player",    "programmer", "wizard",   "bit3",  "readable", "writable", "bit6",  "fertile",
    "anonymous", "invalid",    "recycled", "bit11", "bit12",    "bit13",    "bit14", "bit15"};

// In the order of ArgumentSpec.
constexpr std::array<std::string_view, 3> kArgumentNames{"none", "any", "this"};

// The letter after a backslash, and the byte that it stands for. `\xNN` gives other controls.
constexpr std::array<std::pair<char, char>, 5> kEscapes{
    {{'"', '"'}, {'\\', '\\'}, {'n', '\n'}, {'r', '\r'}, {'t', '\t'}}};

constexpr bool is_word_character(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         (byte >= '0' && byte <= '9') || byte == '_';
}

// Reading and writing report their progress once in this many items.
constexpr std::size_t kTreeProgressInterval = 100;

}  // namespace mood::tree
