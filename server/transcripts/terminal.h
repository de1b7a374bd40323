// The client's end of a simulated connection: it types a transcript's lines, and collects what the
// server sends.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "net/connection.h"

namespace mood::transcripts {

// A line that arrived, or one of script.h's events.
struct Heard {
  std::string text;
  bool is_event = false;
};

// A terminal must outlive the connections that it makes, and has only one at a time.
class Terminal {
 public:
  bool is_open() const { return is_open_; }
  // Connects as if from `address`, and returns the server's end of the connection.
  std::unique_ptr<net::Connection> open(const std::string& address);

  // The server sees neither of these until deliver() is called.
  void type(std::string_view line) { typed_.append(line).append("\r\n"); }
  void hang_up() { is_hanging_up_ = true; }
  // Passes on what was typed, and any hang-up. Call it only between tasks.
  void deliver();

  // Returns what has been heard since the last call. Text with no newline yet, such as a prompt,
  // counts as a line.
  std::vector<Heard> take();

 private:
  class Connection;

  void receive(std::string_view bytes);
  void end_partial_line();
  void note(std::string_view event);

  net::Receiver* server_ = nullptr;
  std::string typed_;
  std::string partial_line_;
  std::vector<Heard> heard_;
  bool is_open_ = false;
  bool is_read_ = true;  // False while the server has paused its reading.
  bool is_hanging_up_ = false;
};

}  // namespace mood::transcripts
