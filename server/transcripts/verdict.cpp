#include "server/transcripts/verdict.h"

#include <algorithm>
#include <span>

#include "db/files/file_error.h"
#include "server/process/failure.h"
#include "server/process/server_log.h"
#include "server/transcripts/playback.h"

namespace mood::transcripts {
namespace {

constexpr std::size_t kContextLines = 3;

bool differs(std::span<const DiffLine> lines) {
  return std::ranges::any_of(
      lines, [](const DiffLine& line) { return line.kind != DiffLine::Kind::Same; });
}

char mark_of(DiffLine::Kind kind) {
  if (kind == DiffLine::Kind::Same) {
    return ' ';
  }
  return kind == DiffLine::Kind::Missing ? '-' : '+';
}

std::string with_context(std::span<const DiffLine> lines) {
  std::string text;
  bool is_skipping = false;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    const std::size_t first = index - std::min(index, kContextLines);
    const std::size_t end = std::min(index + kContextLines + 1, lines.size());
    const bool is_shown = differs(lines.subspan(first, end - first));
    if (is_shown) {
      text += mark_of(lines[index].kind) + escape_for_log(lines[index].source) + '\n';
    } else if (!is_skipping) {
      text += "   [...]\n";
    }
    is_skipping = !is_shown;
  }
  return text;
}

}  // namespace

Verdict::Verdict(const Script& script, Playback& playback) : script_(script) {
  for (const Step& step : script.steps) {
    try {
      results_.push_back(playback.take(step));
    } catch (const Failure& failure) {
      obstacle_ = FileError(script.path, step.begin + 1, failure.what()).what();
      return;
    }
  }
}

bool Verdict::passed() const {
  return is_complete() && std::ranges::none_of(results_, differs);
}

std::string Verdict::diff() const {
  std::string text;
  for (std::size_t index = 0; index < results_.size(); ++index) {
    if (differs(results_[index])) {
      const std::size_t line = script_.steps[index].begin;
      text += escape_for_log(locate(script_.path, line + 1) + ": " + script_.lines[line]) + '\n';
      text += with_context(results_[index]);
    }
  }
  return is_complete() ? text : text + escape_for_log(obstacle_) + '\n';
}

std::string Verdict::recording() const {
  std::string text;
  std::size_t next = 0;
  const auto copy_until = [&](std::size_t end, bool only_comments) {
    for (; next < end; ++next) {
      if (!only_comments || is_comment(script_.lines[next])) {
        text += script_.lines[next] + '\n';
      }
    }
  };
  for (std::size_t index = 0; index < results_.size(); ++index) {
    if (!differs(results_[index])) {
      continue;
    }
    copy_until(script_.steps[index].begin + 1, false);
    copy_until(script_.steps[index].end, true);
    for (const DiffLine& line : results_[index]) {
      if (line.kind != DiffLine::Kind::Missing) {
        text += line.source + '\n';
      }
    }
  }
  copy_until(script_.lines.size(), false);
  return text;
}

}  // namespace mood::transcripts
