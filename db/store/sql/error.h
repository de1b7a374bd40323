// How the store refuses a file or reports a failure.
#pragma once

#include <stdexcept>

namespace mood {

// By the time that one reaches a caller of the store, its message is a sentence for an operator and
// names the file.
class StoreError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The stored bytes are not what any release of mood writes. The loader adds the file and the row to
// the message.
class DamagedData : public StoreError {
 public:
  using StoreError::StoreError;
};

}  // namespace mood
