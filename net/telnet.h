// The bytes of the telnet protocol, from RFCs 854, 856, 857, 1073, 1091 and 2066.
#pragma once

#include <string>

namespace mood::net::telnet {

constexpr char kEndSubnegotiation = '\xF0';
constexpr char kAreYouThere = '\xF6';
constexpr char kEraseCharacter = '\xF7';
constexpr char kEraseLine = '\xF8';
constexpr char kSubnegotiation = '\xFA';
constexpr char kWill = '\xFB';
constexpr char kWont = '\xFC';
constexpr char kDo = '\xFD';
constexpr char kDont = '\xFE';
constexpr char kCommand = '\xFF';  // IAC, "interpret as command", which begins every command.

// The options that can be negotiated.
constexpr char kBinary = 0;
constexpr char kEcho = 1;
constexpr char kTerminalType = 24;
constexpr char kWindowSize = 31;
constexpr char kCharset = 42;

// A three-byte command, such as IAC WILL ECHO.
inline std::string negotiation(char verb, char option) {
  return {kCommand, verb, option};
}

}  // namespace mood::net::telnet
