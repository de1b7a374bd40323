#include "server/classic/classic_options.h"

#include <arpa/inet.h>
#include <getopt.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <span>

#include "config/option.h"
#include "db/files/standard_stream.h"
#include "server/hosting/typed_dialect.h"
#include "server/process/failure.h"

namespace mood {
namespace {

constexpr std::string_view kHelp = R"(Usage: mood [FLAGS] IN.db OUT.db [PORT]

Stands in for the `moo` of ToastStunt, Stunt or LambdaMOO. It imports IN.db into OUT.db.sqlite, runs
on that, and writes OUT.db at each checkpoint and at shutdown. After a crash it carries on from
OUT.db.sqlite. OUT.db has the format of the world's dialect while the world fits that format, and
otherwise ToastStunt's. Flags may also follow the two files.

  -v, --version            Print the version.
  -h                       Print this help. `mood --help` lists the subcommands.
  -e, --emergency          Take a wizard's commands from standard input before starting.
  -l, --log FILE           Append the log to FILE, not to standard error.
  -m, --clear-move         Clear every .last_move, and record no more moves.
  -w, --waif-type N        Read values of type N in IN.db as waifs.
  -f, --start-script FILE  Pass the file's lines to #0:do_start_script.
  -c, --start-line LINE    Pass one line to #0:do_start_script.
  -i, --file-dir DIR       The folder for file I/O (files).
  -x, --exec-dir DIR       The folder for exec() (executables).
  -o, --outbound           Allow outbound connections (the default).
  -O, --no-outbound        Forbid them.
  -4, --ipv4 ADDRESS       Listen on this IPv4 address alone, not on all.
  -6, --ipv6 ADDRESS       Listen on this IPv6 address alone, not on all.
      --no-ipv6            Do not listen on IPv6.
  -p, --port PORT          Listen here; may be repeated (7777).
  -t, --tls-port PORT      Listen for TLS here; may be repeated.
  -r, --tls-cert FILE      The certificate chain (/etc/letsencrypt/live/fullchain.pem).
  -k, --tls-key FILE       The private key (/etc/letsencrypt/live/privkey.pem).
      --dialect NAME       Behave as lambdamoo, stunt or toaststunt, whatever IN.db implies.
      --fresh              Start from IN.db even after a crash; the store is moved aside.
      --hold-tasks         Start with every stored task held, until `mood release`.
      --durability LEVEL   full (the default) or process.
      --history-days DAYS  Keep this much of the world's past in OUT.db.sqlite (30); 0 keeps none.
      --history-max MIB    The most that the past may take there (1024); 0 keeps none.

LambdaMOO's and Stunt's flags. Those servers have no IPv6, so each turns it off, unless -6 is given.
  -a ADDRESS               Listen on this IPv4 address alone, also in listen().
  +O                       Allow outbound connections. It must follow the two files.

Examples:
  mood toastcore.db toastcore.db.new 7777
  mood -c '$upgrade();' -l moo.log --no-ipv6 -4 127.0.0.1 in.db out.db
  mood -l moo.log lambdacore.db lambdacore.db.new +O -a 127.0.0.1 -p 7777
)";

// Codes for flags with no letter.
enum : std::uint8_t {
  kNoIpv6 = 128,
  kFresh,
  kHoldTasks,
  kDurability,
  kDialect,
  kHistoryDays,
  kHistoryMax
};

// The hyphen makes getopt give each word that is no flag in its place, with the code kWord. The
// colon makes it report a missing value instead of printing.
constexpr const char* kLetters = "-:vhel:mw:f:c:i:x:oO4:6:p:t:r:k:a:";
constexpr int kWord = 1;
constexpr std::size_t kFileWords = 2;  // IN.db and OUT.db.
constexpr std::array kFlags{
    option{"version", no_argument, nullptr, 'v'},
    option{"help", no_argument, nullptr, 'h'},
    option{"emergency", no_argument, nullptr, 'e'},
    option{"log", required_argument, nullptr, 'l'},
    option{"clear-move", no_argument, nullptr, 'm'},
    option{"waif-type", required_argument, nullptr, 'w'},
    option{"start-script", required_argument, nullptr, 'f'},
    option{"start-line", required_argument, nullptr, 'c'},
    option{"file-dir", required_argument, nullptr, 'i'},
    option{"exec-dir", required_argument, nullptr, 'x'},
    option{"outbound", no_argument, nullptr, 'o'},
    option{"no-outbound", no_argument, nullptr, 'O'},
    option{"ipv4", required_argument, nullptr, '4'},
    option{"ipv6", required_argument, nullptr, '6'},
    option{"no-ipv6", no_argument, nullptr, kNoIpv6},
    option{"port", required_argument, nullptr, 'p'},
    option{"tls-port", required_argument, nullptr, 't'},
    option{"tls-cert", required_argument, nullptr, 'r'},
    option{"tls-key", required_argument, nullptr, 'k'},
    option{"fresh", no_argument, nullptr, kFresh},
    option{"hold-tasks", no_argument, nullptr, kHoldTasks},
    option{"durability", required_argument, nullptr, kDurability},
    option{"dialect", required_argument, nullptr, kDialect},
    option{"history-days", required_argument, nullptr, kHistoryDays},
    option{"history-max", required_argument, nullptr, kHistoryMax},
    option{},
};

// Builds the options from one flag after another, starting from ToastStunt's defaults.
class Reader {
 public:
  Reader() {
    Settings& settings = options_.settings;
    settings.listen.bind = {"0.0.0.0", "::"};
    settings.listen.ports.clear();
    settings.listen.keep_alive = false;
    settings.limits.connections_per_address = 0;
    settings.policy.exec = true;
    settings.policy.outbound = true;
    settings.tls = {"/etc/letsencrypt/live/fullchain.pem", "/etc/letsencrypt/live/privkey.pem"};
    settings.log.format = Settings::LogFormat::Classic;
  }

  void take_flag(int code, const std::string& value) {
    Settings& settings = options_.settings;
    switch (code) {
      case kWord:
        take_word(value);
        break;
      case 'v':
        options_.action = ClassicOptions::Action::ShowVersion;
        break;
      case 'h':
        options_.action = ClassicOptions::Action::ShowHelp;
        break;
      case 'e':
        options_.emergency = true;
        break;
      case 'm':
        options_.clear_move = true;
        break;
      case 'w':
        options_.waif_type = waif_type(value);
        break;
      case 'f':
      case 'c':
        add_script(code == 'f', value);
        break;
      case 'O':
      case 'o':
        allow_outbound(code == 'o');
        break;
      case 'a':
        settings.listen.bind.front() = ipv4_address(value);
        has_old_flag_ = true;
        break;
      case '4':
        settings.listen.bind.front() = value;
        break;
      case '6':
        settings.listen.bind.back() = value;
        has_ipv6_address_ = true;
        break;
      case kNoIpv6:
        ipv6_ = false;
        break;
      case kFresh:
        options_.fresh = true;
        break;
      case kHoldTasks:
        options_.hold_tasks = true;
        break;
      case kDialect:
        options_.dialect = &dialect_typed_as(value);
        break;
      default:
        set(std::string("--") + std::ranges::find(kFlags, code, &option::val)->name, value);
    }
  }

  ClassicOptions finish() {
    if (options_.action != ClassicOptions::Action::Run) {
      return options_;
    }
    if (words_.size() < kFileWords || words_.size() > kFileWords + 1) {
      throw Failure("expected a command, or [FLAGS] IN.db OUT.db [PORT]; see `mood --help`");
    }
    if (options_.emergency && !options_.scripts.empty()) {
      throw Failure("--emergency cannot be combined with --start-script or --start-line");
    }
    options_.input = words_[0];
    options_.output = words_[1];
    if (options_.input == kStandardStream || options_.output == kStandardStream) {
      throw Failure("IN.db and OUT.db cannot be standard input or output; name files");
    }
    options_.settings.world = options_.output + ".sqlite";
    Settings::Listen& listen = options_.settings.listen;
    if (words_.size() > kFileWords) {
      set("--port", words_.back());
    }
    if (listen.ports.empty() && listen.tls_ports.empty()) {
      listen.ports = {Settings::kDefaultPort};
    }
    if (has_old_flag_ && !has_ipv6_address_) {
      // Code can still ask listen() for IPv6, and then gets no more than loopback.
      listen.bind.back() = "::1";
      ipv6_ = false;
    }
    options_.ipv6_interface = listen.bind.back();
    if (!ipv6_) {
      listen.bind.pop_back();
    }
    return options_;
  }

 private:
  void take_word(const std::string& word) {
    if (word == "+O" && words_.size() >= kFileWords) {
      allow_outbound(true);
      has_old_flag_ = true;
    } else {
      words_.push_back(word);
    }
  }

  void allow_outbound(bool is_allowed) {
    options_.settings.policy.outbound = is_allowed;
    options_.chooses_outbound = true;
  }

  // LambdaMOO takes the short forms too, such as 127.1.
  static std::string ipv4_address(const std::string& text) {
    in_addr address{};
    if (inet_aton(text.c_str(), &address) == 0) {
      throw Failure("-a must be an IPv4 address, not \"" + text + '"');
    }
    std::array<char, INET_ADDRSTRLEN> dotted{};
    return inet_ntop(AF_INET, &address, dotted.data(), dotted.size());
  }

  // Handles a flag that `mood serve` also has, by the same rules (config/option.h).
  void set(const std::string& flag, const std::string& value) {
    const std::vector<Option> settings = options_of(options_.settings);
    const Option& setting = *std::ranges::find(settings, flag, &Option::flag);
    if (const std::optional<std::string> reason = setting.take(setting.scalar_from(value))) {
      throw Failure(flag + ' ' + *reason);
    }
  }

  // As in ToastStunt, only the last -f and the last -c count. A repeated flag keeps the place of
  // its first use in the order of running.
  void add_script(bool is_file, const std::string& text) {
    const auto same =
        std::ranges::find(options_.scripts, is_file, &ClassicOptions::Script::is_file);
    if (same != options_.scripts.end()) {
      same->text = text;
    } else {
      options_.scripts.push_back({is_file, text});
    }
  }

  static int waif_type(const std::string& text) {
    int type = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, type);
    if (error != std::errc() || stop != end || type < 0) {
      throw Failure("--waif-type must be a type's number, not \"" + text + '"');
    }
    return type;
  }

  ClassicOptions options_;
  std::vector<std::string> words_;  // Those that are not flags.
  bool ipv6_ = true;
  bool has_ipv6_address_ = false;
  bool has_old_flag_ = false;  // Whether there was -a or +O, which ToastStunt lacks.
};

}  // namespace

ClassicOptions parse_classic_options(int argc, char** argv) {
  Reader reader;
  optind = 0;  // Makes getopt start over.
  for (int code = 0; (code = getopt_long(argc, argv, kLetters, kFlags.data(), nullptr)) != -1;) {
    if (code == ':') {
      throw Failure(std::string(argv[optind - 1]) + " needs a value; see `mood -h`");
    }
    if (code == '?') {
      const std::string word = argv[optind - 1];
      const std::string flag = optopt == 0 || word.starts_with("--")
                                   ? word
                                   : std::string{'-', static_cast<char>(optopt)};
      throw Failure("unknown flag " + flag + "; see `mood --help` and `mood -h`");
    }
    reader.take_flag(code, optarg != nullptr ? optarg : "");
  }
  for (const char* word : std::span(argv + optind, argv + argc)) {  // Those after "--".
    reader.take_flag(kWord, word);
  }
  return reader.finish();
}

std::string_view classic_help() {
  return kHelp;
}

}  // namespace mood
