#include "server/history/shortening.h"

#include <algorithm>

#include "db/value/characters.h"

namespace mood {

std::size_t character_start(std::string_view text, std::size_t at) {
  constexpr std::size_t kMostContinuations = 3;
  const std::size_t least = at - std::min(at, kMostContinuations);
  while (at > least && at < text.size() && utf8::is_continuation(text[at])) {
    --at;
  }
  return at;
}

std::string shortened(std::string_view text) {
  return text.size() <= kPreviewBytes
             ? std::string(text)
             : std::string(text.substr(0, character_start(text, kPreviewBytes))) + "...";
}

}  // namespace mood
