#include "server/session/held_output.h"

#include "tests/server/session/fake_connection.h"
#include "tests/support/catch.h"

namespace mood {
namespace {

constexpr std::size_t kLimit = 10;

struct Post {
  bool say(std::string_view line, bool may_discard = true) {
    held_output.touch(outlet);
    return outlet->add(line, "\n", kLimit, may_discard);
  }

  FakeClient client;
  FakeGate gate;
  HeldOutput held_output{gate};
  std::shared_ptr<Outlet> outlet = std::make_shared<Outlet>(client.connect());
};

TEST_CASE_METHOD(Post, "with nothing dirty, lines leave at once and in one write") {
  say("a");
  say("b");
  held_output.flush();
  CHECK(client.output == "a\nb\n");
  CHECK(client.writes == 1);
  CHECK(held_output.is_empty());
}

TEST_CASE_METHOD(Post, "each line waits for its own mark, and the close for the last") {
  for (const char* line : {"a", "b", "c"}) {
    ++gate.marked;
    say(line);
    held_output.flush();
  }
  outlet.reset();
  CHECK(client.output.empty());
  gate.stored = 2;
  held_output.flush();
  CHECK(client.output == "a\nb\n");
  CHECK(client.writes == 1);
  CHECK_FALSE(client.is_closed);
  gate.stored = 3;
  held_output.flush();
  CHECK(client.output == "a\nb\nc\n");
  CHECK(client.is_closed);
}

TEST_CASE_METHOD(Post, "a rollback drops only the open transaction's lines") {
  say("kept");
  held_output.keep();
  say("undone");
  held_output.drop();
  say("next");
  held_output.flush();
  CHECK(client.output == "kept\nnext\n");
}

TEST_CASE_METHOD(Post, "output that waits only for the disk neither fills the buffer nor is lost") {
  gate.marked = 1;
  std::string expected;
  for (int count = 0; count < 100; ++count) {
    REQUIRE(say("line", false));
    expected += "line\n";
  }
  held_output.flush();
  CHECK(outlet->buffered() == 0);
  gate.stored = 1;
  held_output.flush();
  CHECK(client.output == expected);
}

TEST_CASE_METHOD(Post, "a client that falls behind loses its oldest whole lines, and is told") {
  client.is_stalled = true;
  for (const char* line : {"one", "two", "three", "four", "five"}) {
    say(line);
    held_output.flush();
  }
  CHECK_FALSE(say("refused", false));
  CHECK(outlet->buffered() == 14);
  client.catch_up();
  CHECK(client.output ==
        "one\n\r\n>> Network buffer overflow: 2 lines of output to you have been lost <<\r\n"
        "four\nfive\n");
}

TEST_CASE_METHOD(Post, "held output is bounded, and can be rolled back after overflowing") {
  const std::string half(Outlet::kHeldAllowance / 2, 'x');
  say("kept");
  held_output.keep();
  CHECK(say(half));
  CHECK(say(half, false));
  CHECK_FALSE(say(half, false));
  CHECK(say(half));
  held_output.drop();
  say("next");
  held_output.flush();
  CHECK(client.output.ends_with("2 lines of output to you have been lost <<\r\nnext\n"));
}

}  // namespace
}  // namespace mood
