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

// The name of the error that a message gets, or "none".
std::string error_in(Expect expect, const std::string& bytes) {
  const std::string answer = http(expect, bytes);
  const std::string opening = R"(["error" -> {")";
  if (!answer.starts_with(opening)) {
    return answer == "unfinished" ? answer : "none";
  }
  return answer.substr(opening.size(), answer.find('"', opening.size()) - opening.size());
}

std::string error_in_post(const std::string& headers, const std::string& body = "0\r\n\r\n") {
  return error_in(Expect::Request, "POST / HTTP/1.1\r\n" + headers + "\r\n\r\n" + body);
}

TEST_CASE("a request's codings must end with chunked, which comes once") {
  for (const std::string codings :
       {"gzip", "", "identity", "chunked, gzip", "chunked, chunked", "xchunked", "chun\r\n ked",
        "chunked\r\nTransfer-Encoding: gzip", "chunked\r\ntransfer-encoding: chunked"}) {
    CAPTURE(codings);
    CHECK(error_in_post("Transfer-Encoding: " + codings) == "INVALID_TRANSFER_ENCODING");
  }
  CHECK(error_in(Expect::Request, "POST / HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n") ==
        "INVALID_TRANSFER_ENCODING");
  CHECK(error_in_post("transfer-encoding: gzip, Chunked ") == "none");
  CHECK(http(Expect::Request,
             "PUT / HTTP/1.1\r\nTransfer-Encoding: gzip\r\nTransfer-Encoding: chunked\r\n\r\n"
             "0\r\n\r\n") == R"(["headers" -> ["Transfer-Encoding" -> "gzip, chunked"], )"
                             R"("method" -> "PUT", "uri" -> "/"])");
}

TEST_CASE("an HTTP message states its length once, and plainly") {
  for (const auto& [headers, error] : std::vector<std::pair<std::string, std::string>>{
           {"Content-Length: 5\r\nTransfer-Encoding: chunked", "UNEXPECTED_CONTENT_LENGTH"},
           {"Transfer-Encoding: gzip\r\nContent-Length: 5", "UNEXPECTED_CONTENT_LENGTH"},
           {"Content-Length: 5\r\nContent-Length: 5", "UNEXPECTED_CONTENT_LENGTH"},
           {"Content-Length: 5\r\ncontent-length: 0", "UNEXPECTED_CONTENT_LENGTH"},
           {"Content-Length: 5, 0", "INVALID_CONTENT_LENGTH"},
           {"Content-Length: +5", "INVALID_CONTENT_LENGTH"},
           {"Content-Length:", "INVALID_CONTENT_LENGTH"},
           {"Content-Length : 5", "INVALID_HEADER_TOKEN"},
           {" Transfer-Encoding: chunked", "INVALID_HEADER_TOKEN"},
           {"A:\rxContent-Length: 5", "LF_EXPECTED"}}) {
    CAPTURE(headers);
    CHECK(error_in_post(headers) == error);
    CHECK(error_in(Expect::Response, "HTTP/1.1 200 OK\r\n" + headers + "\r\n\r\n") == error);
  }
}

TEST_CASE("the lines around a chunk end with CR LF, and its data may hold anything") {
  for (const char* body : {"1\r\naXX0\r\n\r\n", "1\r\na\n0\r\n\r\n", "1;x\ny\r\na\r\n0\r\n\r\n",
                           "1\rXa\r\n0\r\n\r\n", "0\r\n\rX"}) {
    CAPTURE(body);
    CHECK(error_in_post("Transfer-Encoding: chunked", body) == "LF_EXPECTED");
  }
  CHECK(error_in_post("Transfer-Encoding: chunked", "3;x=y\r\n\n\r\r\r\n0\r\n\r\n") == "none");
  CHECK(error_in_post("Content-Length: 3", "\r\rx") == "none");
}

TEST_CASE("a trailer neither changes a header nor supplies one that had to come first") {
  CHECK(
      http(Expect::Response,
           "HTTP/1.1 200 OK\r\nA: 1\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n"
           "a: 2\r\nHost: x\r\nContent-Length: 9\r\nTransfer-Encoding: gzip\r\nVary: *\r\n\r\n") ==
      R"(["headers" -> ["A" -> "1", "Transfer-Encoding" -> "chunked", "Vary" -> "*"], )"
      R"("status" -> 200])");
}

TEST_CASE("some statuses have no body, whatever length they state") {
  for (const std::string status : {"100", "204", "304"}) {
    HttpReader reader(Expect::Response, 16);
    CHECK(reader.take("HTTP/1.1 " + status + " X~0D~0AContent-Length: 4~0D~0A~0D~0AHTTP"));
    CHECK(reader.remainder() == "HTTP");
    CHECK_FALSE(reader.refusal_of_rest());
  }
}

TEST_CASE("a coded response that is not chunked last leaves its body, and no further message") {
  HttpReader reader(Expect::Response, 16);
  CHECK(
      reader.take("HTTP/1.1 200 OK~0ATransfer-Encoding: chunked~0ATransfer-Encoding: gzip~0A~0Az"));
  CHECK(reader.remainder() == "z");
  CHECK(reader.refusal_of_rest());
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
