#include "server/transcripts/script.h"

#include <arpa/inet.h>
#include <netinet/in.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <iterator>
#include <set>
#include <sstream>
#include <utility>

#include "db/files/input_file.h"
#include "server/process/failure.h"

namespace mood::transcripts {
namespace {

constexpr std::string_view kBlanks = " \t";
constexpr std::string_view kDefaultAddress = "127.0.0.1";
constexpr double kMostSeconds = 1e10;
constexpr std::array<std::pair<std::string_view, double>, 5> kUnits{
    {{"", 1}, {"s", 1}, {"m", 60}, {"h", 3600}, {"d", 86'400}}};

std::string_view trim_start(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(kBlanks), text.size()));
}

Microseconds read_span(const std::string& word) {
  double amount = -1;
  const char* end = word.data() + word.size();
  const std::string_view suffix(std::from_chars(word.data(), end, amount).ptr, end);
  for (const auto& [unit, seconds] : kUnits) {
    if (unit == suffix && amount >= 0 && amount * seconds <= kMostSeconds) {
      return std::llround(amount * seconds * kMicrosecondsPerSecond);
    }
  }
  throw Failure("expected a time such as 90, 0.5, 10m, 24h or 7d, found " + quote_excerpt(word));
}

std::string checked_address(const std::string& word) {
  in6_addr bytes{};
  if (inet_pton(AF_INET, word.c_str(), &bytes) != 1 &&
      inet_pton(AF_INET6, word.c_str(), &bytes) != 1) {
    throw Failure("expected an address in numbers, found " + quote_excerpt(word));
  }
  return word;
}

// Turns lines into steps. It reports a mistake by throwing Failure, to which read_script() adds the
// file and the line number.
class ScriptReader {
 public:
  explicit ScriptReader(std::vector<Step>& steps) : steps_(steps) {}

  void read(const std::string& line, std::size_t index) {
    const std::string_view text = trim_start(line);
    const std::size_t mark = text.find_first_of(">:!");
    const std::string name(text.substr(0, mark));
    if (mark == std::string_view::npos || !is_name(name)) {
      add(read_directive(text), index);
      return;
    }
    if (!connections_.contains(name)) {
      throw Failure("no line above says `connect " + name + "'");
    }
    std::string_view rest = text.substr(mark + 1);
    rest.remove_prefix(rest.starts_with(' ') ? 1 : 0);
    if (text[mark] == '>') {
      add(read_typed(name, rest), index);
    } else {
      expect({name, text[mark] == '!', Pattern(trim_end(rest)), line}, index);
    }
  }

 private:
  void add(Step step, std::size_t index) {
    step.begin = index;
    step.end = index + 1;
    elapsed_ += step.span;
    if (static_cast<double>(elapsed_) > kMostSeconds * kMicrosecondsPerSecond) {
      throw Failure("a transcript may cover only 300 years");
    }
    steps_.push_back(std::move(step));
  }

  void expect(Expectation expectation, std::size_t index) {
    if (steps_.empty()) {
      throw Failure("output cannot come before the first step");
    }
    Bindings none;
    const auto is_it = [&](std::string_view event) {
      return expectation.pattern.match(event, none);
    };
    if (expectation.is_event &&
        std::ranges::none_of(std::array{kClosedEvent, kEchoOffEvent, kEchoOnEvent}, is_it)) {
      throw Failure("after `!' comes `closed', `echo off' or `echo on'");
    }
    std::ranges::move(expectation.pattern.names(), std::inserter(names_, names_.end()));
    steps_.back().expected.push_back(std::move(expectation));
    steps_.back().end = index + 1;
  }

  Step read_typed(const std::string& name, std::string_view text) const {
    Step step{.kind = name == kEvalName ? Step::Kind::Eval : Step::Kind::Type,
              .connection = name,
              .typed = Pattern(text)};
    if (step.typed.has_wildcard()) {
      throw Failure("${*} and ${...} match output, and cannot be typed");
    }
    for (const std::string& used : step.typed.names()) {
      if (!names_.contains(used)) {
        throw Failure("no output above gives ${" + used + "} a value");
      }
    }
    return step;
  }

  Step read_directive(std::string_view text) {
    std::istringstream stream{std::string(text)};
    const std::vector<std::string> words{std::istream_iterator<std::string>(stream), {}};
    const auto is = [&](std::string_view word, std::size_t count) {
      return words.size() == count && words[0] == word;
    };
    if (is("connect", 2) || (is("connect", 4) && words[2] == "from")) {
      if (!is_name(words[1]) || words[1] == kEvalName) {
        throw Failure(quote_excerpt(words[1]) + " cannot name a connection");
      }
      connections_.insert(words[1]);
      return {.kind = Step::Kind::Connect,
              .connection = words[1],
              .address =
                  words.size() == 2 ? std::string(kDefaultAddress) : checked_address(words.back())};
    }
    if (is("disconnect", 2)) {
      return {.kind = Step::Kind::Disconnect, .connection = words[1]};
    }
    if (is("advance", 2)) {
      return {.kind = Step::Kind::Advance, .span = read_span(words[1])};
    }
    if (is("restart", 1) || is("restart", 2)) {
      return {.kind = Step::Kind::Restart, .span = words.size() == 1 ? 0 : read_span(words[1])};
    }
    throw Failure(
        "expected `NAME> typed', `NAME: output', `connect NAME', `disconnect NAME', "
        "`advance TIME' or `restart', found " +
        quote_excerpt(text));
  }

  std::vector<Step>& steps_;
  std::set<std::string> connections_{std::string(kEvalName)};
  std::set<std::string> names_;  // Each `${name}` that an expectation has used so far.
  Microseconds elapsed_ = 0;
};

}  // namespace

bool is_comment(std::string_view line) {
  return trim_start(line).starts_with('#');
}

std::string_view trim_end(std::string_view text) {
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

Script read_script(const std::string& path) {
  Script script{.path = path};
  std::istringstream text(read_input_file(path));
  ScriptReader reader(script.steps);
  for (std::string line; std::getline(text, line); script.lines.push_back(line)) {
    try {
      if (!trim_end(line).empty() && !is_comment(line)) {
        reader.read(line, script.lines.size());
      }
    } catch (const Failure& failure) {
      throw FileError(path, script.lines.size() + 1, failure.what());
    }
  }
  if (script.steps.empty()) {
    throw FileError(path, "it has no steps, so it would test nothing");
  }
  return script;
}

}  // namespace mood::transcripts
