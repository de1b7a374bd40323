#include "server/control/messages.h"

#include <nlohmann/json.hpp>
#include <utility>

#include "server/control/json_values.h"

namespace mood::control {
namespace {

using Json = nlohmann::json;

constexpr std::size_t kLongestId = 256;
constexpr int kOneLine = -1;

// A first pass over JSON, which builds nothing. It catches what the library's parser would accept
// but the protocol does not: nesting that is too deep, and integers too large for 64 bits.
class Inspector final : public Json::json_sax_t {
 public:
  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool key(string_t& /*value*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return enter(); }
  bool start_array(std::size_t /*size*/) override { return enter(); }
  bool end_object() override { return --depth_ >= 0; }
  bool end_array() override { return --depth_ >= 0; }

  // The library reads an integer that does not fit 64 bits as a float.
  bool number_float(number_float_t /*value*/, const string_t& digits) override {
    has_rounded_integer |= digits.find_first_not_of("-0123456789") == std::string::npos;
    return true;
  }

  // The library's own message is not used, because it quotes the input, which may hold a secret.
  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& /*error*/) override {
    throw RpcError(ErrorCode::Parse, "invalid JSON at byte " + std::to_string(position));
  }

  bool has_rounded_integer = false;

 private:
  bool enter() {
    if (++depth_ > kMostDepth) {
      throw RpcError(ErrorCode::TooLarge, "the message nests too deeply");
    }
    return true;
  }

  int depth_ = 0;
};

Inspector inspect(std::string_view source) {
  // The parser would take a NUL byte for the end of the input.
  if (const std::size_t nul = source.find('\0'); nul != std::string_view::npos) {
    throw RpcError(ErrorCode::Parse, "invalid JSON at byte " + std::to_string(nul + 1));
  }
  Inspector inspector;
  Json::sax_parse(source, &inspector);
  return inspector;
}

// Returns the index of the comma or bracket that ends the first value in `json`. `json` must be the
// rest of a valid array, from the start of one of its members.
std::size_t end_of_member(std::string_view json) {
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t index = 0;; ++index) {
    const char byte = json[index];
    if (is_quoted) {
      is_quoted = byte != '"';
      index += byte == '\\' ? 1 : 0;
    } else if (byte == '"') {
      is_quoted = true;
    } else if (depth == 0 && (byte == ',' || byte == ']')) {
      return index;
    } else if (byte == '[' || byte == '{') {
      ++depth;
    } else if (byte == ']' || byte == '}') {
      --depth;
    }
  }
}

struct Document {
  explicit Document(std::string_view source)
      : inspector(inspect(source)), root(Json::parse(source)) {}

  Value decode(const Json& part, Text text) const {
    if (inspector.has_rounded_integer) {
      throw RpcError(ErrorCode::InvalidParams, "an integer does not fit 64 bits");
    }
    return decode_value(part, text);
  }

  Inspector inspector;
  Json root;
};

void require(bool condition, const char* rule) {
  if (!condition) {
    throw RpcError(ErrorCode::InvalidRequest, rule);
  }
}

void read_request(const Document& document, Text text, Message& message) {
  const Json& root = document.root;
  require(root.contains("method") && root["method"].is_string(), "`method` must be a string");
  message.method = root["method"].get<std::string>();
  if (!root.contains("id")) {
    message.id.clear();
  }
  const auto params = root.find("params");
  const bool has_params = params != root.end() && !(params->is_structured() && params->empty());
  message.body = has_params ? document.decode(*params, text) : Value::empty_map();
  if (!message.body.is(Type::Map)) {
    throw RpcError(ErrorCode::InvalidParams, "`params` must be an object");
  }
}

void read_into(std::string_view line, Text text, Message& message) {
  const Document document(line);
  const Json& root = document.root;
  require(root.is_object(), "a message must be a JSON object, and a batch an array of 1 to 1,000");
  if (const auto id = root.find("id"); id != root.end()) {
    require(
        (id->is_string() || id->is_number() || id->is_null()) && id->dump().size() <= kLongestId,
        "`id` must be a number or a short string");
    message.id = id->dump();
  }
  require(root.contains("jsonrpc") && root["jsonrpc"] == "2.0", "`jsonrpc` must be \"2.0\"");
  if (root.contains("method") || root.contains("result") == root.contains("error")) {
    read_request(document, text, message);
    return;
  }
  const bool failed = root.contains("error");
  message.kind = failed ? Message::Kind::Error : Message::Kind::Result;
  message.body = document.decode(root[failed ? "error" : "result"], text);
}

std::string line_of(const MessageId& id, const std::string& members) {
  std::string line = R"({"jsonrpc":"2.0",)";
  if (!id.empty()) {
    line.append(R"("id":)").append(id).append(",");
  }
  line.append(members).append("}\n");
  if (line.size() > kMostMessageBytes) {
    throw RpcError(ErrorCode::TooLarge, "the value is too large");
  }
  return line;
}

std::string quoted_text(std::string_view text) {
  return Json(text).dump(kOneLine, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

Message read_message(std::string_view line, Text text) {
  Message message;
  try {
    read_into(line, text, message);
  } catch (const RpcError& fault) {
    message.fault = fault;
  }
  return message;
}

// The members are left as text, so that each is read just as a line of its own would be, and an
// error in one member does not affect the others.
std::vector<std::string_view> members_of_batch(std::string_view line) {
  constexpr std::string_view kBlanks = " \t\r";
  std::size_t mark = line.find_first_not_of(kBlanks);
  if (mark == std::string_view::npos || line[mark] != '[') {
    return {};
  }
  try {
    inspect(line);
  } catch (const RpcError&) {
    return {};
  }
  if (line[line.find_first_not_of(kBlanks, mark + 1)] == ']') {
    return {};
  }
  std::vector<std::string_view> members;
  while (line[mark] != ']') {
    if (members.size() == kMostBatchMembers) {
      return {};
    }
    line.remove_prefix(mark + 1);
    mark = end_of_member(line);
    members.push_back(line.substr(0, mark));
  }
  return members;
}

std::string request_line(const MessageId& id, std::string_view method, const Value& params) {
  return line_of(id, R"("method":)" + quoted_text(method) + R"(,"params":)" +
                         encode_value(params, Opaque::Refuse, 1).dump());
}

std::string result_line(const MessageId& id, const Value& result) {
  return line_of(id, R"("result":)" + encode_value(result, Opaque::Describe, 1).dump());
}

std::string error_line(const MessageId& id, const RpcError& error) {
  const std::string start = R"("error":{"code":)" + std::to_string(static_cast<int>(error.code)) +
                            R"(,"message":)" + quoted_text(error.what());
  if (error.data.is(Type::None)) {
    return line_of(id, start + '}');
  }
  try {
    return line_of(
        id, start + R"(,"data":)" + encode_value(error.data, Opaque::Describe, 2).dump() + '}');
  } catch (const RpcError&) {
    return line_of(id, start + '}');
  }
}

Value value_from_json(std::string_view json) {
  const Document document(json);
  return document.decode(document.root, Text());
}

std::string value_to_json(const Value& value) {
  return encode_value(value, Opaque::Describe, 0).dump(kOneLine, ' ', true);
}

}  // namespace mood::control
