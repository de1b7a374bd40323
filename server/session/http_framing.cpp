#include "server/session/http_framing.h"

#include <algorithm>
#include <array>

#include "db/value/text.h"

namespace mood {
namespace {

// Besides the framing fields: those that route a request, or say who sent it.
constexpr auto kHeaderOnlyFields = std::to_array<std::string_view>(
    {"Authorization", "Connection", "Content-Encoding", "Cookie", "Forwarded", "Host", "Origin",
     "Proxy-Authorization", "Set-Cookie", "Trailer", "Upgrade", "X-Forwarded-For",
     "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-IP"});

}  // namespace

std::size_t HttpFraming::take(std::string_view bytes) {
  if (data_left_ != 0) {
    const auto size = static_cast<std::size_t>(std::min<std::uint64_t>(data_left_, bytes.size()));
    data_left_ -= size;
    return size;
  }
  std::size_t size = 0;
  while (size < bytes.size() && allows(bytes[size])) {
    const char byte = bytes[size++];
    after_return_ = byte == '\r';
    if (byte == '\n') {
      line_ = line_ == Line::ChunkEnd ? Line::ChunkSize : line_;
      break;
    }
  }
  return size;
}

void HttpFraming::begin_chunk(std::uint64_t size) {
  data_left_ = size;
  // The trailers follow the last chunk, which is empty.
  line_ = size != 0 ? Line::ChunkEnd : Line::Header;
}

bool HttpFraming::allows(char byte) const {
  if (after_return_) {
    return byte == '\n';
  }
  return line_ == Line::ChunkEnd ? byte == '\r' : line_ == Line::Header || byte != '\n';
}

std::string_view without_padding(std::string_view field) {
  field.remove_prefix(std::min(field.find_first_not_of(" \t"), field.size()));
  return field.substr(0, field.find_last_not_of(" \t") + 1);
}

bool is_framing_field(std::string_view name) {
  return Text().equal(name, "Content-Length") || Text().equal(name, "Transfer-Encoding");
}

bool is_header_only_field(std::string_view name) {
  return is_framing_field(name) ||
         std::ranges::any_of(kHeaderOnlyFields,
                             [&](std::string_view field) { return Text().equal(field, name); });
}

bool is_chunked_last(std::string_view codings) {
  for (;;) {
    const std::size_t comma = codings.find(',');
    const bool is_chunked = Text().equal(without_padding(codings.substr(0, comma)), "chunked");
    if (is_chunked || comma == std::string_view::npos) {
      return is_chunked && comma == std::string_view::npos;
    }
    codings.remove_prefix(comma + 1);
  }
}

}  // namespace mood
