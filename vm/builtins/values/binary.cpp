// Bytes as binary strings, as character codes and as Base64.
#include "db/value/binary.h"

#include <algorithm>
#include <cstdint>
#include <string>

#include "db/value/characters.h"
#include "db/value/list.h"
#include "db/value/walk.h"
#include "vm/builtins/values/families.h"
#include "vm/builtins/values/plain_bytes.h"
#include "vm/runtime/size_limits.h"

namespace mood {
namespace {

constexpr Int kMaxByte = 0xFF;
constexpr Int kMaxCodePoint = 0x10FFFF;

// Which integers may stand for a character, and whether they are code points or bytes.
struct Codes {
  Int least = 0;
  Int greatest = kMaxByte;

  bool append(std::string& out, Int code) const {
    if (code < least || code > greatest) {
      return false;
    }
    if (greatest <= kMaxByte) {
      out += static_cast<char>(code);
      return true;
    }
    if (!utf8::is_encodable(static_cast<char32_t>(code))) {
      return false;
    }
    utf8::append(out, static_cast<char32_t>(code));
    return true;
  }
};

// Appends to `out` the strings and character codes in `items`, looking into nested lists. Gives
// nothing on success, and otherwise the failure that the builtin should return.
std::optional<Result> flatten(const Call& call, Rest items, Codes codes, std::string& out) {
  constexpr std::size_t kListsPerClockCheck = 1024;
  const std::size_t limit = call.limits().max_string_bytes;
  LevelStack<Rest> outer;
  std::size_t lists = 0;
  while (!items.empty() || !outer.empty()) {
    if (items.empty()) {
      items = outer.pop();
      continue;
    }
    const Value& item = items.front();
    items = items.subspan(1);
    if (item.is(Type::List)) {
      outer.push(items);
      items = item.as_list().items();
      if (++lists % kListsPerClockCheck == 0 && call.out_of_time()) {
        return Result::aborted(AbortReason::Seconds);
      }
    } else if (item.is(Type::Str)) {
      if (out.size() + item.view().size() > limit) {
        return call.over_quota();
      }
      out += item.view();
    } else if (!item.is(Type::Int) || !codes.append(out, item.as_int())) {
      return Error::InvArg;
    }
    if (out.size() > limit) {
      return call.over_quota();
    }
  }
  return std::nullopt;
}

// The size of to_binary_string(bytes), which can be three times theirs.
std::size_t size_as_binary(std::string_view bytes) {
  constexpr std::size_t kDigitsPerEscape = 2;
  const auto is_escaped = [](unsigned char byte) { return byte < ' ' || byte >= '~'; };
  return bytes.size() +
         kDigitsPerEscape * static_cast<std::size_t>(std::ranges::count_if(bytes, is_escaped));
}

Result encode_binary(Call& call, Rest items) {
  std::string bytes;
  if (auto refusal = flatten(call, items, Codes(), bytes)) {
    return std::move(*refusal);
  }
  if (size_as_binary(bytes) > call.limits().max_string_bytes) {
    return call.over_quota();
  }
  return to_binary_string(bytes);
}

Result characters_of(Call& call, Rest items) {
  Codes codes = call.is_wizard() ? Codes() : Codes{kFirstPlainByte, kLastPlainByte};
  if (call.text().mode() == StringMode::Utf8) {
    codes.greatest = kMaxCodePoint;
  }
  std::string text;
  if (auto refusal = flatten(call, items, codes, text)) {
    return std::move(*refusal);
  }
  // A MOO string cannot hold a NUL, so the result ends at the first one.
  return std::string_view(text).substr(0, text.find('\0'));
}

bool is_printable(char byte) {
  return (byte >= ' ' && byte <= '~') || byte == '\t';
}

Result decode_binary(Call& call, std::string_view binary, std::optional<bool> only_codes) {
  const std::optional<std::string> bytes = from_binary_string(binary);
  if (!bytes) {
    return Error::InvArg;
  }
  const std::size_t limit = call.limits().max_list_weight;
  Value items = Value::list_of();
  for (auto at = bytes->begin(); at != bytes->end();) {
    if (only_codes.value_or(false) || !is_printable(*at)) {
      list_append(items, static_cast<unsigned char>(*at++));
    } else {
      const auto end = std::find_if_not(at, bytes->end(), is_printable);
      list_append(items, std::string_view(at, end));
      at = end;
    }
    if (items.weight() > limit || items.as_list().size() > call.limits().max_list_length) {
      return call.over_quota();
    }
  }
  return items;
}

constexpr char kPad = '=';
constexpr unsigned kDigitBits = 6;
constexpr unsigned kByteBits = 8;
constexpr std::size_t kDigitsPerBlock = 4;
constexpr std::size_t kBytesPerBlock = 3;

std::string_view base64_alphabet(bool url_safe) {
  return url_safe ? "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"
                  : "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
}

Result encode_base64(Call& call, const Str& binary, std::optional<bool> url_safe) {
  const std::optional<std::string> bytes = from_binary_string(binary.view());
  if (!bytes) {
    return call.raise(Error::InvArg, "Invalid binary string", binary);
  }
  if (bytes->size() / kBytesPerBlock * kDigitsPerBlock > call.limits().max_string_bytes + 1) {
    return call.over_quota();
  }
  const std::string_view alphabet = base64_alphabet(url_safe.value_or(false));
  std::string out;
  std::uint32_t bits = 0;
  unsigned held = 0;
  for (const char byte : *bytes) {
    bits = bits << kByteBits | static_cast<unsigned char>(byte);
    for (held += kByteBits; held >= kDigitBits; held -= kDigitBits) {
      out += alphabet[(bits >> (held - kDigitBits)) % alphabet.size()];
    }
  }
  if (held > 0) {
    out += alphabet[(bits << (kDigitBits - held)) % alphabet.size()];
  }
  while (!url_safe.value_or(false) && out.size() % kDigitsPerBlock != 0) {
    out += kPad;
  }
  return out;
}

// Gives a message that says why `encoded` is not valid Base64, or null if it is valid.
const char* base64_fault(std::string_view encoded, bool url_safe) {
  std::size_t pads = 0;
  for (const char digit : encoded) {
    if (digit == kPad) {
      ++pads;
    } else if (base64_alphabet(url_safe).find(digit) == std::string_view::npos) {
      return "Invalid character in encoded data";
    } else if (pads > 0) {
      return "Pad character in encoded data";
    }
  }
  if (pads >= kBytesPerBlock) {
    return "Too many pad characters";
  }
  const bool lacks_padding = !url_safe && encoded.size() % kDigitsPerBlock != 0;
  return lacks_padding || encoded.size() - pads == 1 ? "Invalid length" : nullptr;
}

Result decode_base64(Call& call, const Str& encoded, std::optional<bool> url_safe) {
  if (const char* fault = base64_fault(encoded.view(), url_safe.value_or(false))) {
    return call.raise(Error::InvArg, fault, encoded);
  }
  if (encoded.size() / kDigitsPerBlock * kBytesPerBlock > call.limits().max_string_bytes + 1) {
    return call.over_quota();
  }
  const std::string_view alphabet = base64_alphabet(url_safe.value_or(false));
  std::string bytes;
  std::size_t bits = 0;
  unsigned held = 0;
  for (const char digit : encoded.view().substr(0, encoded.view().find(kPad))) {
    bits = bits << kDigitBits | alphabet.find(digit);
    held += kDigitBits;
    if (held >= kByteBits) {
      held -= kByteBits;
      bytes += static_cast<char>(bits >> held);
    }
  }
  if (size_as_binary(bytes) > longest_reasonable_string(call)) {
    return call.over_quota();
  }
  return to_binary_string(bytes);
}

}  // namespace

void add_binary_builtins(BuiltinTable& table) {
  table.add<characters_of>("chr(item...)",
                           "Makes a string of character codes, strings and lists of them. Only a "
                           "wizard may give codes under 32.");
  table.add<encode_binary>("encode_binary(item...)",
                           "Makes a binary string of bytes, strings and lists of them.");
  table.add<decode_binary>("decode_binary(binary [, only_codes])",
                           "Splits a binary string into printable strings and other bytes.");
  table.add<encode_base64>("encode_base64(binary [, url_safe])",
                           "Writes a binary string's bytes in Base64.");
  table.add<decode_base64>("decode_base64(text [, url_safe])", "Reads Base64 as a binary string.");
}

}  // namespace mood
