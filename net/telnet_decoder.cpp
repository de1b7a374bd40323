#include "net/telnet_decoder.h"

#include <utility>

#include "net/telnet.h"

namespace mood::net {
namespace {

constexpr unsigned char kDelete = 0x7F;
constexpr std::size_t kLongestCharacter = 4;

bool is_continuation(char byte) {
  constexpr unsigned kMask = 0xC0;
  constexpr unsigned kMark = 0x80;
  return (static_cast<unsigned char>(byte) & kMask) == kMark;
}

bool is_ascii(char byte) {
  return static_cast<unsigned char>(byte) <= kDelete;
}

}  // namespace

bool TelnetDecoder::decode(std::string_view bytes, Sink& sink) {
  while (!bytes.empty()) {
    if (state_ == State::Text) {
      bytes.remove_prefix(decode_text(bytes, sink));
    } else {
      decode_command(bytes.front(), sink);
      bytes.remove_prefix(1);
    }
    if (line_.size() > longest_ || command_.size() > longest_) {
      return false;
    }
  }
  return true;
}

std::string TelnetDecoder::interrupt(std::string_view next) {
  if (after_return_ && !is_in_command() && next.starts_with('\n')) {
    next.remove_prefix(1);
  }
  after_return_ = false;
  if (!verbatim_.empty()) {
    line_.swap(verbatim_);
  }
  std::string bytes = take_line();
  if (std::exchange(state_, State::Text) != State::Text) {
    bytes += std::exchange(command_, {});
  }
  bytes += next;
  return bytes;
}

void TelnetDecoder::add_text(std::string_view text) {
  line_ += text;
  if (!verbatim_.empty()) {
    add_verbatim(text);
  }
}

// Records bytes as they were sent. Call it before they edit the line.
void TelnetDecoder::add_verbatim(std::string_view bytes) {
  if (is_verbatim_lost_) {
    return;
  }
  if (verbatim_.empty()) {
    verbatim_ = line_;
  }
  verbatim_ += bytes;
  if (verbatim_.size() > longest_) {
    std::string().swap(verbatim_);
    is_verbatim_lost_ = true;
  }
}

std::string TelnetDecoder::take_line() {
  std::string().swap(verbatim_);
  is_verbatim_lost_ = false;
  return std::exchange(line_, {});
}

bool TelnetDecoder::is_printable(char byte) const {
  const auto code = static_cast<unsigned char>(byte);
  if (code < kDelete) {
    return code >= ' ' || byte == '\t';
  }
  return utf8_ && code != kDelete && byte != telnet::kCommand;
}

// Consumes a run of printable bytes and the byte that ends it. Returns how many bytes it consumed.
std::size_t TelnetDecoder::decode_text(std::string_view bytes, Sink& sink) {
  std::size_t size = 0;
  while (size < bytes.size() && is_printable(bytes[size])) {
    ++size;
  }
  const std::string_view run = bytes.substr(0, size);
  after_return_ = after_return_ && run.empty();
  if (size == bytes.size() || line_.size() + size > longest_) {
    add_text(run);
    return size;
  }
  const char last = bytes[size];
  const bool ends_line = last == '\r' || (last == '\n' && !after_return_);
  const bool completes_ending = after_return_ && (last == '\n' || last == '\0');
  if (ends_line && !has_unfinished() && !is_verbatim_lost_) {
    sink.line(run);
  } else {
    add_text(run);
    if (ends_line) {
      sink.line(take_line());
    } else if (last != telnet::kCommand && !completes_ending) {
      add_verbatim(bytes.substr(size, 1));
    }
    if (last == '\b' || last == kDelete) {
      erase_character();
    }
  }
  if (last == telnet::kCommand) {
    state_ = State::Command;
    command_ = last;
  } else {
    after_return_ = last == '\r';
  }
  return size + 1;
}

void TelnetDecoder::decode_command(char byte, Sink& sink) {
  command_ += byte;
  const State before = std::exchange(state_, State::Text);
  if (before == State::Subnegotiation) {
    state_ = byte == telnet::kCommand ? State::SubnegotiationCommand : State::Subnegotiation;
  } else if (before == State::SubnegotiationCommand) {
    state_ = byte == telnet::kEndSubnegotiation ? State::Text : State::Subnegotiation;
  } else if (before == State::Command) {
    if (byte == telnet::kCommand) {
      // IAC IAC means the byte 255, which is valid in neither ASCII nor UTF-8.
      add_verbatim(command_);
      return;
    }
    if (byte == telnet::kSubnegotiation) {
      state_ = State::Subnegotiation;
    } else if (byte == telnet::kWill || byte == telnet::kWont || byte == telnet::kDo ||
               byte == telnet::kDont) {
      state_ = State::Option;
    } else if (obeys_erasures_ && byte == telnet::kEraseCharacter) {
      erase_character();
    } else if (obeys_erasures_ && byte == telnet::kEraseLine) {
      line_.clear();
    }
  }
  if (state_ == State::Text) {
    sink.command(std::exchange(command_, {}));
  }
}

// Erases the line's last character, which in UTF-8 may be several bytes.
void TelnetDecoder::erase_character() {
  if (line_.empty()) {
    return;
  }
  std::size_t start = line_.size() - 1;
  while (start > 0 && is_continuation(line_[start]) && !is_ascii(line_[start - 1]) &&
         line_.size() - start < kLongestCharacter) {
    --start;
  }
  line_.resize(start);
}

}  // namespace mood::net
