#include "db/value/binary.h"
#include "db/value/print.h"
#include "server/session/command_parser.h"
#include "server/session/http_reader.h"
#include "server/session/pending_input.h"
#include "tests/support/catch.h"

namespace mood {
namespace {

using Words = std::vector<std::string>;
using Expect = HttpReader::Expect;

std::string parts_of(std::string_view line) {
  const auto command = parse_command(line);
  if (!command) {
    return "blank";
  }
  return command->verb + "|" + std::string(command->argstr) + "|" + command->direct + "|" +
         command->preposition_text + "|" + command->indirect;
}

std::string answer_to(Expect expect, std::string_view bytes, std::size_t piece_size) {
  HttpReader reader(expect, 16);
  for (std::size_t start = 0; start < bytes.size(); start += piece_size) {
    if (const auto outcome = reader.take(to_binary_string(bytes.substr(start, piece_size)))) {
      const auto* raised = std::get_if<Raised>(&*outcome);
      return to_literal(raised != nullptr ? raised->code : std::get<Value>(*outcome));
    }
  }
  return "unfinished";
}

// Checks too that the answer is the same a byte at a time.
std::string http(Expect expect, std::string_view bytes) {
  const std::string whole = answer_to(expect, bytes, bytes.size());
  CHECK(answer_to(expect, bytes, 1) == whole);
  return whole;
}

TEST_CASE("quotes and backslashes join words") {
  CHECK(split_words(R"(  a "b c"d\ e "" \"f\)") == Words{"a", "b cd e", "", "\"f"});
  CHECK(split_words("   ").empty());
}

TEST_CASE("a command is split at its first preposition") {
  CHECK(parts_of(" put  red ball ON top of box in hall") ==
        "put|red ball ON top of box in hall|red ball|ON top of|box in hall");
  CHECK(parts_of("look at") == "look|at||at|");
  CHECK(parts_of("\" hi") == "say| hi|hi||");
  CHECK(parts_of(":waves") == "emote|waves|waves||");
  CHECK(parts_of(";") == "eval||||");
  CHECK(parts_of("  ") == "blank");
}

TEST_CASE("either band of input can overtake the other, and otherwise the order holds") {
  using Band = PendingInput::Band;
  PendingInput input;
  for (const char* text : {"#$#one", "two", "three", "#$#four", "#$\"#$#five"}) {
    input.push_back(InputLine::of_text(text));
  }
  input.push_front(InputLine::of_text("#$#zero"));
  std::string order;
  for (const Band band :
       {Band::In, Band::Either, Band::Either, Band::Out, Band::Out, Band::Either, Band::In}) {
    const auto line = input.take(band);
    order += line ? std::string(unquoted(*line).view()) + " " : "- ";
  }
  CHECK(order == "two #$#zero #$#one #$#four - three #$#five ");
  CHECK(input.weight() == 0);
}

TEST_CASE("an HTTP request gives its parts as binary strings") {
  CHECK(http(Expect::Request,
             "PUT /~a HTTP/1.1\r\nA: 1\r\n\t 2\r\nB:\r\nContent-Length: 2\r\n\r\nx\n") ==
        R"(["body" -> "x~0A", "headers" -> ["A" -> "12", "B" -> "", "Content-Length" -> "2"], )"
        R"("method" -> "PUT", "uri" -> "/~7Ea"])");
}

TEST_CASE("an HTTP response ends with its last chunk, or with its headers if it has no length") {
  CHECK(
      http(Expect::Response,
           "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\na\r\n1\r\nb\r\n0\r\n\r\n") ==
      R"(["body" -> "ab", "headers" -> ["Transfer-Encoding" -> "chunked"], "status" -> 200])");
  CHECK(http(Expect::Response, "HTTP/1.0 200 OK\r\n\r\n") ==
        R"(["headers" -> [], "status" -> 200])");
}

TEST_CASE("what follows an HTTP message is left for the next read") {
  HttpReader reader(Expect::Request, 16);
  CHECK(reader.take("GET /1 HTTP/1.1~0D~0A~0D~0AGET /2").has_value());
  CHECK(reader.remainder() == "GET /2");
}

TEST_CASE("a bad or oversized HTTP message is an error") {
  CHECK(http(Expect::Request, "HELLO\r\n") ==
        R"(["error" -> {"INVALID_METHOD", "invalid HTTP method"}])");
  CHECK(http(Expect::Request, "GET /?\xFF HTTP/1.1\r\n") ==
        R"(["error" -> {"INVALID_QUERY_STRING", "invalid query string"}])");
  CHECK(http(Expect::Request,
             "PUT / HTTP/1.1\r\nContent-Length: 99\r\n\r\n" + std::string(17, 'x')) == "E_QUOTA");
}

}  // namespace
}  // namespace mood
