// No builtin gives more power over another programmer's code than kill_task() does.
#include <string>

#include "db/journal/journal.h"
#include "db/world/property_definitions.h"
#include "db/world/verbs.h"
#include "tests/support/catch.h"
#include "tests/support/test_vm.h"

namespace mood::testing {
namespace {

// Anyone can write $n, and call the wizard's $utility() and the programmer's $hook().
struct Cast {
  std::string utility = "$n = 1; suspend(5); $n = 2;";
  std::string hook;
};

// Runs the code with and without a restart at each `RESTART;`, which must make no difference.
std::string play(const Cast& cast, ObjId who, const std::string& code) {
  const auto run = [&](const std::string& restart) {
    const auto fill = [&](std::string text) {
      const std::string mark = "RESTART;";
      for (auto at = text.find(mark); at != std::string::npos; at = text.find(mark)) {
        text.replace(at, mark.size(), restart);
      }
      return text;
    };
    TestVm vm({.stored = !restart.empty()});
    Object& system = *vm.world().find(kSystemObject);
    add_property(vm.world(), system, "n", 0, kWizard, kPropertyRead | kPropertyWrite);
    const auto add = [&](const char* name, ObjId owner, const std::string& source) {
      add_verb(vm.world(), system,
               {.names = name,
                .owner = owner,
                .perms = kVerbExecute | kVerbDebug,
                .source = fill(source)});
    };
    add("utility", kWizard, cast.utility);
    add("hook", kProgrammer, cast.hook);
    vm.world().journal().commit();
    return vm.run(fill(code), who);
  };
  const std::string answer = run("");
  if ((cast.utility + cast.hook + code).find("RESTART;") != std::string::npos) {
    CHECK(run("restart_soon();") == answer);
  }
  return answer;
}

TEST_CASE("cancel_task() is refused where kill_task() is, and the fork can still be joined") {
  CHECK(play({}, kProgrammer, R"(
    fork t (0) $utility(); return 7; endfork
    suspend(1);
    return {`kill_task(t) ! ANY', `cancel_task(t) ! ANY', wait_task(t), $n};)") ==
        R"(=> {E_PERM, E_PERM, {"returned", 7}, 2})");
}

TEST_CASE("a task that waits in a programmer's hook is theirs to cancel, but not to join") {
  const Cast cast{.hook = R"(
    me = task_id();
    fork (0)
      $n = {`wait_task(me) ! ANY', `task_select({{"task", me}}) ! ANY', cancel_task(me)};
    endfork
    return `suspend(5) ! ANY';)"};
  CHECK(play(cast, kWizard, "fork t (0) return $hook(); endfork return {wait_task(t), $n};") ==
        R"(=> {{"returned", E_INTRPT}, {E_PERM, E_PERM, 0}})");
}

TEST_CASE("a task whose outermost verb took a programmer's rights is theirs to join") {
  CHECK(play({}, kWizard, R"(
    set_task_perms(#4);
    me = task_id();
    fork (0) $n = wait_task(me, 0); endfork
    suspend(1);
    return $n;)") == R"(=> {"timeout"})");
  CHECK(play({}, kWizard, R"(
    fork t (0) set_task_perms(#4); suspend(5); return 7; endfork
    suspend(1);
    set_task_perms(#4);
    RESTART;
    return {wait_task(t), wait_task(t)};)") == R"(=> {{"returned", 7}, {"returned", 7}})");
}

TEST_CASE("a cancellation stays owed while the task waits in a wizard's verb") {
  const Cast cast{.utility =
                      "RESTART; suspend(5); suspend_if_needed(99999); sort({}); "
                      "$n = {task_cancelled(), task_recv(1)};"};
  const std::string rest = "$utility(); return {task_cancelled(), `suspend(9) ! ANY', suspend(0)};";
  const std::string expected = "=> {{1, E_INTRPT, 0}, {0, {}}}";
  CHECK(play(cast, kProgrammer,
             "fork t (0) suspend();" + rest +
                 "endfork suspend(1); resume(t); cancel_task(t); return {wait_task(t)[2], $n};") ==
        expected);
  CHECK(play(cast, kProgrammer,
             "fork t (0) cancel_task(task_id());" + rest +
                 "endfork return {wait_task(t)[2], $n};") == expected);
}

TEST_CASE("a hook that cancels its own task does not interrupt its caller") {
  CHECK(play({.hook = "return args ? `suspend(1) ! ANY' | cancel_task(task_id());"}, kWizard,
             "$hook(); RESTART; return {suspend(1), task_cancelled(), $hook(1), $hook(1)};") ==
        "=> {0, 0, E_INTRPT, 0}");
}

TEST_CASE("a wizard's cancellation reaches any verb, and leaves a programmer's owed") {
  CHECK(play({.utility = "return `suspend() ! ANY';",
              .hook = "cancel_task(task_id()); return {$utility(), `suspend(1) ! ANY'};"},
             kWizard,
             "fork t (0) return $hook(); endfork suspend(1); cancel_task(t); RESTART;"
             "return wait_task(t)[2];") == "=> {E_INTRPT, E_INTRPT}");
}

TEST_CASE("a cancellation that is rolled back leaves an earlier one as it was") {
  CHECK(play({.hook = "cancel_task(task_id()); $utility(); return `suspend(1) ! ANY';"}, kWizard,
             "fork t (0) return $hook(); endfork fork (1) cancel_task(t); rollback(); endfork "
             "suspend(2); RESTART; return {wait_task(t)[2], $n};") == "=> {E_INTRPT, 2}");
}

TEST_CASE("a scope's cancellation waits for the wizard's verb to finish, however it comes") {
  const std::string children = "fork t (0) $utility(); suspend(99); endfork suspend(1);";
  const std::string hook = GENERATE_COPY(
      "task_scope();" + children + "scope_cancel(); RESTART; scope_wait(); return t;",
      R"(task_scope(["timeout" -> 2]);)" + children + "RESTART; scope_wait(); return t;",
      "task_scope();" + children + "RESTART; return t;");
  INFO(hook);
  CHECK(play({.utility = "$n = 1; suspend(5); suspend(5); $n = 2;", .hook = hook}, kProgrammer,
             "began = time(); return {wait_task($hook()), $n, time() - began};") ==
        R"(=> {{"aborted", "cancelled"}, 2, 10})");
}

TEST_CASE("a child that waits after its scope has ended is killed only in its own code") {
  CHECK(play({.hook = "task_scope(); fork t (0) `suspend() ! ANY'; RESTART; $utility(); "
                      "suspend(0); $n = 3; endfork suspend(1); return t;"},
             kProgrammer,
             "return {wait_task($hook()), $n};") == R"(=> {{"aborted", "killed"}, 2})");
}

TEST_CASE("a programmer's scope does not bind one that a wizard's verb opens within it") {
  const std::string options =
      GENERATE(R"("max_children" -> 0)", R"("max_ticks" -> 1)", R"("timeout" -> 1)");
  INFO(options);
  const Cast cast{.utility = R"(
    task_scope();
    fork (0) suspend(5); for i in [1..99] endfor return 1; endfork
    RESTART;
    suspend(3);
    fork (0) return 2; endfork
    return slice(scope_wait(), 2);)"};
  CHECK(play(cast, kProgrammer,
             "task_scope([" + options + "]); return {$utility(), scope_wait()};") ==
        R"(=> {{{"returned", 1}, {"returned", 2}}, {}})");
}

TEST_CASE("a scope's ticks do not run out in a wizard's verb that has woken") {
  CHECK(play({.utility = "$n = 1; RESTART; suspend(5); for i in [1..999] endfor $n = 2;"},
             kProgrammer, R"(
    task_scope(["max_ticks" -> 200]);
    fork (0) $utility(); suspend(0); for i in [1..9] endfor endfork
    return {scope_wait()[1][2], $n};)") == R"(=> {{"aborted", "ticks"}, 2})");
}

TEST_CASE("a wizard's scope binds a programmer's within it") {
  CHECK(play({.hook = "task_scope(); fork (0) suspend(); endfork return scope_wait()[1][2];"},
             kWizard, R"(task_scope(["timeout" -> 1]); RESTART; return $hook();)") ==
        R"(=> {"aborted", "cancelled"})");
}

TEST_CASE("a hook gets no power over a wizard's children from set_task_perms() in its caller") {
  CHECK(play({.hook = "scope_cancel(); return `scope_wait() ! ANY';"}, kWizard, R"(
    task_scope();
    fork (2) suspend(1); return "secret"; endfork
    set_task_perms(#4);
    RESTART;
    return {$hook(), $hook(), scope_wait()[1][2]};)") ==
        R"(=> {E_PERM, E_PERM, {"returned", "secret"}})");
}

TEST_CASE("a hook can neither take a wizard's mail nor feed the wizard's verb") {
  const Cast cast{.hook = R"(
    mail = task_recv(args[1]);
    task_send(task_id(), "hook's");
    return mail;)"};
  CHECK(play(cast, kWizard, R"(
    me = task_id();
    task_send(me, 1);
    fork (1) task_send(me, 2); endfork
    first = $hook(5);
    task_send(me, 3);
    RESTART;
    suspend(0);
    return {first, task_recv(), task_recv(1), $hook(0)};)") ==
        R"(=> {{}, {1, 2, 3}, {}, {"hook's"}})");
}

TEST_CASE("a programmer's mail waits while their fork is in a wizard's verb") {
  CHECK(play({.utility = "return {task_recv(5), time() - args[1]};"}, kProgrammer, R"(
    fork t (0) return {$utility(time()), task_recv()}; endfork
    suspend(1);
    task_send(t, 1);
    RESTART;
    return wait_task(t)[2];)") == "=> {{{}, 5}, {1}}");
}

TEST_CASE("a wizard can send to a programmer's task, even one that its owner has filled") {
  CHECK(play({.utility = R"(task_send(task_id(), "wizard's");)"}, kProgrammer, R"(
    for i in [1..1000] task_send(task_id(), i); endfor
    $utility();
    return {`task_send(task_id(), 0) ! ANY', task_recv()[$ - 1..$]};)") ==
        R"(=> {E_QUOTA, {1000, "wizard's"}})");
}

TEST_CASE("a flood of a programmer's forks does not push out a wizard's outcomes") {
  const Cast cast{.utility = R"(
    fork a (0) return 1; endfork
    fork b (2) return 2; endfork
    suspend(2.5);
    RESTART;
    suspend(5);
    return {wait_task(a)[2], wait_task(b)[2]};)"};
  CHECK(play(cast, kProgrammer, R"(
    for i in [1..3300] fork t (1 + i / 1101 * 2) return i; endfork endfor
    return {$utility(), wait_task(t)[2]};)") == "=> {{1, 2}, 3300}");
}

TEST_CASE("a hook cannot commit, roll back, or touch its caller's channel") {
  const Cast cast{.hook = R"(
    {ch} = args;
    return {`commit() ! ANY', `rollback() ! ANY', `channel_close(ch) ! ANY',
            `channel_recv(ch, 0) ! ANY', `task_select({{"send", ch, 1}}) ! ANY'};)"};
  CHECK(play(cast, kWizard, "return $hook(channel_create(1));") ==
        "=> {E_PERM, E_PERM, E_PERM, E_PERM, E_PERM}");
}

TEST_CASE("a programmer is not shown what a wizard's verb waits for, or where it forked") {
  const Cast cast{.utility = R"(
    fork t (0) wait_task(args[1]); endfork
    wait_task(t);)"};
  CHECK(play(cast, kProgrammer, R"(
    me = task_id();
    fork t (0) $utility(me); endfork
    suspend(1);
    try wait_task(t); except error (E_INVARG) endtry
    return {task_info(t)["waiting_for"], `task_stack(t) ! ANY', length(error[3][2][2]),
            error[3][3][2], index(error[2], "utility")};)") == R"(=> {"verb", E_PERM, 3, {}, 0})");
}

TEST_CASE("one who is no longer a wizard gets no result or message, and stops nothing") {
  CHECK(play({.hook = "return `eval(args[1])[2] ! ANY';"}, kWizard, R"(
    #4.wizard = 1;
    ch = channel_create(1);
    fork victim (0) suspend(); return {suspend(5), task_cancelled()}; endfork
    fork joiner (0) return $hook(tostr("return wait_task(", victim, ");")); endfork
    fork reader (0) return $hook(tostr("return channel_recv(", ch, ");")); endfork
    suspend(1);
    resume(victim);
    $hook(tostr("cancel_task(", victim, ");"));
    #4.wizard = 0;
    channel_send(ch, 1);
    RESTART;
    return {wait_task(victim)[2], wait_task(joiner)[2], wait_task(reader)[2], channel_recv(ch)};
    )") == R"(=> {{0, 0}, E_PERM, E_PERM, {"value", 1}})");
}

}  // namespace
}  // namespace mood::testing
