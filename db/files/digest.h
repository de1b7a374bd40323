// Recognises text by its contents, so that an export can tell whether it wrote a file.
//
// A *digest* is the 128-bit xxHash of some bytes, in hexadecimal. It shows an accidental change,
// and is no defence against a deliberate one.
#pragma once

#include <memory>
#include <string>
#include <string_view>

struct XXH3_state_s;

namespace mood {

// Works out the digest of bytes that come a piece at a time.
class Digester {
 public:
  Digester();

  void add(std::string_view bytes);
  std::string digest() const;

 private:
  std::shared_ptr<XXH3_state_s> state_;
};

std::string digest_of_text(std::string_view text);
// Empty if the file cannot be read.
std::string digest_of_file(const std::string& path);

}  // namespace mood
