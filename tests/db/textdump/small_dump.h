// A dump of three objects for tests to alter, and ways to load and save it.
#pragma once

#include <algorithm>
#include <string>

#include "db/textdump/reader.h"
#include "db/textdump/writer.h"
#include "db/world/properties.h"
#include "tests/support/scratch.h"

namespace mood::test {

// Dumps are written here with `|` for a newline.
inline std::string as_lines(std::string text) {
  std::ranges::replace(text, '|', '\n');
  return text;
}

inline std::string task_section(int format) {
  const std::string identity = std::string("0|-111|") + (format >= 11 ? "1|2|" : "") +
                               (format >= 13 ? "1|0|" : "") + (format >= 16 ? "1|" : "") +
                               "2 -7 -8 2 -9 2 0 -10 1|No|More|Parse|Infos|go|go*|";
  return "0 clocks|1 queued tasks|0 4 1000 77|" + identity + "1 variables|x|0|5|return x;|.|" +
         "1 suspended tasks|2000 78 2|woken|" + (format >= 6 ? "10|0|" : "") + "0 -1 0 50|" +
         (format >= 3 ? "language version 3|" : "") +
         "suspend();|.|0 variables|0 rt_stack slots in use|" + identity + "6|3 0 1|" +
         (format >= 10 ? "0 interrupted tasks|" : "") + "1 active connections with listeners|2 0|";
}

// #0 defines a verb and a property, #1 is recycled, and #2, a player, is in #0 and a child of it.
inline std::string small_dump(int format = textdump::kCurrentFormat,
                              const std::string& value = "0|42|") {
  const std::string moved = format >= 15 ? "10|0|" : "";
  const std::string objects =
      "#0|System|" +
      (format < 5 ? "|16|2|-1|2|-1|-1|2|-1|" : "16|2|1|-1|" + moved + "4|1|1|2|1|-1|4|1|1|2|") +
      "1|go*|2|173|-1|1|answer|1|" + value + "2|5|# 1 recycled|#2|Ada|" +
      (format < 5 ? "|7|2|0|-1|-1|0|-1|-1|" : "7|2|1|0|" + moved + "4|0|1|0|4|0|") + "0|0|1|5|2|5|";
  const std::string program = "#0:0|return 1;|.|";
  const std::string header =
      "** LambdaMOO Database, Format Version " + std::to_string(format) + " **|";
  if (format < 13) {
    return header + "3|1|0|1|2|" + objects + program + task_section(format);
  }
  return header + "1|2|0 values pending finalization|" + task_section(format) + "3|" + objects +
         "0|1|" + program;
}

inline textdump::Dump load(const std::string& text, Log& log,
                           const textdump::ReadOptions& options = {}) {
  return textdump::read_dump(as_lines(text), "w.db", options, log);
}

inline textdump::Dump load(const std::string& text) {
  TextLog log;
  return load(text, log);
}

inline std::string refusal(const std::string& text) {
  return refusal_of([&] { load(text); });
}

inline std::string save(const textdump::Dump& dump, Log& log) {
  std::string text;
  textdump::write_dump(
      {*dump.world, dump.tasks, dump.connections}, [&](std::string_view bytes) { text += bytes; },
      {}, log);
  std::ranges::replace(text, '\n', '|');
  return text;
}

inline std::string reloaded(const std::string& text) {
  TextLog log;
  return save(load(text), log);
}

inline const Value& answer(const textdump::Dump& dump) {
  return *property_value(*dump.world, ObjId{2}, "answer");
}

}  // namespace mood::test
