#include "server/session/sessions.h"

#include "server/builtins/connection_builtins.h"
#include "tests/server/session/fake_connection.h"
#include "tests/support/catch.h"
#include "tests/support/test_vm.h"

namespace mood {
namespace {

struct SilentLog : Log {
  void write(Severity /*severity*/, std::string_view /*message*/) override {}
};

// The real sessions and scheduler, with no sockets and on virtual time. Any line logs in as #6,
// and `say` echoes.
struct Stage {
  explicit Stage(StringMode strings = StringMode::Bytes)
      : vm({.strings = strings}), sessions(vm.world(), vm.vm(), vm.clock(), log, nullptr, gate) {
    add_connection_builtins(vm.vm().builtins(), sessions);
    REQUIRE(vm.run(R"(
      add_verb(#0, {#3, "rxd", "do_login_command"}, {"this", "none", "this"});
      set_verb_code(#0, "do_login_command", {"return args ? #6 | 0;"});
      add_verb(#6, {#3, "rxd", "say"}, {"any", "any", "any"});
      return set_verb_code(#6, "say", {"notify(player, argstr);"});)") == "=> {}");
  }

  void pass(double seconds = 0) {
    vm.advance(seconds);
    sessions.flush();
    vm.advance(0);
    sessions.flush();
  }

  void type(FakeClient& client, std::string_view bytes) {
    client.receiver->received(bytes);
    pass();
  }

  void log_in(FakeClient& client) {
    sessions.accept(client.connect());
    type(client, "me\n");
    REQUIRE(client.take() == "*** Connected ***\r\n");
  }

  FakeClient first;
  FakeClient second;
  SilentLog log;
  FakeGate gate;
  testing::TestVm vm;
  Sessions sessions;
};

TEST_CASE_METHOD(Stage, "a login times out after five silent minutes, and players need no timer") {
  sessions.accept(first.connect());
  log_in(second);
  pass(200);
  type(first, "\n");
  pass(300);
  CHECK_FALSE(first.is_closed);
  CHECK(sessions.next_due() <= kMicrosecondsPerSecond);
  pass(1);
  CHECK(first.output == "*** Timed-out waiting for login. ***\r\n");
  CHECK(first.is_closed);
  CHECK_FALSE(sessions.next_due().has_value());
  CHECK(vm.run("return {idle_seconds(#6), connected_players(1)};") == "=> {501, {#6}}");
}

TEST_CASE_METHOD(Stage, "answers and the farewell wait for the gate, while commands go on") {
  log_in(first);
  gate.marked = 1;
  type(first, "say one\nsay two\n");
  sessions.shut_down("for a test");
  sessions.flush();
  CHECK(first.output.empty());
  gate.stored = 1;
  sessions.flush();
  CHECK(first.output == "one\r\ntwo\r\n*** Shutting down: for a test ***\r\n");
  CHECK(first.is_closed);
}

TEST_CASE_METHOD(Stage, "a rollback keeps what was said before the last commit point") {
  log_in(first);
  vm.start(R"(notify(#6, "kept"); fork (9) endfork notify(#6, "undone"); rollback();)");
  vm.start(R"(recycle(#6); rollback();)");
  pass();
  CHECK(first.output == "kept\r\n");
  CHECK_FALSE(first.is_closed);
}

TEST_CASE_METHOD(Stage, "a flood of blank lines stops the reading until it has been served") {
  log_in(first);
  first.receiver->received(std::string(5000, '\n'));
  CHECK_FALSE(first.is_read);
  pass();
  CHECK(first.is_read);
}

TEST_CASE_METHOD(Stage, "a reader of a connection that is taken over gets E_INVARG") {
  log_in(first);
  vm.start("notify(#6, toliteral(`read(#6) ! ANY'));");
  sessions.accept(second.connect());
  type(second, "me\n");
  CHECK(first.is_closed);
  CHECK(second.output == "*** Redirecting old connection to this port ***\r\nE_INVARG\r\n");
  CHECK(sessions.totals().logged_in == 1);
}

TEST_CASE("in a UTF-8 world a split character arrives whole, and a bad byte as U+FFFD") {
  Stage stage(StringMode::Utf8);
  stage.log_in(stage.first);
  stage.type(stage.first, "say \xE4\xB8");
  stage.type(stage.first, "\x96\xC3!\n");
  CHECK(stage.first.output == "世\xEF\xBF\xBD!\r\n");
}

}  // namespace
}  // namespace mood
