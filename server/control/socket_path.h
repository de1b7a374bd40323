// A name for a Unix socket that fits a socket address, however deep its folder lies.
//
// A socket address holds only 107 bytes of path. For a longer path, this opens the socket's folder
// and names the socket through /proc/self/fd.
#pragma once

#include <string>

#include "net/descriptor.h"

namespace mood::control {

class SocketPath {
 public:
  explicit SocketPath(const std::string& path);

  // The path to bind or connect to, which works only while this SocketPath lives. If the folder
  // cannot be opened, it is the path as it was given. A very long file name may still not fit.
  const std::string& usable() const { return usable_; }

 private:
  net::Descriptor folder_;
  std::string usable_;
};

}  // namespace mood::control
