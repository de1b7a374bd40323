// The builtins that fetch URLs, and that add and remove the %XX escapes used in URLs.
#include <algorithm>
#include <charconv>
#include <optional>
#include <string>
#include <utility>

#include "db/diagnostics/log.h"
#include "db/value/binary.h"
#include "db/value/characters.h"
#include "db/value/list.h"
#include "vm/builtins/libraries/error_map.h"
#include "vm/builtins/libraries/hex.h"
#include "vm/builtins/libraries/json.h"
#include "vm/builtins/outside/curl_options.h"
#include "vm/builtins/outside/families.h"
#include "vm/builtins/outside/refusal.h"
#include "vm/builtins/values/plain_bytes.h"
#include "vm/platform/policy.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

constexpr std::size_t kUrlEscapeSize = 3;

struct Web {
  Web(const Policy& operator_policy, Log& server_log) : policy(operator_policy), log(server_log) {}

  const Policy& policy;
  Log& log;
};

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r";
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

// Adds a header to the map. The value of a header that occurs more than once is a list of its
// values.
void add_header(Value& headers, const Value& name, Value value, Text text) {
  Value earlier = map_exchange(headers, name, value, text);
  if (earlier.is(Type::None)) {
    return;
  }
  if (!earlier.is(Type::List)) {
    earlier = Value::list_of({earlier});
  }
  list_append(earlier, std::move(value));
  map_exchange(headers, name, std::move(earlier), text);
}

// Removes one header from `lines`. A header may continue over indented lines, which libcurl does
// not join, so this does.
std::string take_header(std::string_view& lines) {
  std::string header;
  do {
    const std::string_view line = lines.substr(0, lines.find('\n'));
    lines.remove_prefix(std::min(line.size() + 1, lines.size()));
    header.append(header.empty() ? "" : " ").append(trimmed(line));
  } while (lines.starts_with(' ') || lines.starts_with('\t'));
  return header;
}

// Makes a map of the last response's headers. After redirects, `lines` holds those of several
// responses, each of which begins with an "HTTP/" status line.
Value header_map(std::string_view lines, Text text) {
  Value headers = Value::empty_map();
  while (!lines.empty()) {
    const std::string header = take_header(lines);
    const std::string_view line = header;
    if (Text().starts_with(line, "HTTP/")) {
      headers = Value::empty_map();
    } else if (const std::size_t colon = line.find(':'); colon != std::string_view::npos) {
      add_header(headers, to_binary_string(line.substr(0, colon)),
                 to_binary_string(trimmed(line.substr(colon + 1))), text);
    }
  }
  return headers;
}

// How a response becomes curl()'s answer.
struct ResponseReader {
  JsonStatus read_body(const std::string& bytes, Value& body) const {
    if (parses_json) {
      return read_json(bytes, json, body);
    }
    const std::string binary = to_binary_string(bytes);
    if (binary.size() > json.max_string_bytes) {
      return JsonStatus::TooLarge;
    }
    body = binary;
    return JsonStatus::Done;
  }

  Value answer(const WebResponse& response) const {
    if (response.error && !response.is_too_large) {
      return error_map(Error::InvArg, *response.error);
    }
    Value body;
    const JsonStatus status =
        response.is_too_large ? JsonStatus::TooLarge : read_body(response.body, body);
    if (status == JsonStatus::TooLarge) {
      return error_map(Error::Quota, "Response exceeded the maximum allowed size");
    }
    if (status == JsonStatus::Invalid) {
      return error_map(Error::InvArg, "Response body is not valid JSON");
    }
    if (!is_full) {
      return body;
    }
    return map_of({{"status", response.status},
                   {"headers", header_map(response.headers, json.text)},
                   {"body", std::move(body)},
                   {"url", json.text.admit(response.url)}});
  }

  JsonReading json;
  bool parses_json = false;
  bool is_full = false;
};

Result curl(Web& web, Call& call, std::string_view url, const Value* options,
            std::optional<Int> timeout_seconds) {
  if (!web.policy.allow_outbound) {
    return refused_by_policy(call, "policy.outbound");
  }
  CurlPlan plan;
  if (std::optional<Raised> problem = plan_curl(call, url, options, timeout_seconds, plan)) {
    return call.raise(std::move(*problem));
  }
  ResponseReader reader{JsonReading::for_call(call, JsonMode::CommonSubset), plan.parses_json,
                        plan.is_full};
  reader.json.strict = true;
  auto work = [request = std::move(plan.request), reader,
               &log = web.log](const ShouldStop& should_stop) {
    WebResponse response = transfer(request, should_stop);
    if (!response.error) {
      // Only the host is logged, because the rest of a URL can hold passwords and keys.
      log.info("CURL: " + request.method + " " + std::to_string(response.body.size()) +
               " bytes retrieved from: " + response.host);
    }
    return [reader, received = std::move(response)] { return reader.answer(received); };
  };
  return run_stoppable(call, {.work = std::move(work)});
}

Result url_encode(Call& call, std::string_view text) {
  constexpr std::string_view kUnreserved = "-._~";
  std::string encoded;
  for (const char byte : text) {
    if (ascii::is_letter(byte) || ascii::is_digit(byte) ||
        kUnreserved.find(byte) != std::string_view::npos) {
      encoded += byte;
    } else {
      append_hex(encoded += '%', byte);
    }
    if (encoded.size() > longest_reasonable_string(call)) {
      return call.over_quota();
    }
  }
  return encoded;
}

// The byte of the `%XX` that starts `text`, if one does.
std::optional<unsigned char> escaped_byte(std::string_view text) {
  if (text.size() < kUrlEscapeSize || text.front() != '%') {
    return std::nullopt;
  }
  const char* end = text.data() + kUrlEscapeSize;
  unsigned char byte = 0;
  return std::from_chars(&text[1], end, byte, 16).ptr == end ? std::optional(byte) : std::nullopt;
}

// In UTF-8 mode the byte 255 does no harm, because like any invalid byte it becomes U+FFFD.
bool may_make(const Call& call, unsigned char byte) {
  return (byte >= kFirstPlainByte &&
          (byte <= kLastPlainByte || call.text().mode() == StringMode::Utf8)) ||
         call.is_wizard();
}

// A MOO string cannot hold a NUL, so the result ends at the first `%00`. If an escape stands for a
// byte that the programmer may not make, the result is a list like decode_binary()'s: the strings
// between such bytes, and each of those as its number. So nothing is lost, and encode_binary()
// takes either kind of result.
Result url_decode(Call& call, std::string_view text) {
  Value parts;  // It becomes a list at the first such byte.
  std::string decoded;
  const auto end_string = [&] {
    if (!parts.is(Type::List)) {
      parts = Value::list_of();
    }
    if (!decoded.empty()) {
      list_append(parts, call.text().admit(std::exchange(decoded, {})));
    }
  };
  while (!text.empty() && !text.starts_with("%00")) {
    const std::optional<unsigned char> byte = escaped_byte(text);
    if (!byte || may_make(call, *byte)) {
      decoded += byte ? static_cast<char>(*byte) : text.front();
    } else {
      end_string();
      list_append(parts, *byte);
      if (is_unreasonably_heavy(call, parts)) {
        return call.over_quota();
      }
    }
    text.remove_prefix(byte ? kUrlEscapeSize : 1);
  }
  if (!parts.is(Type::List)) {
    return call.text().admit(decoded);
  }
  end_string();
  return parts;
}

}  // namespace

void add_curl_builtins(BuiltinTable& table, const Policy& policy, Log& log) {
  table
      .add<curl>(table.own<Web>(policy, log), "curl(url [, options [, timeout]])",
                 "Fetches a URL. The options are a map, or true to include the headers.")
      .wizard_only();
  table.add<url_encode>("url_encode(text)", "Escapes text for use in a URL.").changes_nothing();
  table
      .add<url_decode>(
          "url_decode(text)",
          "Undoes a URL's %XX escapes. If they hold control codes, a non-wizard gets a list of "
          "strings and codes.")
      .changes_nothing();
}

}  // namespace mood
