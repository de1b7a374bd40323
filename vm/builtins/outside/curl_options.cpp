#include "vm/builtins/outside/curl_options.h"

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <utility>

#include "db/value/binary.h"
#include "db/value/characters.h"
#include "db/value/map.h"
#include "vm/builtins/libraries/json.h"
#include "vm/runtime/server_options.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

using Problem = std::optional<Raised>;

constexpr Int kDefaultTimeoutSeconds = 60;
constexpr Int kDefaultMaxTimeoutSeconds = 300;
constexpr Int kGreatestTimeoutSeconds = 2'000'000;  // libcurl counts milliseconds in an int.
constexpr Int kDefaultMaxBodyBytes = Int{10} << 20;
constexpr Int kGreatestMaxBodyBytes = Int{256} << 20;
constexpr Int kDefaultRedirects = 5;
constexpr Int kMaxRedirects = 20;
constexpr std::array<std::string_view, 7> kMethods{"GET",   "HEAD",   "POST",   "PUT",
                                                   "PATCH", "DELETE", "OPTIONS"};

Problem invalid(const char* message, Value value = {}) {
  return Raised(Error::InvArg, message, std::move(value));
}

bool is_header_name(std::string_view name) {
  constexpr std::string_view kPunctuation = "!#$%&'*+-.^_`|~";
  return !name.empty() && std::ranges::all_of(name, [&](char byte) {
    return ascii::is_letter(byte) || ascii::is_digit(byte) ||
           kPunctuation.find(byte) != std::string_view::npos;
  });
}

bool is_header_value(std::string_view value) {
  return std::ranges::none_of(
      value, [](unsigned char byte) { return (byte < ' ' && byte != '\t') || byte == '\x7F'; });
}

// Fills in a CurlPlan: first with the defaults and limits in $server_options, and then option by
// option.
class Planner {
 public:
  Planner(const Call& call, CurlPlan& plan) : plan_(plan), request_(plan.request) {
    const ServerOptions& options = call.options();
    max_json_bytes_ = longest_reasonable_string(call);
    max_timeout_seconds_ = std::clamp<Int>(
        options.integer("curl_max_timeout", kDefaultMaxTimeoutSeconds), 1, kGreatestTimeoutSeconds);
    request_.timeout_seconds = std::clamp<Int>(
        options.integer("curl_timeout", kDefaultTimeoutSeconds), 1, max_timeout_seconds_);
    const Int max_bytes = options.integer("curl_max_response_bytes", 0);
    request_.max_body_bytes =
        max_bytes < 1 ? kDefaultMaxBodyBytes : std::min(max_bytes, kGreatestMaxBodyBytes);
  }

  bool set_timeout(Int seconds) {
    request_.timeout_seconds = seconds;
    return seconds >= 1 && seconds <= max_timeout_seconds_;
  }

  Problem read_option(const Value& name, const Value& value) {
    using Reader = Problem (Planner::*)(const Value&);
    constexpr std::array<std::pair<std::string_view, Reader>, 8> kReaders{{
        {"body", &Planner::read_body},
        {"follow_redirects", &Planner::read_redirects},
        {"headers", &Planner::read_headers},
        {"json", &Planner::read_json_body},
        {"max_size", &Planner::read_max_size},
        {"method", &Planner::read_method},
        {"timeout", &Planner::read_timeout},
        {"user_agent", &Planner::read_user_agent},
    }};
    if (!name.is(Type::Str)) {
      return invalid("Option names must be strings");
    }
    for (const auto& [known, reader] : kReaders) {
      if (Text().equal(name.view(), known)) {
        return (this->*reader)(value);
      }
    }
    for (const auto& [known, flag] : {std::pair{"parse", &plan_.parses_json},
                                      {"full", &plan_.is_full},
                                      {"include_headers", &request_.headers_in_body}}) {
      if (Text().equal(name.view(), known)) {
        *flag = value.is_true();
        return std::nullopt;
      }
    }
    return invalid("Unknown curl option", name);
  }

  // Call this after the last option. It refuses options that conflict, and fills in what depends on
  // several of them, such as the default method.
  Problem reconcile() {
    if (json_ && request_.body) {
      return invalid(R"("body" and "json" cannot both be given)");
    }
    if (json_) {
      request_.body = std::move(json_);
      if (!has_content_type_) {
        request_.headers.emplace_back("Content-Type: application/json");
      }
    }
    std::string& method = request_.method;
    if (method.empty()) {
      method = request_.body ? "POST" : "GET";
    }
    if (request_.body && (method == "GET" || method == "HEAD" || method == "OPTIONS")) {
      return invalid("This request method does not accept a body", method);
    }
    if (request_.headers_in_body && (plan_.is_full || plan_.parses_json)) {
      return invalid(R"("include_headers" cannot be combined with "full" or "parse")");
    }
    return std::nullopt;
  }

 private:
  Problem read_method(const Value& value) {
    if (!value.is(Type::Str)) {
      return invalid(R"("method" must be a string)");
    }
    for (const std::string_view method : kMethods) {
      if (Text().equal(value.view(), method)) {
        request_.method = method;
        return std::nullopt;
      }
    }
    return invalid("Unsupported request method", value);
  }

  Problem read_body(const Value& value) {
    if (!value.is(Type::Str)) {
      return invalid(R"("body" must be a (binary) string)");
    }
    request_.body = from_binary_string(value.view());
    return request_.body ? std::nullopt : invalid(R"("body" is an invalid binary string)");
  }

  Problem read_json_body(const Value& value) {
    if (write_json(value, {.max_bytes = max_json_bytes_}, json_.emplace()) != JsonStatus::Done) {
      return invalid(R"("json" value cannot be represented as JSON)");
    }
    return std::nullopt;
  }

  Problem read_headers(const Value& value) {
    if (!value.is(Type::Map)) {
      return invalid(R"("headers" must be a map)");
    }
    for (const auto& [name, given] : value.as_map().entries()) {
      if (!name.is(Type::Str)) {
        return invalid("Header names must be strings");
      }
      if (!given.is(Type::Str) && !given.is(Type::List)) {
        return invalid("Header values must be strings or lists of strings", name);
      }
      for (const Value& item :
           given.is(Type::List) ? given.as_list().items() : std::span(&given, 1)) {
        if (Problem problem = add_header(name, item)) {
          return problem;
        }
      }
    }
    return std::nullopt;
  }

  Problem add_header(const Value& name, const Value& value) {
    if (!value.is(Type::Str)) {
      return invalid("Header values must be strings", name);
    }
    if (!is_header_name(name.view())) {
      return invalid("Invalid header name", name);
    }
    if (!is_header_value(value.view())) {
      return invalid("Invalid header value", name);
    }
    // libcurl sends an empty header when given "Name;". Given "Name:", it leaves the header out.
    const bool is_blank = value.view().find_first_not_of(" \t") == std::string_view::npos;
    std::string& line = request_.headers.emplace_back(name.view());
    line.append(is_blank ? ";" : ": ").append(is_blank ? "" : value.view());
    has_content_type_ = has_content_type_ || Text().equal(name.view(), "Content-Type");
    header_bytes_ += line.size();
    return header_bytes_ > kMaxHeaderBytes ? invalid("Headers are too large") : std::nullopt;
  }

  Problem read_timeout(const Value& value) {
    if (!value.is(Type::Int)) {
      return invalid(R"("timeout" must be an integer)");
    }
    if (!set_timeout(value.as_int())) {
      return invalid(R"("timeout" must be between 1 and $server_options.curl_max_timeout seconds)",
                     value);
    }
    return std::nullopt;
  }

  Problem read_max_size(const Value& value) {
    if (!value.is(Type::Int) || value.as_int() < 1) {
      return invalid(R"("max_size" must be a positive integer)");
    }
    request_.max_body_bytes = std::min<std::size_t>(request_.max_body_bytes, value.as_int());
    return std::nullopt;
  }

  Problem read_redirects(const Value& value) {
    if (!value.is(Type::Int) && !value.is(Type::Bool)) {
      return invalid(R"("follow_redirects" must be an integer or boolean)");
    }
    const Int count = value.is(Type::Bool) ? Int{value.as_bool()} : value.as_int();
    if (count < 0 || count > kMaxRedirects) {
      return invalid(R"("follow_redirects" is out of range)", count);
    }
    // A count of 1 is read as "true", and allows the default number of redirects.
    request_.max_redirects = count == 1 ? kDefaultRedirects : count;
    return std::nullopt;
  }

  Problem read_user_agent(const Value& value) {
    if (!value.is(Type::Str) || !is_header_value(value.view())) {
      return invalid(R"("user_agent" must be a plain string)");
    }
    request_.user_agent = value.view();
    return std::nullopt;
  }

  CurlPlan& plan_;
  WebRequest& request_;
  Int max_timeout_seconds_ = 0;
  std::size_t max_json_bytes_ = 0;
  std::size_t header_bytes_ = 0;
  std::optional<std::string> json_;
  bool has_content_type_ = false;
};

}  // namespace

Problem plan_curl(const Call& call, std::string_view url, const Value* options,
                  std::optional<Int> timeout_seconds, CurlPlan& plan) {
  Planner planner(call, plan);
  plan.request.url = url;
  if (options == nullptr || !options->is(Type::Map)) {
    plan.request.headers_in_body = options != nullptr && options->is_true();
    if (timeout_seconds && !planner.set_timeout(*timeout_seconds)) {
      return invalid("Timeout must be between 1 and $server_options.curl_max_timeout seconds",
                     *timeout_seconds);
    }
    return planner.reconcile();
  }
  if (timeout_seconds) {
    return invalid(
        R"(The timeout argument cannot be combined with an options map; use the "timeout" option)");
  }
  for (const auto& [name, value] : options->as_map().entries()) {
    if (Problem problem = planner.read_option(name, value)) {
      return problem;
    }
  }
  return planner.reconcile();
}

}  // namespace mood
