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

  void hang_up(FakeClient& client) {
    client.receiver->closed();
    pass();
  }

  // Gives #0 a verb or #6 a command, in place of any that has the name. No double quotes in `code`.
  void define(const std::string& object, const std::string& name, const std::string& code) {
    const std::string verb = object + ", \"" + name + "\"";
    REQUIRE(vm.run("`delete_verb(" + verb + ") ! E_VERBNF'; add_verb(" + object +
                   R"(, {#3, "rxd", ")" + name + R"("}, {"any", "any", "any"});)" +
                   "return set_verb_code(" + verb + ", {\"" + code + "\"});") == "=> {}");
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

TEST_CASE_METHOD(Stage, "a login that has hung up does not throw off one that overtook it") {
  define("#0", "do_login_command",
         GENERATE("return args ? #6 | 0;", "args && `switch_player(player, #6) ! E_INVARG';"));
  sessions.accept(first.connect());
  first.has_finished = true;
  log_in(second);
  type(first, "me\nsay lost\n");
  CHECK(first.output == "*** Redirecting connection to new port ***\r\n");
  CHECK(first.is_closed);
  type(second, "say here\n");
  CHECK(second.output == "here\r\n");
}

TEST_CASE_METHOD(Stage, "of two logins that have both hung up, the newer connection stays") {
  sessions.accept(first.connect());
  sessions.accept(second.connect());
  first.has_finished = true;
  second.has_finished = true;
  const bool is_in_order = GENERATE(true, false);
  type(is_in_order ? first : second, "me\n");
  type(is_in_order ? second : first, "me\n");
  type(second, "say here\n");
  CHECK(first.is_closed);
  CHECK(second.output == "*** Connected ***\r\nhere\r\n");
}

TEST_CASE_METHOD(Stage, "a login that comes after the player's takes over, though it has hung up") {
  log_in(first);
  sessions.accept(second.connect());
  second.has_finished = true;
  type(second, "me\nsay hello\n");
  CHECK(first.is_closed);
  CHECK(second.output == "*** Redirecting old connection to this port ***\r\nhello\r\n");
}

TEST_CASE_METHOD(Stage, "a login is a fresh one if the player's connection has hung up unnoticed") {
  define("#0", "do_login_command",
         GENERATE("return args ? #6 | 0;", "args && switch_player(player, #6);"));
  log_in(first);
  REQUIRE(vm.run(R"(add_property(#0, "calls", {}, {#3, "r"});)") == "=> 0");
  define("#0", "user_*", "$calls = {@$calls, verb, connected_players()};");
  first.has_finished = true;
  log_in(second);
  CHECK(first.is_closed);
  CHECK(vm.run("return $calls;") ==
        R"(=> {"user_client_disconnected", {}, "user_connected", {#6}})");
}

TEST_CASE_METHOD(Stage, "a client that has hung up gets the answers that come soon") {
  define("#6", "nap", "suspend(tofloat(argstr)); notify(player, argstr);");
  log_in(first);
  type(first, "nap 2\nnap 1\nnap 60\nsay now\nsay unfinished");
  hang_up(first);
  pass(1.5);
  CHECK_FALSE(first.is_closed);
  pass(0.5);
  CHECK(first.output == "now\r\n1\r\n2\r\n");
  CHECK(first.is_closed);
  CHECK_FALSE(sessions.next_due().has_value());
}

TEST_CASE_METHOD(Stage, "a client that has hung up hears from a task that its last line forked") {
  define("#6", "later", "fork (0) notify(player, argstr); endfork");
  log_in(first);
  first.receiver->received("later forked\n");
  hang_up(first);
  CHECK(first.output == "forked\r\n");
  CHECK(first.is_closed);
}

TEST_CASE_METHOD(Stage, "a hang-up does not wait for a task that sleeps long, or reads in vain") {
  define("#6", "wait", GENERATE("suspend(60);", "suspend();", "read();"));
  log_in(first);
  type(first, "wait\n");
  hang_up(first);
  CHECK(first.is_closed);
}

TEST_CASE_METHOD(Stage, "a task that never ends keeps a dead connection only for a while") {
  define("#6", "spin",
         "args && set_connection_option(player, argstr, 1); while (1) suspend(1); endwhile");
  log_in(first);
  const bool holds = GENERATE(false, true);
  type(first, holds ? "spin hold-input\nsay held\n" : "spin\n");
  hang_up(first);
  pass(holds ? 29 : 4);
  CHECK_FALSE(first.is_closed);
  CHECK(sessions.next_due() == kMicrosecondsPerSecond);
  pass(1);
  CHECK(first.is_closed);
}

TEST_CASE_METHOD(Stage, "forced input cannot keep a dead connection") {
  define("#6", "again",
         "force_input(player, verb); player in connected_players() || flush_input(player);");
  log_in(first);
  first.receiver->received("again\n");
  hang_up(first);
  CHECK(first.is_closed);
}

TEST_CASE_METHOD(Stage, "bytes after the last line are served as soon as input is binary") {
  define("#6", "raw",
         "set_connection_option(player, argstr, 1); data = read();"
         "set_connection_option(player, argstr, 0); notify(player, data);");
  log_in(first);
  type(first, "raw binary\r\na\x01\xFF");
  type(first, "say lines\n");
  CHECK(first.output == "a~01~FF\r\nlines\r\n");
}

TEST_CASE_METHOD(Stage, "a moment of binary mode does not cut a line that is being typed") {
  log_in(first);
  type(first, "say ha");
  vm.start(R"(for on in ({1, 0}) set_connection_option(#6, "binary", on); endfor)");
  pass();
  type(first, "lves\n");
  CHECK(first.output == "halves\r\n");
}

TEST_CASE_METHOD(Stage, "held bytes after the last line follow the lines, and outlast the link") {
  log_in(first);
  vm.start(R"(set_connection_option(#6, "hold-input", 1);)");
  type(first, "one\ntwo");
  vm.start(R"(set_connection_option(#6, "binary", 1);)");
  if (GENERATE(false, true)) {
    hang_up(first);
  }
  CHECK(vm.run("return {read(#6, 1), read(#6, 1)};") == R"(=> {"one", "two"})");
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
