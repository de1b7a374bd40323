// Splits a client's bytes into lines and telnet commands, however they fall into packets.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace mood::net {

// A line ends with CR LF, CR NUL, CR or LF. Backspace and delete erase a character. Other control
// characters but tab are dropped, and so are bytes outside ASCII unless they are taken as UTF-8.
class TelnetDecoder {
 public:
  class Sink {
   public:
    virtual ~Sink() = default;
    // One line, without its ending. The text may not be valid UTF-8.
    virtual void line(std::string_view text) = 0;
    // One whole telnet command, as it was sent, beginning with its IAC byte.
    virtual void command(std::string_view bytes) = 0;
  };

  TelnetDecoder(bool utf8, std::size_t longest) : longest_(longest), utf8_(utf8) {}

  // Passes each finished line and command to `sink`, and keeps any unfinished one. Returns false if
  // a line or a command has grown past `longest` bytes; the decoder must not be used after that.
  [[nodiscard]] bool decode(std::string_view bytes, Sink& sink);

  // From now on, the commands Erase Character and Erase Line also edit the unfinished line.
  void obey_erasures() { obeys_erasures_ = true; }

  // Whether there are bytes that belong to no finished line or command.
  bool has_unfinished() const { return !line_.empty() || !verbatim_.empty() || is_in_command(); }
  // For binary mode: removes those bytes and returns them as they were sent, followed by `next`,
  // the bytes that have come since. If `next` begins with the LF of a CR LF that ended the last
  // line, that is left out.
  std::string interrupt(std::string_view next = "");

 private:
  // What the last bytes were: text, an IAC (Command), IAC and WILL, WONT, DO or DONT (Option), the
  // inside of a subnegotiation, or an IAC inside one (SubnegotiationCommand).
  enum class State : std::uint8_t { Text, Command, Option, Subnegotiation, SubnegotiationCommand };

  bool is_in_command() const { return state_ != State::Text; }
  bool is_printable(char byte) const;
  void add_text(std::string_view text);
  void add_verbatim(std::string_view bytes);
  std::string take_line();
  std::size_t decode_text(std::string_view bytes, Sink& sink);
  void decode_command(char byte, Sink& sink);
  void erase_character();

  std::string line_;
  // The unfinished line as it was sent, with the bytes that are dropped from `line_` or that edit
  // it. It is empty if there are none.
  std::string verbatim_;
  std::string command_;
  std::size_t longest_;
  State state_ = State::Text;
  bool utf8_;
  bool after_return_ = false;  // A CR has just ended a line, so an LF next ends no other.
  bool obeys_erasures_ = false;
  bool is_verbatim_lost_ = false;  // `verbatim_` grew too long, and stays empty for this line.
};

}  // namespace mood::net
