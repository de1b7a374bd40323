#include "server/commands/passwords.h"

#include <unistd.h>

#include <array>
#include <filesystem>
#include <iostream>
#include <system_error>

#include "db/files/output_file.h"
#include "db/store/world_file.h"
#include "db/value/map.h"
#include "db/value/print.h"
#include "server/commands/console.h"
#include "server/commands/set_password_code.h"
#include "server/commands/stopped_world.h"
#include "server/control/client.h"
#include "server/process/failure.h"
#include "vm/platform/randomness.h"

namespace mood {
namespace {

// No character here is easily mistaken for another. There are 32, which divides 256, so a random
// byte picks each with the same chance.
constexpr std::string_view kAlphabet = "abcdefghijkmnpqrstuvwxyz23456789";
constexpr std::size_t kLength = 16;
constexpr std::size_t kGroupLength = 4;

std::string first_password_path(const Settings& settings) {
  return settings.world + ".password";
}

// set_password.moo returns either a string that says why it refused, which is thrown, or the
// player's title, whether that player is the first wizard, and a warning, which is shown unless it
// is empty. Returns the title. If the first wizard's password changed, the file that held the first
// password is removed.
std::string outcome_of_change(const Settings& settings, const Value& answer) {
  if (!answer.is(Type::List)) {
    throw Failure(to_display(answer));
  }
  if (answer.as_list()[1].is_true()) {
    std::error_code ignored;
    std::filesystem::remove(first_password_path(settings), ignored);
  }
  if (const Value& warning = answer.as_list()[2]; warning.is_true()) {
    Console().warning(to_display(warning));
  }
  return to_display(answer.as_list()[0]);
}

}  // namespace

std::string random_password() {
  std::array<unsigned char, kLength> bytes{};
  SystemRandom().fill(bytes);
  std::string password;
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    password += index != 0 && index % kGroupLength == 0 ? "-" : "";
    password += kAlphabet[bytes.at(index) % kAlphabet.size()];
  }
  return password;
}

std::string set_password(const Settings& settings, std::string_view player,
                         std::string_view password) {
  std::string code = "name = " + to_literal(player) + "; password = " + to_literal(password) + ";";
  code += set_password_code();
  if (is_world_in_use(settings.world)) {
    return outcome_of_change(settings, control::ask(settings.control_socket(), "eval",
                                                    map_of({{"code", code}}), std::nullopt));
  }
  std::string title;
  run_in_stopped_world(settings, code, [&](const TaskResult& result) {
    if (!result.returned()) {
      throw Failure("the task that sets the password did not finish");
    }
    title = outcome_of_change(settings, result.value);
  });
  return title;
}

void give_first_password(const Settings& settings, Log& log) {
  const std::string password = random_password();
  const std::string wizard = set_password(settings, "", password);
  if (isatty(STDERR_FILENO) != 0) {
    std::cerr << "\n    The password of " << wizard << " is " << password
              << "\n    It is shown only this once. `mood passwd` sets another.\n\n";
    return;
  }
  const std::string path = first_password_path(settings);
  OutputFile file(path);
  file.write(password + '\n');
  file.finish();
  log.warning("STARTING: the password of " + wizard + " is in " + path);
}

}  // namespace mood
