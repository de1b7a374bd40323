// The rules of RFC 9112 on where an HTTP message ends, so far as the http_parser library is laxer.
// If a proxy and the server could disagree about that, a body could pass for a second request.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace mood {

// Follows a message as the library parses it, to tell its data from its lines, and checks how those
// lines end.
class HttpFraming {
 public:
  // How many of `bytes`, which is not empty, to give the library next: data, or at most one line.
  // It is 0 if the next byte ends a line in the wrong way.
  std::size_t take(std::string_view bytes);

  // The library's findings. Each comes at the end of a line.
  void begin_body(std::uint64_t size) { data_left_ = size; }
  void await_chunk() { line_ = Line::ChunkSize; }
  void begin_chunk(std::uint64_t size);

 private:
  // A header or a trailer may end with a bare LF, but the lines around a chunk may not. A ChunkEnd
  // is the empty line after a chunk's data.
  enum class Line : std::uint8_t { Header, ChunkSize, ChunkEnd };

  bool allows(char byte) const;

  std::uint64_t data_left_ = 0;
  Line line_ = Line::Header;
  bool after_return_ = false;
};

// `field` without the spaces and tabs around it.
std::string_view without_padding(std::string_view field);
// Whether this is Content-Length or Transfer-Encoding.
bool is_framing_field(std::string_view name);
// Whether the field must be known before the body, and so means nothing in a trailer.
bool is_header_only_field(std::string_view name);
// Whether a Transfer-Encoding's list of codings has "chunked" at its end, and nowhere else.
bool is_chunked_last(std::string_view codings);

}  // namespace mood
