// Everything that an operator can set, with its default under `mood serve`.
//
// A *setting* is one value that the operator chooses, such as a port or a limit, and is a member of
// Settings. (Ticks, seconds and quotas belong to the world, in $server_options, and are not here.)
// An *option* (option.h) describes one setting: its key in the TOML file, its command-line flag,
// its help, and the values that it takes. option_table.cpp declares every option once, and the
// flags, the file's keys and the example file all come from that table. To add a setting, add a
// member here and an option there.
//
// A *source* (load.h) is where the settings come from: the path of a TOML file, and the flags that
// were given. Flags win over the file, and the file over the defaults. A running server keeps its
// source and loads from it again at SIGHUP, when only the options marked `reloads` take effect.
// toml_file.h applies the file, text_file.h reads it whatever its encoding, and nearest.h finds the
// "did you mean" for a mistyped name. docs/configuration.md lists the settings for operators.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace mood {

// Each member's key, flag and meaning are in option_table.cpp.
struct Settings {
  using Number = std::int64_t;

  static constexpr Number kDefaultPort = 7777;

  enum class Durability : std::uint8_t { Full, Process };
  enum class LogFormat : std::uint8_t { Auto, Classic, Journal, Json };
  enum class LogLevel : std::uint8_t { Info, Warning, Error };

  struct Listen {
    std::vector<std::string> bind{"127.0.0.1"};
    std::vector<Number> ports{kDefaultPort};
    std::vector<Number> tls_ports;
    bool keep_alive = true;
  };

  struct Tls {
    std::string certificate;
    std::string key;
  };

  struct Proxy {
    std::vector<std::string> trusted;
    std::vector<Number> ports;
  };

  struct Limits {
    Number connections = 20'000;
    Number connections_per_address = 1'000;
    Number login_seconds = 300;
    Number line_bytes = 5'242'880;
    Number queued_input_bytes = 65'536;
    Number memory_mib = 0;
    Number world_mib = 0;
  };

  struct Backup {
    Number interval_seconds = 0;
    std::string directory = "backups";
    Number keep = 7;
    bool history = true;
  };

  struct History {
    Number keep_days = 30;
    Number max_mib = 1'024;
  };

  struct Policy {
    Number threads = 4;
    bool exec = false;
    std::string exec_directory = "executables";
    bool files = true;
    std::string file_directory = "files";
    bool outbound = false;
  };

  struct Control {
    bool enabled = true;
    std::string socket;
    std::string bind = "127.0.0.1";
    Number port = 0;
    std::string token_file;
  };

  struct Metrics {
    std::string bind = "127.0.0.1";
    Number port = 0;
  };

  struct Logging {
    std::string file;
    LogFormat format = LogFormat::Auto;
    LogLevel level = LogLevel::Info;
  };

  std::string control_socket() const {
    return control.socket.empty() ? world + ".sock" : control.socket;
  }

  std::string world = "world.sqlite";
  Durability durability = Durability::Full;
  Listen listen;
  Tls tls;
  Proxy proxy;
  Limits limits;
  Backup backup;
  History history;
  Policy policy;
  Control control;
  Metrics metrics;
  Logging log;
};

// A bad setting or an unreadable file. Its message says where the fault is, what is wrong and what
// would be right.
class SettingsError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace mood
