// Makes one transfer with libcurl. The request and the response hold no Values, so they can cross
// threads.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "vm/builtins/outside/stoppable.h"

namespace mood {

// The limit on the total size of a request's headers and, separately, of all its responses'
// headers.
constexpr std::size_t kMaxHeaderBytes = 262'144;

struct WebRequest {
  std::string url;
  std::string method;
  std::vector<std::string> headers;  // Already validated, and in the form that libcurl takes.
  std::optional<std::string> body;
  std::string user_agent = "mood";
  Int timeout_seconds = 0;
  Int max_redirects = 0;
  std::size_t max_body_bytes = 0;
  bool headers_in_body = false;
};

struct WebResponse {
  std::optional<std::string> error;
  bool is_too_large = false;
  Int status = 0;
  std::string url;  // After redirects.
  std::string host;
  std::string headers;  // The header lines of every response, including redirects.
  std::string body;
};

// Blocks until the transfer ends. It accepts HTTP, HTTPS and DICT URLs, but follows redirects only
// to HTTP and HTTPS.
WebResponse transfer(const WebRequest& request, const ShouldStop& should_stop);

}  // namespace mood
