#include "server/process/server_log.h"

#include <fcntl.h>
#include <spdlog/logger.h>
#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utf8proc.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <mutex>

#include "db/files/standard_stream.h"
#include "server/process/failure.h"

namespace mood {
namespace {

using Format = Settings::LogFormat;

constexpr mode_t kLogFileMode = 0640;

bool is_harmless(utf8proc_int32_t code_point) {
  const utf8proc_category_t category = utf8proc_category(code_point);
  return code_point == '\t' ||
         (category != UTF8PROC_CATEGORY_CC && category != UTF8PROC_CATEGORY_ZL &&
          category != UTF8PROC_CATEGORY_ZP);
}

// Escapes text for use between the quotes of a JSON string. The text must have been through
// escape_for_log(), so that it is UTF-8 whose only control character is tab.
std::string inside_json_string(std::string_view text) {
  std::string quoted;
  for (const char character : text) {
    if (character == '"' || character == '\\' || character == '\t') {
      quoted += '\\';
    }
    quoted += character == '\t' ? 't' : character;
  }
  return quoted;
}

// Whether the descriptor leads to systemd's journal. systemd puts the device and inode of the
// journal's stream in $JOURNAL_STREAM.
bool goes_to_journal(int descriptor) {
  const char* stream = std::getenv("JOURNAL_STREAM");
  struct stat status{};
  return stream != nullptr && fstat(descriptor, &status) == 0 &&
         std::to_string(status.st_dev) + ':' + std::to_string(status.st_ino) == stream;
}

std::unique_ptr<spdlog::formatter> formatter_for(Format format) {
  switch (format) {
    case Format::Journal:
      return std::make_unique<spdlog::pattern_formatter>("%v");
    case Format::Json:
      return std::make_unique<spdlog::pattern_formatter>(
          R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l","message":"%v"})",
          spdlog::pattern_time_type::utc);
    default:
      return std::make_unique<spdlog::pattern_formatter>("%b %d %H:%M:%S: %v");
  }
}

// How one severity is shown: its spdlog level, and the prefix of its lines in each text format.
struct Prefixes {
  spdlog::level::level_enum level;
  const char* classic;
  const char* journal;  // A syslog priority, as sd-daemon(3) describes.
};

Prefixes prefixes_of(Severity severity) {
  switch (severity) {
    case Severity::Error:
      return {spdlog::level::err, "*** ", "<3>"};
    case Severity::Warning:
      return {spdlog::level::warn, "### ", "<4>"};
    default:
      return {spdlog::level::info, "", "<6>"};
  }
}

Severity least_severity(Settings::LogLevel level) {
  switch (level) {
    case Settings::LogLevel::Error:
      return Severity::Error;
    case Settings::LogLevel::Warning:
      return Severity::Warning;
    default:
      return Severity::Info;
  }
}

int open_destination(const std::string& file) {
  const int stream = file.empty() ? STDERR_FILENO : STDOUT_FILENO;
  const int descriptor =
      file.empty() || file == kStandardStream
          ? fcntl(stream, F_DUPFD_CLOEXEC, 0)
          : open(file.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, kLogFileMode);
  if (descriptor < 0) {
    throw Failure("cannot open the log " + file, errno);
  }
  return descriptor;
}

}  // namespace

std::string escape_for_log(std::string_view text) {
  std::string escaped;
  escaped.reserve(text.size());
  while (!text.empty()) {
    utf8proc_int32_t code_point = 0;
    const utf8proc_ssize_t size =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                         static_cast<utf8proc_ssize_t>(text.size()), &code_point);
    if (size > 0 && is_harmless(code_point)) {
      escaped += text.substr(0, static_cast<std::size_t>(size));
      text.remove_prefix(static_cast<std::size_t>(size));
    } else {
      escaped += fmt::format("\\x{:02X}", static_cast<unsigned char>(text.front()));
      text.remove_prefix(1);
    }
  }
  return escaped;
}

struct ServerLog::Output {
  using Sink = spdlog::sinks::stdout_sink_base<spdlog::details::console_nullmutex>;

  explicit Output(int descriptor)
      : file(fdopen(descriptor, "a")), logger("mood", std::make_shared<Sink>(file)) {}
  ~Output() { std::fclose(file); }

  void configure(const Settings::Logging& settings) {
    has_own_file = !settings.file.empty() && settings.file != kStandardStream;
    format = settings.format;
    if (format == Format::Auto) {
      format = goes_to_journal(fileno(file)) ? Format::Journal : Format::Classic;
    }
    logger.set_formatter(formatter_for(format));
    logger.set_level(prefixes_of(least_severity(settings.level)).level);
  }

  std::mutex mutex;
  std::FILE* file;
  spdlog::logger logger;
  Format format = Format::Classic;
  bool has_own_file = false;
};

ServerLog::ServerLog(const Settings::Logging& settings)
    : output_(std::make_unique<Output>(open_destination(settings.file))) {
  output_->configure(settings);
}

ServerLog::~ServerLog() = default;

void ServerLog::write(Severity severity, std::string_view message) {
  const Prefixes prefixes = prefixes_of(severity);
  std::string line = escape_for_log(message);
  const std::lock_guard lock(output_->mutex);
  if (output_->format == Format::Json) {
    line = inside_json_string(line);
  } else {
    line.insert(0, output_->format == Format::Journal ? prefixes.journal : prefixes.classic);
  }
  output_->logger.log(prefixes.level, spdlog::string_view_t(line));
}

void ServerLog::reopen(const Settings::Logging& settings) {
  const int opened = open_destination(settings.file);
  const std::lock_guard lock(output_->mutex);
  dup3(opened, descriptor(), O_CLOEXEC);
  close(opened);
  output_->configure(settings);
}

void ServerLog::copy_last_words(std::string_view message) {
  if (output_->has_own_file) {
    error(message);
  }
}

int ServerLog::descriptor() const {
  return fileno(output_->file);
}

}  // namespace mood
