#include "db/store/wal/log_fault.h"

#include <algorithm>
#include <chrono>
#include <map>
#include <set>
#include <system_error>
#include <thread>

#include "db/store/wal/locks.h"
#include "db/store/wal/stamp.h"

namespace mood {

namespace {

constexpr std::uint64_t kBytesPerKilobyte = 1000;
constexpr int kMostInquiries = 5;
constexpr std::chrono::milliseconds kPauseBetweenInquiries{50};

// The frames of the log's present round, up to the end of its last commit.
struct LogSurvey {
  std::uint64_t frames = 0;
  std::uint64_t commits = 0;
  // The part that SQLite would apply: the commits that end before the first bad frame.
  std::uint64_t sound_frames = 0;
  std::uint64_t sound_commits = 0;
  std::optional<std::uint64_t> first_bad_frame;
  // What the sound part says of stamps.
  std::set<Stamp> stamps;
  std::set<std::uint64_t> stamp_pages;
};

// One damaged salt does not hide a frame, since a frame of an earlier round differs in both.
bool is_of_round(const LogFrame& frame, const Salts& salts) {
  return frame.salts[0] == salts[0] || frame.salts[1] == salts[1];
}

// Without a header, the round is that of the first intact frame.
std::optional<Salts> salts_of_round(const LogReader& log) {
  std::optional<Salts> salts = log.salts();
  if (!salts) {
    log.for_each([&](const LogFrame& frame) {
      if (!salts && frame.is_intact) {
        salts = frame.salts;
      }
    });
  }
  return salts;
}

LogSurvey survey_log(const LogReader& log, const Salts& salts) {
  LogSurvey survey;
  std::uint64_t seen = 0;
  std::optional<StampChange> stamp;  // Of the commit that is being read.
  std::uint64_t stamp_page = 0;
  log.for_each([&](const LogFrame& frame) {
    if (!survey.first_bad_frame && (!frame.is_intact || frame.salts != log.salts())) {
      survey.first_bad_frame = seen;
    }
    ++seen;
    if (const std::optional<StampChange> found = stamp_in_page(frame.bytes)) {
      stamp = found;
      stamp_page = frame.page;
    }
    if (!frame.ends_commit || !is_of_round(frame, salts)) {
      return;
    }
    survey.frames = seen;
    ++survey.commits;
    if (!survey.first_bad_frame) {
      survey.sound_frames = seen;
      ++survey.sound_commits;
      if (stamp) {
        survey.stamps.insert({stamp->before, stamp->after});
        survey.stamp_pages.insert(stamp_page);
      }
    }
  });
  return survey;
}

// Whether the file has the last version of each page in the log's first `frames`, as it does after
// a complete WAL checkpoint. A page whose last version is damaged cannot be compared.
bool file_holds_log(const RawFile& file, const LogReader& log, std::uint64_t frames) {
  std::map<std::uint64_t, std::optional<bool>> agrees;
  std::uint64_t seen = 0;
  log.for_each([&](const LogFrame& frame) {
    if (seen++ >= frames) {
      return;
    }
    std::optional<bool>& verdict = agrees[frame.page];
    verdict.reset();
    if (frame.is_intact) {
      verdict = file.read((frame.page - 1) * frame.bytes.size(), frame.bytes.size()) == frame.bytes;
    }
  });
  const auto has = [&](bool verdict) {
    return std::ranges::any_of(agrees, [&](const auto& page) { return page.second == verdict; });
  };
  return has(true) && !has(false);
}

// All that is known of one world's three files.
class LogInquiry {
 public:
  LogInquiry(const std::filesystem::path& path, const RawFile& file, FileHeader header)
      : name_(path.string()),
        file_(file),
        header_(header),
        index_(read_log_index(RawFile(name_ + "-shm"))),
        log_file_(name_ + "-wal"),
        log_(log_file_, header.page_bytes) {
    const std::optional<Salts> salts = salts_of_round(log_);
    if (salts) {
      survey_ = survey_log(log_, *salts);
    }
    if (index_ && salts && index_->salts != *salts) {
      index_.reset();  // A loss of power left the index of an earlier round.
    }
  }

  std::optional<LogFault> fault() const {
    if (is_foreign()) {
      return LogFault{LogFault::Kind::Foreign, 0,
                      name_ + "-wal is not the log of the file that is now " + name_ +
                          ", as when a backup is copied over a world that crashed; its " +
                          commits_in_words(survey_.commits) + " cannot be applied to this file"};
    }
    if (!has_unreadable_commits()) {
      return std::nullopt;
    }
    if (!is_checkpointed()) {
      return LogFault{LogFault::Kind::Loss, sound_bytes(), what_is_wrong() + ": " + what_is_lost()};
    }
    if (!log_file_.is_open() || log_file_.size() == 0) {
      return std::nullopt;
    }
    return LogFault{LogFault::Kind::Spent, 0,
                    what_is_wrong() + ", but no commit is missing: " + name_ + " has them all"};
  }

 private:
  static std::string commits_in_words(std::uint64_t count) {
    return std::to_string(count) + (count == 1 ? " commit" : " commits");
  }

  bool is_foreign() const {
    if (!header_.uses_log) {
      return survey_.commits > 0;
    }
    return !survey_.stamps.empty() &&
           !survey_.stamps.contains(stamp_in_file(file_, header_, survey_.stamp_pages));
  }

  std::uint64_t committed_frames() const {
    return std::max(survey_.frames, index_ ? index_->committed_frames : 0);
  }

  bool has_unreadable_commits() const {
    const std::uint64_t unreadable = survey_.commits - survey_.sound_commits;
    if (!header_.uses_log || !index_) {
      return unreadable > 0;
    }
    // A kill or a failed write can leave one unfinished commit, which the index does not count.
    return index_->committed_frames > survey_.sound_frames || unreadable > 1;
  }

  bool is_checkpointed() const {
    if (index_ && index_->committed_frames >= survey_.frames) {
      return index_->checkpointed_frames >= index_->committed_frames;
    }
    return file_holds_log(file_, log_, survey_.frames);
  }

  std::uint64_t sound_bytes() const {
    return survey_.sound_frames == 0 ? 0 : log_.offset_of(survey_.sound_frames);
  }

  std::string what_is_wrong() const {
    if (!log_file_.is_open()) {
      return name_ + "-wal is gone, though the world was not stopped cleanly";
    }
    if (!survey_.first_bad_frame) {
      return name_ + "-wal is cut short at byte " + std::to_string(log_file_.size());
    }
    const std::uint64_t offset = log_.salts() ? log_.offset_of(*survey_.first_bad_frame) : 0;
    return name_ + "-wal is damaged after byte " + std::to_string(offset);
  }

  std::string what_is_lost() const {
    const std::uint64_t lost = survey_.commits - survey_.sound_commits;
    const std::uint64_t lost_frames = committed_frames() - survey_.sound_frames;
    std::string text;
    if (committed_frames() > survey_.frames) {
      // The log's end is lost, and with it the marks by which commits are counted.
      text = "the world is missing at least " + commits_in_words(lost + 1);
      if (survey_.sound_commits > 0) {
        const std::uint64_t usual = lost_frames * survey_.sound_commits / survey_.sound_frames;
        text += " and probably about " + std::to_string(std::max(usual, lost + 1));
      }
    } else {
      text = "the world is missing the last " + std::to_string(lost) + " of the log's " +
             commits_in_words(survey_.commits);
    }
    text += ", with " + std::to_string(lost_frames * header_.page_bytes / kBytesPerKilobyte) +
            " kB of changed pages";
    if (lost == 1 && (!index_ || index_->committed_frames <= survey_.sound_frames)) {
      text += "; if the power failed as that was being written, it was never confirmed";
    }
    if (index_ && index_->checkpointed_frames > survey_.sound_frames) {
      text += "; part of that had reached the file, so the world may be inconsistent";
    }
    return text;
  }

  std::string name_;
  const RawFile& file_;
  FileHeader header_;
  // The index is read before the log, so that it cannot be ahead even if something is writing.
  std::optional<LogIndex> index_;
  RawFile log_file_;
  LogReader log_;
  LogSurvey survey_;
};

}  // namespace

std::optional<LogFault> find_log_fault(const std::filesystem::path& path) {
  const RawFile file(path);
  const std::optional<FileHeader> header = read_file_header(file);
  // A log that this user may not read is not a missing one. SQLite will say what is wrong.
  const std::string log = path.string() + "-wal";
  std::error_code ignored;
  if (!header || (!RawFile(log).is_open() && std::filesystem::exists(log, ignored))) {
    return std::nullopt;
  }
  std::optional<LogFault> fault = LogInquiry(path, file, *header).fault();
  // Another process, such as Litestream, may have started the log over while it was being read.
  // That looks like a fault, but only once.
  for (int count = 1; fault && count < kMostInquiries && is_open_elsewhere(file); ++count) {
    std::this_thread::sleep_for(kPauseBetweenInquiries);
    fault = LogInquiry(path, file, read_file_header(file).value_or(*header)).fault();
  }
  return fault;
}

}  // namespace mood
