#include "server/process/version.h"

namespace mood {

Version program_version() {
  return {MOOD_VERSION_MAJOR, MOOD_VERSION_MINOR, MOOD_VERSION_PATCH, MOOD_VERSION};
}

}  // namespace mood
