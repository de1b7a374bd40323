#include "config/option.h"

#include <arpa/inet.h>

#include <algorithm>
#include <charconv>
#include <limits>

#include "config/nearest.h"

namespace mood {
namespace {

using Form = Option::Form;
using Number = Settings::Number;

constexpr Number kMaxPort = 65'535;
constexpr Number kMaxThreads = 256;
constexpr Number kMaxCount = std::numeric_limits<std::int32_t>::max();
constexpr Number kIpv4Bits = 32;
constexpr Number kIpv6Bits = 128;

struct Range {
  Number least;
  Number most;
};

std::optional<Range> range_of(Form form) {
  switch (form) {
    case Form::Port:
      return Range{1, kMaxPort};
    case Form::OptionalPort:
      return Range{0, kMaxPort};
    case Form::Count:
      return Range{1, kMaxCount};
    case Form::OptionalCount:
      return Range{0, kMaxCount};
    case Form::Threads:
      return Range{1, kMaxThreads};
    default:
      return std::nullopt;
  }
}

std::optional<Number> whole_number(std::string_view text) {
  Number number = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && stop == text.data() + text.size() ? std::optional(number)
                                                                   : std::nullopt;
}

// Returns 32 for a numeric IPv4 address, 128 for an IPv6 one, and 0 for any other text.
Number address_bits(const std::string& text) {
  in6_addr parsed{};
  if (inet_pton(AF_INET, text.c_str(), &parsed) == 1) {
    return kIpv4Bits;
  }
  return inet_pton(AF_INET6, text.c_str(), &parsed) == 1 ? kIpv6Bits : 0;
}

bool is_network(const std::string& text) {
  const std::size_t slash = text.find('/');
  const Number bits = address_bits(text.substr(0, slash));
  if (bits == 0 || slash == std::string::npos) {
    return bits != 0;
  }
  const std::optional<Number> prefix = whole_number(std::string_view(text).substr(slash + 1));
  return prefix && *prefix >= 0 && *prefix <= bits;
}

bool has_form(const std::string& text, Form form) {
  if (text.find('\0') != std::string::npos) {
    return false;
  }
  switch (form) {
    case Form::Path:
      return !text.empty() && text != "-";
    case Form::OptionalPath:
      return text != "-";
    case Form::Output:
      return true;
    case Form::Address:
      return address_bits(text) != 0;
    case Form::Network:
      return is_network(text);
    default:
      return false;
  }
}

bool has_form(Number number, Form form) {
  const std::optional<Range> range = range_of(form);
  return range && number >= range->least && number <= range->most;
}

bool has_form(bool /*truth*/, Form form) {
  return form == Form::Switch;
}

template <typename T>
bool store(T* target, const Option::Scalar& value, Form form) {
  const T* given = std::get_if<T>(&value);
  if (given == nullptr || !has_form(*given, form)) {
    return false;
  }
  *target = *given;
  return true;
}

template <typename T>
bool store(std::vector<T>* target, const Option::Scalar& value, Form form) {
  T item{};
  if (!store(&item, value, form)) {
    return false;
  }
  if (std::ranges::find(*target, item) == target->end()) {
    target->push_back(std::move(item));
  }
  return true;
}

bool store(Option::Choice choice, const Option::Scalar& value, Form /*form*/) {
  const auto* name = std::get_if<std::string>(&value);
  const auto found = name != nullptr ? std::ranges::find(choice.names, *name) : choice.names.end();
  if (found == choice.names.end()) {
    return false;
  }
  *choice.index = static_cast<unsigned char>(found - choice.names.begin());
  return true;
}

std::string show(const bool* truth) {
  return *truth ? "true" : "false";
}

std::string show(const Number* number) {
  return std::to_string(*number);
}

std::string show(const std::string* text) {
  std::string quoted = "\"";
  for (const char character : *text) {
    if (character == '"' || character == '\\') {
      quoted += '\\';
    }
    quoted += character;
  }
  return quoted + '"';
}

std::string show(Option::Choice choice) {
  return '"' + std::string(choice.names[*choice.index]) + '"';
}

template <typename T>
std::string show(const std::vector<T>* items) {
  std::string list;
  for (const T& item : *items) {
    list += (list.empty() ? "" : ", ") + show(&item);
  }
  return '[' + list + ']';
}

std::string joined(std::span<const std::string_view> names, std::string_view separator) {
  std::string text;
  for (const std::string_view name : names) {
    text.append(text.empty() ? "" : separator).append(name);
  }
  return text;
}

}  // namespace

bool Option::is_list() const {
  return std::holds_alternative<std::vector<Number>*>(target) ||
         std::holds_alternative<std::vector<std::string>*>(target);
}

std::string Option::placeholder() const {
  switch (form) {
    case Form::Path:
    case Form::OptionalPath:
    case Form::Output:
      return "PATH";
    case Form::Address:
    case Form::Network:
      return "ADDRESS";
    case Form::Port:
    case Form::OptionalPort:
      return "PORT";
    case Form::Choice:
      return joined(std::get<Choice>(target).names, "|");
    case Form::Switch:
      return "";
    default:
      return "N";
  }
}

std::string Option::expectation() const {
  if (const std::optional<Range> range = range_of(form)) {
    return "a whole number from " + std::to_string(range->least) + " to " +
           std::to_string(range->most);
  }
  switch (form) {
    case Form::Address:
      return R"(a numeric address, such as "127.0.0.1" or "::1")";
    case Form::Network:
      return R"(a numeric address or a network, such as "127.0.0.1" or "10.0.0.0/8")";
    case Form::Choice:
      return "one of \"" + joined(std::get<Choice>(target).names, "\", \"") + '"';
    case Form::Switch:
      return "true or false";
    default:
      return "a path";
  }
}

std::string Option::literal() const {
  return std::visit([](auto member) { return show(member); }, target);
}

Option::Scalar Option::scalar_from(std::string_view text) const {
  if (const std::optional<Number> number = whole_number(text); number && range_of(form)) {
    return *number;
  }
  if (form == Form::Switch && (text == "true" || text == "false")) {
    return text == "true";
  }
  return std::string(text);
}

void Option::clear() const {
  if (const auto* numbers = std::get_if<std::vector<Number>*>(&target)) {
    (*numbers)->clear();
  } else if (const auto* texts = std::get_if<std::vector<std::string>*>(&target)) {
    (*texts)->clear();
  }
}

std::optional<std::string> Option::take(const Scalar& value) const {
  if (std::visit([&](auto member) { return store(member, value, form); }, target)) {
    return std::nullopt;
  }
  std::string reason = "must be " + expectation() + ", not " +
                       std::visit([](const auto& given) { return show(&given); }, value);
  const auto* choice = std::get_if<Choice>(&target);
  if (const auto* name = std::get_if<std::string>(&value); choice != nullptr && name != nullptr) {
    reason += "; did you mean \"" + std::string(nearest_name(*name, choice->names)) + "\"?";
  }
  if (value == Scalar(std::string("-")) && (form == Form::Path || form == Form::OptionalPath)) {
    reason += "; it cannot be standard input or output";
  }
  return reason;
}

}  // namespace mood
