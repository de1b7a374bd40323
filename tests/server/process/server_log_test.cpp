#include "server/process/server_log.h"

#include "tests/support/catch.h"

namespace mood {
namespace {

TEST_CASE("the log keeps ordinary text, in any script") {
  CHECK(escape_for_log("caf\u00e9\t\u65e5\u672c {} %v \\") == "caf\u00e9\t\u65e5\u672c {} %v \\");
}

TEST_CASE("the log escapes whatever could end a line or steer a terminal") {
  CHECK(escape_for_log("a\r\nb\x1b[0m\x7f") == R"(a\x0D\x0Ab\x1B[0m\x7F)");
  CHECK(escape_for_log(std::string_view("\0", 1)) == R"(\x00)");
  CHECK(escape_for_log("\xC2\x9B") == R"(\xC2\x9B)");
  CHECK(escape_for_log("\u2028") == R"(\xE2\x80\xA8)");
}

TEST_CASE("the log escapes bytes that are not UTF-8") {
  CHECK(escape_for_log("\x9B\xE9x\xE2\x80") == R"(\x9B\xE9x\xE2\x80)");
}

}  // namespace
}  // namespace mood
