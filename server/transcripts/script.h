// Reads a transcript's file into steps, each with the output that should follow it.
//
// This folder is what `mood test` runs; docs/testing.md gives the file format. A *transcript* is a
// test written as a session with a world, and a *script* is a transcript once it has been read. A
// *step* is one action, such as connecting, typing a line or letting time pass. The lines under a
// step are its *expectations*: each is a line that a connection should be sent, or an *event*, such
// as being closed. Typed and expected lines are *patterns* (pattern.h), which may hold `${...}`
// placeholders. A *gap* is a pattern that matches any number of lines.
//
// A Playback (playback.h) takes the steps on a throwaway copy of the world (scratch_world.h). The
// world runs in a VirtualServer (virtual_server.h), which has no sockets and a clock that moves
// only when told to, and a Terminal (terminal.h) plays the client of each connection. After each
// step, comparison.h lines up what each terminal *heard* with what was expected. A Verdict
// (verdict.h) collects the differences over the whole script.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "server/transcripts/pattern.h"
#include "vm/platform/clock.h"

namespace mood::transcripts {

// The name in `eval> code`. It stands where a connection's name would, but the code runs as a
// wizard with no connection.
constexpr std::string_view kEvalName = "eval";

// What can happen to a connection, besides a line arriving.
constexpr std::string_view kClosedEvent = "closed";
constexpr std::string_view kEchoOffEvent = "echo off";
constexpr std::string_view kEchoOnEvent = "echo on";

struct Expectation {
  std::string connection;
  bool is_event = false;
  Pattern pattern;
  std::string source;  // The file's whole line.
};

struct Step {
  enum class Kind : std::uint8_t { Connect, Disconnect, Type, Eval, Advance, Restart };

  Kind kind = Kind::Type;
  std::string connection;
  std::string address;    // Where a Connect seems to come from.
  Pattern typed;          // For Type and Eval.
  Microseconds span = 0;  // For Advance, and how long a Restart is down.
  std::vector<Expectation> expected;

  // The step's range in Script::lines, from its own line to just past its last expectation.
  std::size_t begin = 0;
  std::size_t end = 0;
};

struct Script {
  std::string path;
  std::vector<std::string> lines;
  std::vector<Step> steps;
};

// Throws FileError if the file cannot be read or has a mistake.
Script read_script(const std::string& path);

bool is_comment(std::string_view line);
// Removes trailing spaces and tabs. Editors strip them from a transcript's lines, so they are
// ignored in comparisons.
std::string_view trim_end(std::string_view text);

}  // namespace mood::transcripts
