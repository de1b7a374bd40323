// Setting a player's password from outside the world.
#pragma once

#include <string>
#include <string_view>

#include "config/settings.h"
#include "db/diagnostics/log.h"

namespace mood {

// A password of 80 random bits, in a form that is easy to read out and to type.
std::string random_password();

// Works whether or not the world is being served. `player` is a name, "#3", or empty for the first
// wizard. Returns the player's name and number, or throws with the reason.
std::string set_password(const Settings& settings, std::string_view player,
                         std::string_view password);

// Gives a new world's wizard a random password. It is shown if standard error is a terminal, and is
// otherwise left in a file beside the world until set_password() replaces it. It is never logged.
void give_first_password(const Settings& settings, Log& log);

}  // namespace mood
