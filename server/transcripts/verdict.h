// How a whole transcript went: as a diff to read, or as the transcript that would have passed.
#pragma once

#include <string>
#include <vector>

#include "server/transcripts/comparison.h"

namespace mood::transcripts {

class Playback;

class Verdict {
 public:
  // Plays the script's steps in order, and stops at any that cannot be taken. The script must
  // outlive the verdict.
  Verdict(const Script& script, Playback& playback);

  // Whether every step could be taken, whatever its output was.
  bool is_complete() const { return obstacle_.empty(); }
  bool passed() const;

  // Each step that differs, with its file and line, and then why any step could not be taken.
  std::string diff() const;
  // The transcript, rewritten to expect what happened, for --record. Comments stay, and so do the
  // lines that matched, with their placeholders.
  std::string recording() const;

 private:
  const Script& script_;
  std::vector<std::vector<DiffLine>> results_;  // One for each step taken.
  std::string obstacle_;  // Why a step could not be taken, or empty if all were.
};

}  // namespace mood::transcripts
