// Checks curl()'s arguments, and turns them into a request.
#pragma once

#include <optional>
#include <string_view>

#include "vm/builtins/outside/web_request.h"

namespace mood {

struct CurlPlan {
  WebRequest request;
  bool parses_json = false;
  bool is_full = false;  // curl() returns a map that also has the status and the headers.
};

// Fills in `plan` from curl()'s arguments, and gives the error to raise, if any. `options` is a map
// of options; any other value says by its truth whether to include the response's headers.
std::optional<Raised> plan_curl(const Call& call, std::string_view url, const Value* options,
                                std::optional<Int> timeout_seconds, CurlPlan& plan);

}  // namespace mood
