#include <random>
#include <string>
#include <utility>
#include <vector>

#include "net/telnet_decoder.h"
#include "net/telnet_options.h"
#include "tests/support/catch.h"

namespace mood::net {
namespace {

using namespace std::string_literals;
using Strings = std::vector<std::string>;

constexpr std::size_t kRoomy = 1000;

struct Record : TelnetDecoder::Sink {
  void line(std::string_view text) override { events.emplace_back(text); }
  void command(std::string_view bytes) override { events.push_back("!" + std::string(bytes)); }

  Strings events;
};

// Checks too that the answer is the same for packets of every size.
Strings decode(std::string_view bytes, bool utf8 = false) {
  Record whole;
  REQUIRE(TelnetDecoder(utf8, kRoomy).decode(bytes, whole));
  for (std::size_t size = 1; size < bytes.size(); ++size) {
    TelnetDecoder decoder(utf8, kRoomy);
    Record pieces;
    for (std::size_t start = 0; start < bytes.size(); start += size) {
      REQUIRE(decoder.decode(bytes.substr(start, size), pieces));
    }
    REQUIRE(pieces.events == whole.events);
  }
  return whole.events;
}

TEST_CASE("every form of line ending ends one line") {
  CHECK(decode("a\r\nb\nc\rd\r\0e\r\n\r\n\n\r\runfinished"s) ==
        Strings{"a", "b", "c", "d", "e", "", "", "", ""});
}

TEST_CASE("random lines and commands arrive whole, wherever the packets are cut") {
  const Strings texts = {"look", " ", "\xC3\xA9", "\xE6\x97\xA5"};
  const Strings endings = {"\r\n", "\r\0"s, "\n"};
  const Strings commands = {"\xFF\xF1", "\xFF\xFD\r", "\xFF\xFA\x1F\r\n\xFF\xFF\xF0\xFF\xF0"};
  std::mt19937 random(1);
  for (int round = 0; round < 100; ++round) {
    std::string bytes;
    std::string line;
    Strings expected;
    for (int piece = 0; piece < 12; ++piece) {
      if (const std::size_t kind = random() % 4; kind == 0) {
        bytes += endings[random() % endings.size()];
        expected.push_back(std::exchange(line, ""));
      } else if (kind == 1) {
        const std::string& command = commands[random() % commands.size()];
        bytes += command;
        expected.push_back("!" + command);
      } else {
        const std::string& text = texts[random() % texts.size()];
        bytes += text;
        line += text;
      }
    }
    REQUIRE(decode(bytes, true) == expected);
  }
}

TEST_CASE("backspace and delete erase, and other control characters are dropped") {
  CHECK(decode("\blooj\bk\x01\tx\x7Fme\x1B\n") == Strings{"look\tme"});
}

TEST_CASE("telnet commands are lifted out of lines whole") {
  CHECK(decode("lo\xFF\xFB\x1Fok\xFF\xF1\r\xFF\xFD\x01\n") ==
        Strings{"!\xFF\xFB\x1F", "!\xFF\xF1", "look", "!\xFF\xFD\x01"});
  CHECK(decode("\xFF\xFA\x1F\xFF\xFF\xF0\r\n\xFF\xF0x\xFF\xFFy\n") ==
        Strings{"!\xFF\xFA\x1F\xFF\xFF\xF0\r\n\xFF\xF0", "xy"});
}

TEST_CASE("bytes outside ASCII arrive whole in UTF-8, and are otherwise dropped") {
  CHECK(decode("hé 世界😀\n", true) == Strings{"hé 世界😀"});
  CHECK(decode("hé\n") == Strings{"h"});
}

TEST_CASE("backspace erases a whole UTF-8 character, or one stray byte") {
  CHECK(decode("é😀\b世\b!\n", true) == Strings{"é!"});
  CHECK(decode("a\x80\b\n", true) == Strings{"a"});
}

TEST_CASE("Erase Character and Erase Line edit the line only once they are to be obeyed") {
  const std::string typed = "say\xFF\xF8looé\xFF\xF7k\n";
  CHECK(decode(typed, true).back() == "saylooék");
  TelnetDecoder decoder(true, kRoomy);
  decoder.obey_erasures();
  Record record;
  REQUIRE(decoder.decode(typed, record));
  CHECK(record.events == Strings{"!\xFF\xF8", "!\xFF\xF7", "look"});
}

TEST_CASE("Are You There is answered, unless it is left to the world") {
  TelnetOptions options;
  CHECK(options.take("\xFF\xF6").empty());
  options.negotiate(false, true);
  CHECK(options.take("\xFF\xF6") == "[Yes]\r\n");
  CHECK(options.take("\xFF\xF1").empty());
  options.negotiate(false, false);
  CHECK(options.take("\xFF\xF6").empty());
}

TEST_CASE("a line or a subnegotiation past the limit is refused") {
  Record record;
  CHECK(TelnetDecoder(false, 4).decode("1234\n1234\n", record));
  CHECK_FALSE(TelnetDecoder(false, 4).decode("12345\n", record));
  CHECK_FALSE(TelnetDecoder(false, 4).decode("\xFF\xFA\x18xyz", record));
  CHECK(record.events == Strings{"1234", "1234"});
}

// What binary mode is given, if `before` came in line mode and `after` follows.
std::string tail_of(std::string_view before, std::string_view after = "") {
  TelnetDecoder decoder(false, 12);
  Record record;
  REQUIRE(decoder.decode(before, record));
  const std::string tail = decoder.interrupt(after);
  CHECK_FALSE(decoder.has_unfinished());
  REQUIRE(decoder.decode("next\n", record));
  CHECK(record.events.back() == "next");
  return tail;
}

TEST_CASE("binary mode gets the bytes after the last line as they were sent") {
  CHECK(tail_of("a\x01\r\nb\0\bc\x80\xFF\xFF"s, "d") == "b\0\bc\x80\xFF\xFF"s + "d");
  CHECK(tail_of("a\r\0"s).empty());
  CHECK(tail_of("a\n\0"s) == "\0"s);
  CHECK(tail_of("a" + std::string(20, '\x01') + "b") == "ab");
}

TEST_CASE("binary mode gets an unfinished telnet command, but no finished one") {
  CHECK(tail_of("a\xFF\xFB\x1Fz\xFF\xFB") == "az\xFF\xFB");
  CHECK(tail_of("\xFF\xFA\x18x") == "\xFF\xFA\x18x");
}

TEST_CASE("binary mode does not get the second half of a line's CR LF") {
  CHECK(tail_of("a\r", "\n\n") == "\n");
  CHECK(tail_of("a\r\n", "\n") == "\n");
  CHECK(tail_of("a\rb", "\n") == "b\n");
}

TEST_CASE("until it negotiates, the server overhears the terminal and answers nothing") {
  TelnetOptions options;
  CHECK(options.take("\xFF\xFB\x1F").empty());
  CHECK(options.take("\xFF\xFA\x1F\0\xFF\xFF\0\x18\xFF\xF0"s).empty());
  CHECK(options.take("\xFF\xFA\x18\0xterm\x1B\xFF\xF0"s).empty());
  CHECK(options.take("\xFF\xFA\x2A\x01;UTF-8\xFF\xF0").empty());
  CHECK(options.terminal().columns == 255);
  CHECK(options.terminal().rows == 24);
  CHECK(options.terminal().type == "xterm");
}

TEST_CASE("negotiation asks once for the terminal's type and for UTF-8") {
  TelnetOptions options;
  CHECK(options.negotiate(true, true) == "\xFF\xFD\x1F\xFF\xFD\x18\xFF\xFB\x2A\xFF\xFD\0"s);
  CHECK(options.take("\xFF\xFB\x1F").empty());
  CHECK(options.take("\xFF\xFB\x18") == "\xFF\xFA\x18\x01\xFF\xF0");
  CHECK(options.take("\xFF\xFB\x18").empty());
  CHECK(options.take("\xFF\xFD\x2A") == "\xFF\xFA\x2A\x01;UTF-8\xFF\xF0");
  CHECK(options.take("\xFF\xFA\x2A\x02UTF-8\xFF\xF0").empty());
  CHECK(options.terminal().charset == "UTF-8");
}

TEST_CASE("binary transmission is agreed to in each direction, but only for UTF-8") {
  TelnetOptions options;
  options.negotiate(true, true);
  CHECK(options.take("\xFF\xFB\0"s).empty());
  CHECK(options.take("\xFF\xFD\0"s) == "\xFF\xFB\0"s);
  CHECK(options.take("\xFF\xFD\0"s).empty());
  CHECK(options.take("\xFF\xFC\0"s) == "\xFF\xFE\0"s);
  options.negotiate(false, true);
  CHECK(options.take("\xFF\xFB\0"s) == "\xFF\xFE\0"s);
}

TEST_CASE("a client's own offer of character sets is accepted only for UTF-8") {
  TelnetOptions options;
  options.negotiate(true, true);
  CHECK(options.take("\xFF\xFA\x2A\x01 KOI8-R\xFF\xF0") == "\xFF\xFA\x2A\x03\xFF\xF0");
  CHECK(options.take("\xFF\xFA\x2A\x01 KOI8-R utf-8\xFF\xF0") == "\xFF\xFA\x2A\x02UTF-8\xFF\xF0");
}

TEST_CASE("a client's offer of character sets may begin with an offer to take a table") {
  TelnetOptions options;
  options.negotiate(true, true);
  CHECK(options.take("\xFF\xFA\x2A\x01[TTABLE]\x01;UTF-8\xFF\xF0") ==
        "\xFF\xFA\x2A\x02UTF-8\xFF\xF0");
  CHECK(options.take("\xFF\xFA\x2A\x01[TTABLE ]\x01;UTF-8\xFF\xF0") ==
        "\xFF\xFA\x2A\x02UTF-8\xFF\xF0");
  CHECK(options.take("\xFF\xFA\x2A\x01[TTABLE]\xFF\xF0") == "\xFF\xFA\x2A\x03\xFF\xF0");
}

TEST_CASE("a client's offer of character sets is rejected while the server's is unanswered") {
  TelnetOptions options;
  options.negotiate(true, true);
  options.take("\xFF\xFD\x2A");
  CHECK(options.take("\xFF\xFA\x2A\x01;UTF-8\xFF\xF0") == "\xFF\xFA\x2A\x03\xFF\xF0");
  CHECK(options.take("\xFF\xFA\x2A\x03\xFF\xF0").empty());
  CHECK(options.take("\xFF\xFA\x2A\x01;UTF-8\xFF\xF0") == "\xFF\xFA\x2A\x02UTF-8\xFF\xF0");
}

TEST_CASE("other options are refused, or left to the world, and a refusal is never answered") {
  TelnetOptions options;
  options.negotiate(false, true);
  CHECK(options.take("\xFF\xFD\x03") == "\xFF\xFC\x03");
  CHECK(options.take("\xFF\xFB\x22") == "\xFF\xFE\x22");
  CHECK(options.take("\xFF\xFE\x03").empty());
  CHECK(options.take("\xFF\xFC\x1F").empty());
  options.negotiate(false, false);
  CHECK(options.take("\xFF\xFD\xC9").empty());
}

TEST_CASE("the server agrees to echo only while it hides a password") {
  TelnetOptions options;
  options.negotiate(false, true);
  CHECK(options.take("\xFF\xFD\x01") == "\xFF\xFC\x01");
  CHECK(options.set_client_echo(false) == "\xFF\xFB\x01");
  CHECK(options.take("\xFF\xFD\x01").empty());
}

TEST_CASE("a client's change of mind about echo is acknowledged once") {
  TelnetOptions options;
  options.negotiate(false, true);
  options.set_client_echo(false);
  CHECK(options.take("\xFF\xFD\x01").empty());
  CHECK(options.take("\xFF\xFE\x01") == "\xFF\xFC\x01");
  CHECK(options.take("\xFF\xFE\x01").empty());
  CHECK(options.take("\xFF\xFD\x01") == "\xFF\xFB\x01");
  CHECK(options.take("\xFF\xFD\x01").empty());
}

TEST_CASE("a client that has refused echo is answered when it asks for it") {
  for (const bool refuses_late : {false, true}) {
    TelnetOptions options;
    options.negotiate(false, true);
    for (int password = 0; password < 3; ++password) {
      options.set_client_echo(false);
      CHECK((refuses_late || options.take("\xFF\xFE\x01").empty()));
      options.set_client_echo(true);
      CHECK((!refuses_late || options.take("\xFF\xFE\x01").empty()));
    }
    CHECK(options.take("\xFF\xFD\x01") == "\xFF\xFC\x01");
    options.set_client_echo(false);
    CHECK(options.take("\xFF\xFE\x01").empty());
    CHECK(options.take("\xFF\xFD\x01") == "\xFF\xFB\x01");
  }
}

TEST_CASE("a client that has refused any other option may change its mind") {
  // The option, the client's refusal and its request, and the server's consent and its refusal.
  for (const std::string& bytes :
       {"\x1F\xFC\xFB\xFD\xFE"s, "\x18\xFC\xFB\xFD\xFE"s, "\0\xFC\xFB\xFD\xFE"s,
        "\0\xFE\xFD\xFB\xFC"s, "\x2A\xFC\xFB\xFD\xFE"s, "\x2A\xFE\xFD\xFB\xFC"s}) {
    const auto command = [&](std::size_t verb) { return "\xFF"s + bytes[verb] + bytes[0]; };
    TelnetOptions options;
    options.negotiate(true, true);
    CHECK(options.take(command(1)).empty());
    CHECK(options.take(command(2)).starts_with(command(3)));
    CHECK(options.take(command(2)).empty());
    CHECK(options.take(command(1)) == command(4));
    CHECK(options.take(command(1)).empty());
  }
}

TEST_CASE("late answers about echo are not taken for requests") {
  TelnetOptions options;
  options.negotiate(false, true);
  for (const bool enabled : {false, true, false, true}) {
    options.set_client_echo(enabled);
  }
  for (const char* answer : {"\xFF\xFD\x01", "\xFF\xFE\x01", "\xFF\xFD\x01", "\xFF\xFE\x01"}) {
    CHECK(options.take(answer).empty());
  }
}

}  // namespace
}  // namespace mood::net
