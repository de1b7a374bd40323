// Negotiates telnet options with a client, and records what the client says about its terminal.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace mood::net {

// Each field is zero or empty until the client has reported it.
struct Terminal {
  std::uint16_t columns = 0;
  std::uint16_t rows = 0;
  std::string type;
  std::string charset;
};

// Each function that returns a string returns the bytes to send to the client, which may be none.
class TelnetOptions {
 public:
  // Asks for the window's size and the terminal's type, and with `offer_utf8` offers UTF-8. Until
  // this is called, what the client reports is recorded but its commands are never answered. With
  // `refuse_others`, this class also answers Are You There and refuses the options that it does not
  // know. Without it, those are left for the caller to answer.
  std::string negotiate(bool offer_utf8, bool refuse_others);
  // Handles one command from TelnetDecoder.
  std::string take(std::string_view command);
  // Asks the client to show or hide what is typed. To hide a password, the server says that it will
  // do the echoing itself, and then does not.
  std::string set_client_echo(bool enabled);

  bool client_echoes() const { return client_echoes_; }
  const Terminal& terminal() const { return terminal_; }

 private:
  // Where one option stands. Asked means that the server has asked for it and has had no answer.
  enum class Stance : std::uint8_t { Off, Asked, On };

  std::string answer(char verb, char option);
  static std::string settle(Stance& stance, bool wanted, char agree, char refuse, char option);
  std::string answer_echo(bool wanted);
  std::string take_charset(std::string_view body);

  Terminal terminal_;
  Stance window_size_ = Stance::Off;
  Stance terminal_type_ = Stance::Off;
  // Telnet negotiates an option separately for each end: "our" is the server's, "their" the
  // client's.
  Stance our_charset_ = Stance::Off;
  Stance their_charset_ = Stance::Off;
  Stance our_binary_ = Stance::Off;
  Stance their_binary_ = Stance::Off;
  std::string echo_requests_;    // Each WILL or WONT ECHO that may yet be answered, oldest first.
  bool echo_is_agreed_ = false;  // The client has agreed that the server does the echoing.
  bool awaits_charset_ = false;  // The server's CHARSET request has had no answer yet.
  bool negotiates_ = false;
  bool offers_utf8_ = false;
  bool refuses_others_ = false;
  bool client_echoes_ = true;
};

}  // namespace mood::net
