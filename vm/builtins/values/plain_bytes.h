// The bytes that a programmer who is not a wizard may turn from numbers into text.
//
// The others could control another player's terminal: those below a space, which include the line
// breaks, and 255, which is telnet's IAC and starts a command. A builtin that decodes escapes must
// keep to the same rule as chr(). docs/unicode.md lists how each does, and the two exceptions.
#pragma once

namespace mood {

constexpr unsigned char kFirstPlainByte = ' ';
constexpr unsigned char kLastPlainByte = 0xFE;

}  // namespace mood
