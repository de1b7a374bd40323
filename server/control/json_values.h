// Converts MOO values to JSON and back, without loss. The generate_json() builtin will not do: it
// rounds floats, reads escapes in strings and writes bytes that are not UTF-8.
//
// A value that JSON has no form for is *tagged*: it is written as an object whose one key starts
// with `$`, such as {"$obj": 3}. docs/control.md lists the forms.
#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>

#include "db/value/text.h"

namespace mood::control {

// How to encode a waif or an anonymous object, which means nothing outside the world. Describe
// writes only its type, as {"$opaque": "waif"}, and Refuse throws RpcError.
enum class Opaque : std::uint8_t { Describe, Refuse };

// Throws RpcError if the value cannot be sent. `depth` is how many arrays and objects will enclose
// the value in its message.
nlohmann::json encode_value(const Value& value, Opaque opaque, int depth);
// Throws RpcError if the JSON is no MOO value or is too large. It recurses, so the caller must have
// checked that the JSON nests no deeper than kMostDepth.
Value decode_value(const nlohmann::json& json, Text text);

}  // namespace mood::control
