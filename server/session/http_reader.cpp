#include "server/session/http_reader.h"

#include <http_parser.h>

#include <algorithm>
#include <climits>
#include <utility>

#include "db/value/binary.h"
#include "db/value/characters.h"
#include "db/value/map.h"
#include "db/value/text.h"
#include "server/session/http_framing.h"

namespace mood {
namespace {

// What a callback returns to the http_parser library.
constexpr int kGoOn = 0;
constexpr int kStop = -1;
constexpr int kSkipBody = 1;

Value http_error(http_errno error) {
  std::string_view name = http_errno_name(error);
  name.remove_prefix(std::string_view("HPE_").size());
  return map_of({{"error", Value::list_of({name, http_errno_description(error)})}});
}

// Whether a response with this status has no body, whatever its headers say.
bool is_bodiless(unsigned status) {
  return status < HTTP_STATUS_OK || status == HTTP_STATUS_NO_CONTENT ||
         status == HTTP_STATUS_NOT_MODIFIED;
}

}  // namespace

// Builds the message from the http_parser library's callbacks. The library is fed one line at a
// time, so that on_value() can recognise the leading space of a header that is folded over several
// lines, and drop it.
struct HttpReader::Parser {
  Parser(Expect expect, std::size_t longest) : longest_body(longest) {
    http_parser_init(&state, expect == Expect::Request ? HTTP_REQUEST : HTTP_RESPONSE);
    state.data = this;
  }

  template <int (Parser::*method)(std::string_view)>
  static int with_data(http_parser* parser, const char* data, std::size_t size) {
    return (static_cast<Parser*>(parser->data)->*method)({data, size});
  }

  template <int (Parser::*method)()>
  static int plain(http_parser* parser) {
    return (static_cast<Parser*>(parser->data)->*method)();
  }

  int refuse(http_errno error) {
    refusal = error;
    return kStop;
  }

  bool is_request() const { return state.type == HTTP_REQUEST; }
  bool is_chunked() const { return (state.flags & F_CHUNKED) != 0; }

  int on_uri(std::string_view bytes) {
    if (!ascii::covers(bytes)) {
      const bool in_query =
          uri.find('?') != std::string::npos || ascii::covers(bytes.substr(0, bytes.find('?')));
      return refuse(in_query ? HPE_INVALID_QUERY_STRING : HPE_INVALID_PATH);
    }
    uri += to_binary_string(bytes);
    return kGoOn;
  }

  int on_field(std::string_view bytes) {
    finish_header();
    begins_line = false;
    field += bytes;
    return kGoOn;
  }

  int on_value(std::string_view bytes) {
    // Others may or may not take "Content-Length : 5" for a length.
    if (!has_value) {
      const std::string_view name = without_padding(field);
      if (name != field && (is_request() || is_framing_field(name))) {
        return refuse(HPE_INVALID_HEADER_TOKEN);
      }
    }
    if (begins_line) {
      bytes.remove_prefix(std::min(bytes.find_first_not_of(" \t"), bytes.size()));
      begins_line = bytes.empty();
    }
    has_value = true;
    value += bytes;
    return kGoOn;
  }

  // A message that states no length is taken to end with its headers. The caller can read() the
  // rest of such a response.
  int on_headers_end() {
    finish_header();
    is_past_headers = true;
    has_upgrade_header = (state.flags & F_UPGRADE) != 0;
    if (!is_request() && is_bodiless(state.status_code)) {
      return kSkipBody;
    }
    if (codings) {
      return begin_coded_body();
    }
    if (state.content_length == ULLONG_MAX) {
      return kSkipBody;
    }
    framing.begin_body(state.content_length);
    return kGoOn;
  }

  // The library has already refused a message that has a Content-Length too.
  int begin_coded_body() {
    // Transfer-Encoding came with HTTP/1.1.
    const bool is_too_old =
        std::pair<int, int>(state.http_major, state.http_minor) < std::pair(1, 1);
    if (is_chunked() && is_chunked_last(*codings) && !(is_too_old && is_request())) {
      framing.await_chunk();
      return kGoOn;
    }
    if (is_request()) {
      return refuse(HPE_INVALID_TRANSFER_ENCODING);
    }
    runs_until_close = true;
    return kSkipBody;
  }

  int on_chunk() {
    framing.begin_chunk(state.content_length);
    return kGoOn;
  }

  int on_body(std::string_view bytes) {
    body += to_binary_string(bytes);
    return body.size() > longest_body ? kStop : kGoOn;
  }

  int on_message_end() {
    finish_header();
    http_parser_pause(&state, 1);
    return kGoOn;
  }

  void finish_header() {
    if (!std::exchange(has_value, false)) {
      return;
    }
    const std::string name = to_binary_string(std::exchange(field, {}));
    std::string text = std::exchange(value, {});
    if (is_past_headers) {
      // A trailer may add to the headers, but not change what a proxy has seen in them.
      if (headers.as_map().find(name) != nullptr || is_header_only_field(name)) {
        return;
      }
    } else if (Text().equal(name, "Transfer-Encoding")) {
      // Several of these headers make one list.
      text = codings ? *codings + ", " + text : text;
      codings = text;
    }
    map_set(headers, name, to_binary_string(text));
  }

  std::size_t execute(std::string_view bytes) {
    static constexpr http_parser_settings kCallbacks{
        .on_url = with_data<&Parser::on_uri>,
        .on_header_field = with_data<&Parser::on_field>,
        .on_header_value = with_data<&Parser::on_value>,
        .on_headers_complete = plain<&Parser::on_headers_end>,
        .on_body = with_data<&Parser::on_body>,
        .on_message_complete = plain<&Parser::on_message_end>,
        .on_chunk_header = plain<&Parser::on_chunk>,
    };
    const std::size_t used = http_parser_execute(&state, &kCallbacks, bytes.data(), bytes.size());
    begins_line = begins_line || bytes.ends_with('\n');
    return used;
  }

  Value message() const {
    Value result = map_of({{"headers", headers}});
    if (is_request()) {
      map_set(result, "method", http_method_str(static_cast<http_method>(state.method)));
      map_set(result, "uri", uri);
    } else {
      map_set(result, "status", static_cast<Int>(state.status_code));
    }
    if (!body.empty()) {
      map_set(result, "body", body);
    }
    // The library also wants "Connection: Upgrade", which Improvise's client does not send.
    if (state.upgrade != 0 || (is_request() && has_upgrade_header)) {
      map_set(result, "upgrade", 1);
    }
    return result;
  }

  Outcome failure() const {
    if (body.size() > longest_body) {
      return Raised(Error::Quota);
    }
    return http_error(refusal);
  }

  http_parser state{};
  std::size_t longest_body;
  http_errno refusal = HPE_OK;  // Why the message is refused, once it is.
  HttpFraming framing;
  std::string uri;
  std::string field;
  std::string value;
  bool has_value = false;
  bool begins_line = false;
  bool is_past_headers = false;
  bool has_upgrade_header = false;
  std::optional<std::string> codings;  // The Transfer-Encoding.
  bool runs_until_close = false;       // It is a response whose coded body is all that follows.
  Value headers = Value::empty_map();
  std::string body;
  std::string remainder;
};

HttpReader::HttpReader(Expect expect, std::size_t longest_body)
    : parser_(std::make_unique<Parser>(expect, longest_body)) {}

HttpReader::~HttpReader() = default;

std::optional<Outcome> HttpReader::take(std::string_view binary) {
  const auto bytes = from_binary_string(binary);
  if (!bytes) {
    return Value(0);
  }
  for (std::string_view rest = *bytes; !rest.empty();) {
    const std::string_view line = rest.substr(0, parser_->framing.take(rest));
    if (line.empty()) {
      parser_->refusal = HPE_LF_EXPECTED;
      return parser_->failure();
    }
    const std::size_t used = parser_->execute(line);
    const http_errno status = HTTP_PARSER_ERRNO(&parser_->state);
    if (status == HPE_PAUSED) {
      rest.remove_prefix(used);
      // Some clients follow a body with a line break that its stated length leaves out. So a
      // remainder of only line breaks is dropped, unless the connection is changing to another
      // protocol, or they are part of a body.
      if (parser_->state.upgrade != 0 || parser_->runs_until_close ||
          rest.find_first_not_of("\r\n") != std::string_view::npos) {
        parser_->remainder = to_binary_string(rest);
      }
      return parser_->message();
    }
    if (status != HPE_OK) {
      parser_->refusal = parser_->refusal != HPE_OK ? parser_->refusal : status;
      return parser_->failure();
    }
    rest.remove_prefix(line.size());
  }
  return std::nullopt;
}

const std::string& HttpReader::remainder() const {
  return parser_->remainder;
}

std::optional<Outcome> HttpReader::refusal_of_rest() const {
  if (parser_->refusal != HPE_OK) {
    return parser_->failure();
  }
  if (parser_->runs_until_close) {
    return http_error(HPE_INVALID_TRANSFER_ENCODING);
  }
  return std::nullopt;
}

}  // namespace mood
