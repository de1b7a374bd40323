// Finds where a world makes telnet commands of characters.
//
// Every telnet command starts with the byte 255. Where strings are bytes, chr(255) is that byte. In
// a UTF-8 world it is the letter U+00FF, which a client is sent as two other bytes.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "parser/syntax/ast.h"

namespace mood::porting {

// What the import says of each such place.
constexpr std::string_view kTelnetAdvice =
    "in a UTF-8 world the character 255 is a letter, so send the command with notify_bytes()";

// The line, in the listing, of the first call of chr() that seems to make the byte 255. Either the
// number is among its arguments, or they are computed and the program mentions 255 or IAC, which is
// telnet's name for that byte.
std::optional<int> find_telnet_chr(const Tree& tree);

// The lines, from 1, on which UTF-8 text has the characters 255 and then 240 to 254, as a telnet
// command does once it has been converted from Latin-1 or the like.
std::vector<std::size_t> find_converted_commands(std::string_view text);

}  // namespace mood::porting
