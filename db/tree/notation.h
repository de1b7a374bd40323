// The file names and the words of the tree format, for its reader and its writer alike.
//
// A *tree* is a world as a directory of text files, for editing by hand and keeping in git;
// docs/formats.md describes it. It has one file for each object, and up to three more for the
// world's settings, its waifs and its tasks. A file is a series of *statements*, each a keyword and
// what follows it on the line. scanner.h reads their words and values, and literal.h writes them.
// In an object's file, `property` defines a property, and `set` is an *override*: it gives an
// inherited property a value, or its own *rights*, which are an owner and permissions.
//
// Reading (reader.h) takes two passes, because a file may refer to objects that come later.
// object_reader.h reads each object's file and leaves a *draft* of what cannot be done yet. Once
// all are read, linker.h *links* the drafts: it checks parents, locations and overrides, and
// finishes the world. Writing (writer.h) makes each object's text in object_writer.h, and
// directory.h replaces only the files that changed. tasks_file.h both reads and writes the tasks.
// tree_digest.h recognises a tree that has not been edited.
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

// Each of these three is in the order of the bits that it names, lowest first.
constexpr std::string_view kPropertyPermLetters = "rwc";
constexpr std::string_view kVerbPermLetters = "rwxd";
constexpr std::array<std::string_view, 16> kFlagNames{
    "player",    "programmer", "wizard",   "bit3",  "readable", "writable", "bit6",  "fertile",
    "anonymous", "invalid",    "recycled", "bit11", "bit12",    "bit13",    "bit14", "bit15"};

// In the order of ArgumentSpec.
constexpr std::array<std::string_view, 3> kArgumentNames{"none", "any", "this"};

// A string's escapes: the character after a backslash, and the byte that it stands for. Other
// control characters are written `\xNN`.
constexpr std::array<std::pair<char, char>, 5> kEscapes{
    {{'"', '"'}, {'\\', '\\'}, {'n', '\n'}, {'r', '\r'}, {'t', '\t'}}};

constexpr bool is_word_character(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         (byte >= '0' && byte <= '9') || byte == '_';
}

// Reading and writing report their progress once in this many items.
constexpr std::size_t kTreeProgressInterval = 100;

}  // namespace mood::tree
