// Every kind of wait, under everything that can happen to a waiting task.
#include <string>

#include "tests/support/catch.h"
#include "tests/support/test_vm.h"

namespace mood::testing {
namespace {

// `t` is the waiting task, `ch` an empty rendezvous, and `other` a task that returns when resumed.
struct WaitKind {
  std::string wait;  // Its timeout is 100 seconds.
  std::string release;
  std::string released;
  std::string timed_out;
};

WaitKind each_wait() {
  return GENERATE(values<WaitKind>({
      {"suspend(100)", "resume(t, 1);", "1", "0"},
      {"wait_task(other, 100)", "resume(other, 1);", R"({"returned", 1})", R"({"timeout"})"},
      {"task_recv(100)", "task_send(t, 1);", "{1}", "{}"},
      {"channel_recv(ch, 100)", "channel_send(ch, 1);", R"({"value", 1})", R"({"timeout"})"},
      {"channel_send(ch, 1, 100)", "channel_recv(ch);", R"({"sent"})", R"({"timeout"})"},
      {"channel_recv(timer, 100)", "channel_close(timer);", R"({"closed"})", R"({"timeout"})"},
      {R"(task_select({{"task", other}, {"recv", ch}}, ["timeout" -> 100]))",
       "channel_send(ch, 1);", R"({2, {"value", 1}})", R"({0, {"timeout"}})"},
      {"scope_wait(100)[1][2]", "resume(other, 1);", R"({"returned", 1})", R"({"timeout"})"},
  }));
}

// Runs `then` a second after the wait has begun.
std::string during(const WaitKind& kind, const std::string& then) {
  TestVm vm({.stored = then.find("restart_soon") != std::string::npos});
  return vm.run(
      "me = task_id(); began = time(); ch = channel_create(); timer = timer_channel(500);"
      "fork t (0) task_scope(); fork other (0) return suspend(); endfork task_send(me, other);"
      "  return " +
      kind.wait + "; endfork suspend(1); other = task_recv()[1];" + then);
}

TEST_CASE("a wait shows in queued_tasks(), and ends when its event comes") {
  const WaitKind kind = each_wait();
  INFO(kind.wait);
  CHECK(
      during(kind, "row = queued_tasks()[1];" + kind.release +
                       "return {row[1] == t, row[2] - began, wait_task(t)[2], time() - began};") ==
      "=> {1, 100, " + kind.released + ", 1}");
}

TEST_CASE("a wait times out on time, with or without a restart") {
  const WaitKind kind = each_wait();
  const std::string restart = GENERATE("", "restart_soon(30);");
  INFO(kind.wait + restart);
  CHECK(during(kind, restart + "return {wait_task(t)[2], time() - began};") ==
        "=> {" + kind.timed_out + ", 100}");
}

TEST_CASE("a wait survives a restart, before its event or just after") {
  const WaitKind kind = each_wait();
  INFO(kind.wait);
  CHECK(during(kind, "restart_soon(); suspend(0);" + kind.release + "return wait_task(t)[2];") ==
        "=> " + kind.released);
  CHECK(during(kind, kind.release + "restart_soon(); return wait_task(t)[2];") ==
        "=> " + kind.released);
}

TEST_CASE("a killed or cancelled wait leaves nothing behind, with or without a restart") {
  const WaitKind kind = each_wait();
  const std::string restart = GENERATE("", "restart_soon();");
  INFO(kind.wait + restart);
  // After a restart, the test vm has a task of its own that joins this one.
  const std::string report =
      "suspend(1); return {wait_task(t, 0)[2], told(), queued_tasks(0, 1), "
      "channel_send(ch, 0, 0)[1], channel_recv(ch, 0)[1]};";
  const std::string rest =
      std::string(", {}, ") + (restart.empty() ? "0" : "1") + R"(, "timeout", "timeout"})";
  CHECK(during(kind, "kill_task(t);" + restart + report) == R"(=> {"killed")" + rest);
  CHECK(during(kind, "cancel_task(t);" + restart + report) == R"(=> {"cancelled")" + rest);
}

TEST_CASE("a wait goes on when what ended it is rolled back") {
  const WaitKind kind = each_wait();
  const std::string undone = GENERATE("kill_task(t);", "cancel_task(t);", "");
  INFO(kind.wait + undone);
  CHECK(during(kind, "fork (0)" + (undone.empty() ? kind.release : undone) +
                         "rollback(); endfork suspend(1); early = wait_task(t, 0);" + kind.release +
                         "return {early, wait_task(t)[2]};") ==
        R"(=> {{"timeout"}, )" + kind.released + "}");
}

}  // namespace
}  // namespace mood::testing
