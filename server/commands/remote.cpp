#include "server/commands/remote.h"

#include <charconv>
#include <iomanip>
#include <iostream>
#include <sstream>

#include "db/value/map.h"
#include "db/value/print.h"
#include "server/control/client.h"
#include "server/control/messages.h"
#include "server/process/failure.h"
#include "server/process/server_log.h"

namespace mood {
namespace {

constexpr Int kLongestTimeoutSeconds = 86'400;

// Prints the traceback that an error carries, and returns false if it has none. For code that does
// not compile, it throws Failure with the compiler's first message.
bool explain_refusal(const control::RpcError& error) {
  if (error.code == control::ErrorCode::DoesNotCompile && error.data.is(Type::List) &&
      error.data.is_true()) {
    throw Failure(to_display(error.data.as_list()[0]));
  }
  if (error.code != control::ErrorCode::TaskFailed || !error.data.is(Type::Map)) {
    return false;
  }
  const Value& traceback = control::member(error.data, "traceback", Type::List);
  for (const Value& line : traceback.as_list()) {
    std::cerr << escape_for_log(to_display(line)) << '\n';
  }
  return traceback.is_true();
}

}  // namespace

std::vector<std::string_view> remote_settings() {
  return {"world", "control.socket"};
}

Parameter timeout_parameter() {
  return {"--timeout", Parameter::Kind::Optional,
          "Fail if the server is silent for this long. Default: 20", "SECONDS"};
}

Parameter json_parameter() {
  return {"--json", Parameter::Kind::Switch, "Print one line of JSON."};
}

Int whole_number(const Arguments& arguments, std::string_view name, Int least, Int most) {
  const std::string text = arguments.text(name);
  const char* end = text.data() + text.size();
  Int value = 0;
  const auto parsed = std::from_chars(text.data(), end, value);
  if (parsed.ec != std::errc() || parsed.ptr != end || value < least || value > most) {
    throw Failure(std::string(name) + " must be a whole number from " + std::to_string(least) +
                  " to " + std::to_string(most) + ", not `" + text + '`');
  }
  return value;
}

Value ask_server(const Arguments& arguments, std::string_view method, const Value& params,
                 Int default_seconds) {
  const Int seconds = arguments.has("--timeout")
                          ? whole_number(arguments, "--timeout", 1, kLongestTimeoutSeconds)
                          : default_seconds;
  return control::ask(arguments.settings.control_socket(), method, params, seconds);
}

int run_remote_task(const Arguments& arguments, std::string_view method, Value params) {
  const bool as_json = arguments.has("--json");
  map_set(params, "literal", Value::boolean(!as_json));
  try {
    const Value result =
        control::ask(arguments.settings.control_socket(), method, params, std::nullopt);
    std::cout << (as_json ? control::value_to_json(result) : escape_for_log(to_display(result)))
              << '\n';
    return 0;
  } catch (const control::RpcError& error) {
    if (!explain_refusal(error)) {
      throw;
    }
    return kExitFailure;
  }
}

std::string decimal(double number, int decimals) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(decimals) << number;
  return text.str();
}

}  // namespace mood
