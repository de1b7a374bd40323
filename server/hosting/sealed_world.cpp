#include "server/hosting/sealed_world.h"

namespace mood {

Settings sealed_settings() {
  Settings settings;
  settings.policy = {.threads = 0, .exec = false, .files = false, .outbound = false};
  return settings;
}

}  // namespace mood
