// The release of this program, as the top CMakeLists.txt declares it.
#pragma once

#include <string_view>

namespace mood {

struct Version {
  int major;
  int minor;
  int release;
  std::string_view text;  // "0.1.0"
};

Version program_version();

}  // namespace mood
