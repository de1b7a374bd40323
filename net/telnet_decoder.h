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

  // For a change to binary mode: removes and returns the unfinished line, and forgets a CR just
  // seen.
  std::string interrupt();

 private:
  // What the last bytes were: text, an IAC (Command), IAC and WILL, WONT, DO or DONT (Option), the
  // inside of a subnegotiation, or an IAC inside one (SubnegotiationCommand).
  enum class State : std::uint8_t { Text, Command, Option, Subnegotiation, SubnegotiationCommand };

  bool is_printable(char byte) const;
  std::size_t decode_text(std::string_view bytes, Sink& sink);
  void decode_command(char byte, Sink& sink);
  void erase_character();

  std::string line_;
  std::string command_;
  std::size_t longest_;
  State state_ = State::Text;
  bool utf8_;
  bool after_return_ = false;  // A CR has just ended a line, so an LF next ends no other.
  bool obeys_erasures_ = false;
};

}  // namespace mood::net
