#include "net/telnet_options.h"

#include <strings.h>

#include <algorithm>
#include <climits>
#include <utility>

#include "net/telnet.h"

namespace mood::net {
namespace {

using namespace telnet;

constexpr std::size_t kNegotiationSize = 3;
constexpr std::size_t kTrailerSize = 2;
constexpr std::size_t kWindowSizeBytes = 4;
constexpr std::size_t kLongestName = 40;
constexpr std::size_t kMostEchoRequests = 255;
constexpr std::string_view kUtf8 = "UTF-8";

constexpr char kTypeIs = 0;
constexpr char kTypeSend = 1;
constexpr char kCharsetRequest = 1;
constexpr char kCharsetAccepted = 2;
constexpr char kCharsetRejected = 3;

std::string subnegotiation(char option, char kind, std::string_view text = "") {
  return negotiation(kSubnegotiation, option) + kind + std::string(text) + kCommand +
         kEndSubnegotiation;
}

// Returns the bytes between IAC SB option and IAC SE. The byte 255 is doubled inside a
// subnegotiation, and this undoes that.
std::string body_of(std::string_view command) {
  std::string body;
  for (std::size_t index = kNegotiationSize; index + kTrailerSize < command.size(); ++index) {
    body += command[index];
    if (command[index] == kCommand && command[index + 1] == kCommand) {
      ++index;
    }
  }
  return body;
}

std::uint16_t number_at(std::string_view body, std::size_t index) {
  return static_cast<std::uint16_t>(static_cast<unsigned char>(body[index]) << CHAR_BIT |
                                    static_cast<unsigned char>(body[index + 1]));
}

std::string printable_name(std::string_view bytes) {
  std::string name(bytes.substr(0, kLongestName));
  std::erase_if(name, [](char byte) { return byte < ' ' || byte > '~'; });
  return name;
}

// Whether a CHARSET request names UTF-8. The list's first byte is the separator between its names.
// An offer to accept a translation table, and a version byte, may come before the list.
bool lists_utf8(std::string_view names) {
  // RFC 2066 spells it both ways.
  for (const std::string_view offer : {"[TTABLE]", "[TTABLE ]"}) {
    if (names.starts_with(offer)) {
      names.remove_prefix(std::min(offer.size() + 1, names.size()));
    }
  }
  while (!names.empty()) {
    const std::size_t end = std::min(names.find(names.front(), 1), names.size());
    if (strcasecmp(std::string(names.substr(1, end - 1)).c_str(), "UTF-8") == 0) {
      return true;
    }
    names.remove_prefix(end);
  }
  return false;
}

}  // namespace

std::string TelnetOptions::negotiate(bool offer_utf8, bool refuse_others) {
  negotiates_ = true;
  offers_utf8_ = offer_utf8;
  refuses_others_ = refuse_others;
  window_size_ = Stance::Asked;
  terminal_type_ = Stance::Asked;
  std::string requests = negotiation(kDo, kWindowSize) + negotiation(kDo, kTerminalType);
  if (offer_utf8) {
    our_charset_ = Stance::Asked;
    // Outside binary mode, the `telnet` program mistakes some bytes of UTF-8 characters for its own
    // control keys.
    their_binary_ = Stance::Asked;
    requests += negotiation(kWill, kCharset) + negotiation(kDo, kBinary);
  }
  return requests;
}

std::string TelnetOptions::take(std::string_view command) {
  if (command.size() < kNegotiationSize) {
    return refuses_others_ && command.ends_with(kAreYouThere) ? "[Yes]\r\n" : "";
  }
  const char option = command[2];
  if (command[1] != kSubnegotiation) {
    return negotiates_ ? answer(command[1], option) : "";
  }
  const std::string body = body_of(command);
  if (option == kWindowSize && body.size() == kWindowSizeBytes) {
    terminal_.columns = number_at(body, 0);
    terminal_.rows = number_at(body, 2);
  } else if (option == kTerminalType && body.starts_with(kTypeIs)) {
    terminal_.type = printable_name(std::string_view(body).substr(1));
  } else if (option == kCharset) {
    return take_charset(body);
  }
  return "";
}

std::string TelnetOptions::set_client_echo(bool enabled) {
  client_echoes_ = enabled;
  const char request = enabled ? kWont : kWill;
  if (negotiates_ && echo_requests_.size() < kMostEchoRequests) {
    echo_requests_ += request;
  }
  return negotiation(request, kEcho);
}

// Records that the client wants an option on or off, and returns the reply. There is no reply if
// nothing changed, or if the client was answering the server, so that the two ends cannot answer
// each other for ever.
std::string TelnetOptions::settle(Stance& stance, bool wanted, char agree, char refuse,
                                  char option) {
  const Stance before = std::exchange(stance, wanted ? Stance::On : Stance::Off);
  if (before == stance || before == Stance::Asked) {
    return "";
  }
  return negotiation(wanted ? agree : refuse, option);
}

std::string TelnetOptions::answer(char verb, char option) {
  const bool wanted = verb == kWill || verb == kDo;
  const bool is_theirs = verb == kWill || verb == kWont;
  if (is_theirs && option == kWindowSize) {
    return settle(window_size_, wanted, kDo, kDont, option);
  }
  if (is_theirs && option == kTerminalType) {
    const bool begins = wanted && terminal_type_ != Stance::On;
    return settle(terminal_type_, wanted, kDo, kDont, option) +
           (begins ? subnegotiation(option, kTypeSend) : "");
  }
  if (option == kBinary && offers_utf8_) {
    return is_theirs ? settle(their_binary_, wanted, kDo, kDont, option)
                     : settle(our_binary_, wanted, kWill, kWont, option);
  }
  if (option == kCharset && offers_utf8_) {
    if (is_theirs) {
      return settle(their_charset_, wanted, kDo, kDont, option);
    }
    const bool begins = wanted && our_charset_ != Stance::On;
    awaits_charset_ = begins || (wanted && awaits_charset_);
    return settle(our_charset_, wanted, kWill, kWont, option) +
           (begins ? subnegotiation(option, kCharsetRequest, ";UTF-8") : "");
  }
  if (!is_theirs && option == kEcho) {
    return answer_echo(wanted);
  }
  if (!wanted || (!refuses_others_ && option != kEcho)) {
    return "";
  }
  return negotiation(is_theirs ? kDont : kWont, option);
}

// Handles the client's DO ECHO or DONT ECHO. A world can change `client-echo` again before the
// client has answered, so the requests are remembered. Mistaking an answer for a new request, and
// replying to it, would start an endless exchange.
std::string TelnetOptions::answer_echo(bool wanted) {
  // A client does not answer a request for what is so already (RFC 1143), such as the WONT that
  // follows a WILL which it refused.
  echo_requests_.erase(0, echo_requests_.find_first_not_of(echo_is_agreed_ ? kWill : kWont));
  if (!echo_requests_.empty()) {
    echo_is_agreed_ = wanted && echo_requests_.front() == kWill;
    echo_requests_.erase(0, 1);
    return "";
  }
  const bool was_agreed = std::exchange(echo_is_agreed_, wanted && !client_echoes_);
  if (wanted == was_agreed && wanted == echo_is_agreed_) {
    return "";
  }
  return negotiation(echo_is_agreed_ ? kWill : kWont, kEcho);
}

std::string TelnetOptions::take_charset(std::string_view body) {
  if (body.starts_with(kCharsetAccepted) || body.starts_with(kCharsetRejected)) {
    awaits_charset_ = false;
  }
  if (body.starts_with(kCharsetAccepted)) {
    terminal_.charset = printable_name(body.substr(1));
  }
  if (!body.starts_with(kCharsetRequest) || !offers_utf8_) {
    return "";
  }
  // If both ends have sent a request at the same time, the server's stands and the client's is
  // rejected.
  if (awaits_charset_ || !lists_utf8(body.substr(1))) {
    return subnegotiation(kCharset, kCharsetRejected);
  }
  terminal_.charset = kUtf8;
  return subnegotiation(kCharset, kCharsetAccepted, kUtf8);
}

}  // namespace mood::net
