// What the operator lets MOO code do outside the world.
#pragma once

#include <string>

namespace mood {

struct Policy {
  bool allow_exec = false;
  bool allow_files = false;
  bool allow_outbound = false;
  std::string exec_directory = "executables";  // exec() runs only programs in this folder.
  std::string file_directory = "files";        // The file and SQLite builtins' paths start here.
};

}  // namespace mood
