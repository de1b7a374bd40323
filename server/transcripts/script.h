// A transcript as its file has it: steps, each with what should follow. See docs/testing.md.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "server/transcripts/pattern.h"
#include "vm/platform/clock.h"

namespace mood::transcripts {

// The name that code is typed under, to run as a wizard with no connection.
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

  // Its lines in Script::lines: itself, up to just past its last expectation.
  std::size_t begin = 0;
  std::size_t end = 0;
};

struct Script {
  std::string path;
  std::vector<std::string> lines;
  std::vector<Step> steps;
};

// Throws FileError.
Script read_script(const std::string& path);

bool is_comment(std::string_view line);
// Editors strip the ends of lines, so comparisons do too.
std::string_view trim_end(std::string_view text);

}  // namespace mood::transcripts
