// `mood passwd`: sets the password of the wizard, or of another player.
#include <openssl/evp.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <iostream>
#include <iterator>

#include "db/files/input_file.h"
#include "server/commands/command.h"
#include "server/commands/passwords.h"
#include "server/commands/remote.h"
#include "server/process/failure.h"
#include "server/process/server_log.h"

namespace mood {
namespace {

constexpr std::size_t kLongestTyped = 1000;

// Reads a password without echoing it. OpenSSL turns the echo back on, even after an interrupt.
std::string ask(const char* prompt) {
  std::array<char, kLongestTyped + 1> typed{};
  if (EVP_read_pw_string(typed.data(), kLongestTyped, prompt, 0) != 0) {
    throw Failure("the password is unchanged");
  }
  return typed.data();
}

std::string read_password() {
  if (isatty(STDIN_FILENO) == 0) {
    const std::string text =
        clean_input({std::istreambuf_iterator<char>(std::cin), {}}, "standard input");
    return text.substr(0, text.find('\n'));
  }
  std::string password = ask("New password: ");
  if (ask("Type it again: ") != password) {
    throw Failure("the two differ, so the password is unchanged");
  }
  return password;
}

// Returns the password, or throws Failure if a player could not send it as a line.
std::string typable(std::string password) {
  if (password.empty()) {
    throw Failure("the password is empty; --random makes one");
  }
  if (escape_for_log(password) != password) {
    throw Failure("the password has a control character, or is not UTF-8");
  }
  return password;
}

int run_passwd(const Arguments& arguments) {
  if (!std::filesystem::exists(arguments.settings.world)) {
    throw Failure(arguments.settings.world + " does not exist; name the world with --world");
  }
  const bool is_random = arguments.has("--random");
  const std::string password = is_random ? random_password() : typable(read_password());
  const std::string title = set_password(arguments.settings, arguments.text("PLAYER"), password);
  std::cerr << "Set the password of " << escape_for_log(title) << ".\n";
  if (is_random) {
    std::cout << password << '\n';
  }
  return 0;
}

}  // namespace

Command passwd_command() {
  return {
      .name = "passwd",
      .summary = "Set the wizard's password, or another player's.",
      .settings = remote_settings(),
      .parameters = {{"PLAYER", Parameter::Kind::Optional,
                      "A name, or '#3'. Default: the first wizard"},
                     {"--random", Parameter::Kind::Switch,
                      "Make a password and print it, instead of asking or reading standard "
                      "input."}},
      .examples = {"mood passwd --world w.sqlite", "mood passwd --world w.sqlite --random Ann",
                   "mood passwd --world w.sqlite < secret.txt"},
      .run = run_passwd,
  };
}

}  // namespace mood
