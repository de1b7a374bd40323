// The release of this program, as the top CMakeLists.txt declares it, and where its source came
// from.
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

// The checkout that the program was built from. A field that is not known is empty, as all are for
// a build from an archive.
struct SourceOrigin {
  std::string_view git_version;
  std::string_view commit;  // The full hash, and then "-dirty" if tracked files had been changed.
  std::string_view branch;
};

// The build defines this, with record_origin.cmake.
SourceOrigin source_origin();

}  // namespace mood
