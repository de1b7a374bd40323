"""A death is explained, what caused it is held, and an operator can hold, kill and release tasks.

A verb that logs SPINNING and then loops stands for one that kills the server: the test sees the
line, and sends the signal.
"""

import json
import os
import shutil
import signal
import sqlite3
import unittest

import harness
import rpc

DEATH_FILE = "world.sqlite-running"
SPINNING = "> spinning"
SPIN = '$armed && server_log("spinning");\nwhile ($armed)\nendwhile\n$runs = $runs + 1;'
NOT_FOUND, INVALID_PARAMS = -32003, -32602


class HeldCase(rpc.Case):
    socket = rpc.SOCKET

    def start_world(self):
        return self.serve()

    def setUp(self):
        super().setUp()
        self.running = self.start_world()
        self.control = self.link(self.socket)
        self.control.eval("""
            for name in ({"fg_ticks", "bg_ticks", "fg_seconds", "bg_seconds", "queued_task_limit"})
              add_property($server_options, name, 2000000000, {#3, "r"});
            endfor
            load_server_options();
            add_property(#0, "armed", 1, {#3, "rw"});
            add_property(#0, "runs", 0, {#3, "rw"});""")
        self.add_verb(self.control, "spin", SPIN)

    def start(self, *flags):
        """Starts the stopped server again, with these flags for this once."""
        usual = self.running.arguments
        self.running.arguments = [*usual, *flags]
        self.running.start()
        self.running.arguments = usual
        self.control = self.link(self.socket)

    def restart(self, *flags):
        self.assertEqual(self.running.stop(), 0)
        self.start(*flags)

    def store_and_stop(self, code):
        """Runs code in the stopped world, so that what it forks is stored and has not begun."""
        self.assertEqual(self.running.stop(), 0)
        return self.mood("eval", "--world", self.socket.removesuffix(".sock"), code).strip()

    def die_spinning(self, death=signal.SIGKILL):
        """Kills the server once it spins, and returns its log."""
        self.running.expect_log(SPINNING)
        self.running.signal(death)
        self.running.wait()
        return self.running.log()

    def die_twice(self):
        """Takes a stopped server through two deaths, and starts it a third time."""
        for _ in range(2):
            self.running.launch()
            self.die_spinning()
        self.start()

    def held(self):
        tasks = self.control.ask("tasks")["tasks"]
        return {task["id"]: task["held"] for task in tasks if "held" in task}

    def await_runs(self, count):
        harness.wait_until(lambda: self.control.eval("$runs") == count, f"{count} runs")


class Deaths(HeldCase):
    def test_a_kill_is_logged_at_the_next_start_with_the_task_and_verb(self):
        self.control.send(method="call", params={"object": 0, "verb": "spin", "player": 4})
        self.die_spinning()
        self.start()
        self.assertRegex(self.running.log(), r"DEATH: the last server died of SIGKILL.*, while "
                                             r"running task \d+ of #3 for player #4 in #0:spin\n")
        self.assertIn(DEATH_FILE, self.files())
        self.assertEqual(self.running.stop(), 0)
        self.assertNotIn(DEATH_FILE, self.files())
        self.assertNotIn("DEATH", self.running.start().log())

    def test_a_handler_names_the_innermost_verb_and_the_next_start_the_signal(self):
        for death in (signal.SIGABRT, signal.SIGILL):
            self.control.send(method="eval", params={"code": "$spin()"})
            log = self.die_spinning(death)
            self.assertEqual(self.running.wait(), -signal.SIGABRT)
            self.assertEqual(log.count("Caught signal"), 1)
            self.assertRegex(log, rf"PANIC: Caught signal {death.name}\n.* while running task \d+ "
                                  r".*#-1:Input to EVAL\n.*innermost verb was #0:spin\n")
            self.start()
            self.assertIn(f"died of {death.name}, while running task", self.running.log())

    def test_a_panic_names_the_task_that_asked_for_it(self):
        self.add_verb(self.control, "panic", 'shutdown("oh no", 1);')
        self.control.send(method="call", params={"object": 0, "verb": "panic"})
        self.assertEqual(self.running.wait(), -signal.SIGABRT)
        self.assertNotIn("Caught signal", self.running.log())
        self.start()
        self.assertRegex(self.running.log(), r"died of a panic, while running .* in #0:panic\n")

    def test_a_verbs_name_stays_text(self):
        self.control.eval("set_verb_info(#0, \"spin\", {#3, \"rxd\", "
                          "\"spin \" + chr(10, 27) + \"*** FORGED\"})")
        self.control.send(method="call", params={"object": 0, "verb": "spin"})
        logs = self.die_spinning(signal.SIGABRT)
        self.start()
        logs += self.running.log()
        self.assertEqual(logs.count(r"#0:spin \x0A\x1B*** FORGED"), 3)
        self.assertNotIn("\x1b", logs)

    def test_a_death_between_tasks_says_so(self):
        self.control.ask("status")
        self.running.kill()
        self.start()
        self.assertRegex(self.running.log(), r"DEATH: .*, between tasks\n")

    def die_storing(self, death, times):
        """Kills the server so many times while it tries to store what a stored task did."""
        self.add_verb(self.control, "write", f"suspend(0);\n{rpc.LARGE_WRITE}\nserver_log(verb);")
        self.store_and_stop("fork (0) $write(); endfork")
        for _ in range(times):
            self.running.launch(["prlimit", "--fsize=200000:"])
            self.running.expect_log("> write")
            link = self.link()
            harness.wait_until(lambda: link.ask("status")["store"]["failure"], "a failed write")
            self.running.signal(death)
            self.running.wait()
        self.start()
        self.assertRegex(self.running.log(), r"between tasks, while storing; the last to run was "
                                             r"task \d+ of #3 for player #3 in #0:write\n")
        self.assertEqual(list(self.held().values()), ["deaths"])

    def test_two_faults_while_storing_hold_the_last_task_to_run(self):
        self.die_storing(signal.SIGABRT, 2)

    def test_it_takes_three_kills_while_storing(self):
        self.die_storing(signal.SIGKILL, 3)


class DeathFile(HeldCase):
    def test_a_damaged_one_is_harmless(self):
        self.control.eval("fork (600) endfork")
        self.running.kill()
        path = self.folder / DEATH_FILE
        whole = path.read_bytes()
        heading = 200
        for contents in (b"", whole[:99], b"\xff" * len(whole),
                         whole[:heading] + b"\x01\0\0\0" * ((len(whole) - heading) // 4),
                         whole[:heading] + b"\xff" * (len(whole) - heading)):
            path.write_bytes(contents)
            self.start()
            self.assertEqual(self.control.ask("tasks")["held"], 0)
            self.assertEqual(self.running.stop(), 0)

    def test_one_beside_a_restored_copy_is_ignored(self):
        self.store_and_stop("fork (0) $spin(); endfork")
        shutil.copyfile(self.folder / "world.sqlite", self.folder / "copy.sqlite")
        self.running.launch()
        self.die_spinning()
        for path in self.folder.glob("world.sqlite-[sw]*"):
            path.unlink()
        (self.folder / "copy.sqlite").rename(self.folder / "world.sqlite")
        self.start("--hold-tasks")
        self.assertIn(f"{DEATH_FILE}, which is damaged or is not about", self.running.log())
        self.assertNotIn("DEATH", self.running.log())

    def test_a_link_in_its_place_is_not_followed(self):
        self.running.stop()
        (self.folder / "precious").write_text("kept")
        (self.folder / DEATH_FILE).symlink_to("precious")
        self.start()
        self.assertEqual((self.folder / "precious").read_text(), "kept")

    def test_the_world_starts_if_it_cannot_be_made(self):
        self.running.stop()
        (self.folder / DEATH_FILE).mkdir()
        self.start()
        self.assertEqual(self.control.eval("1 + 1"), 2)
        self.assertIn("STARTING: cannot make", self.running.log())

    def test_the_world_starts_if_there_is_no_room_for_it(self):
        size = (self.folder / DEATH_FILE).stat().st_size
        self.running.stop()
        self.running.start(["prlimit", f"--fsize={size - 1}:"])
        self.assertEqual(self.link().eval("1 + 1"), 2)
        self.assertNotIn(DEATH_FILE, self.files())

    @unittest.skipIf(harness.SANITIZED, "the sanitizer keeps SIGBUS for itself")
    def test_the_server_outlives_its_being_emptied(self):
        os.truncate(self.folder / DEATH_FILE, 0)
        self.assertEqual(self.control.eval("fork (0) endfork return 2;"), 2)
        self.assertEqual(self.running.stop(), 0)


class CrashLoops(HeldCase):
    def test_a_task_is_held_after_two_deaths_until_it_is_released(self):
        task = int(self.store_and_stop("fork t (0) $spin(); endfork fork (600) endfork return t;"))
        self.die_twice()
        for _ in range(2):
            self.assertRegex(self.running.log(), f"HELD: task {task} of #3 .*Input to EVAL\n")
            self.assertEqual(self.held(), {task: "deaths"})
            self.assertRegex(self.mood("tasks"),
                             rf"^2 tasks, 1 held\n.*\n{task} .* held \(deaths\)")
            self.restart()
        self.control.eval("$armed = 0")
        self.assertEqual(self.mood("release", task), f"Released task {task}.\n")
        self.await_runs(1)

    def test_a_release_is_on_disk_when_it_is_answered(self):
        task = int(self.store_and_stop("fork t (0) $spin(); suspend(); endfork return t;"))
        self.die_twice()
        self.control.eval("$armed = 0")
        self.assertIs(self.control.ask("release", id=task), True)
        self.running.kill()
        self.start("--hold-tasks")
        self.assertEqual(self.held(), {task: "start"})

    def test_a_killed_suspect_is_forgotten(self):
        task = int(self.store_and_stop("fork t (0) $spin(); endfork return t;"))
        self.die_twice()
        self.mood("kill", task)
        self.restart()
        self.assertNotIn("HELD", self.running.log())
        self.assertEqual(self.control.ask("tasks")["count"], 0)

    def test_a_task_that_forks_a_new_killer_each_time_is_held(self):
        self.add_verb(self.control, "chain", "fork (0)\nargs[1] ? $chain(args[1] - 1) | $spin();\n"
                                             "endfork")
        task = int(self.store_and_stop("fork t (0) $chain(5); endfork return t;"))
        self.die_twice()
        self.assertEqual(self.held(), {task: "deaths"})

    def test_a_task_whose_error_handler_is_the_killer_is_held(self):
        self.add_verb(self.control, "handle_uncaught_error", "$spin();")
        task = int(self.store_and_stop("fork t (0) fork (0) 1 / 0; endfork endfork return t;"))
        self.die_twice()
        self.assertEqual(self.held(), {task: "deaths"})

    def test_an_owner_of_many_killers_has_all_held(self):
        self.store_and_stop("for i in [1..10] fork (0) $spin(); endfork endfor")
        for _ in range(6):
            self.running.launch()
            self.die_spinning()
        self.start()
        self.assertEqual(list(self.held().values()), ["deaths"] * 3 + ["owner"] * 7)

    def test_server_started_is_left_out_until_after_a_clean_stop(self):
        self.add_verb(self.control, "server_started", "fork (0) $spin(); endfork")
        self.assertEqual(self.running.stop(), 0)
        self.die_twice()
        self.assertIn("HELD: #0:server_started", self.running.log())
        self.control.eval("$armed = 0")
        self.restart()
        self.await_runs(1)

    def test_user_disconnected_is_left_out(self):
        self.running.login("Guest")
        self.add_verb(self.control, "user_disconnected", "$spin();")
        self.running.kill()
        self.die_twice()
        self.assertIn("HELD: user_disconnected", self.running.log())
        self.control.eval("$armed = 0")
        self.restart()
        self.assertEqual(self.control.eval("$runs"), 0)

    def test_one_owners_recycle_verbs_are_left_out(self):
        self.add_verb(self.control, ":recycle", "$spin();")
        self.add_verb(self.control, "make", "set_task_perms(args[1]);\nreturn new_waif();")
        self.control.eval('add_property(#0, "waif", $make(#4), {#3, "r"})')
        self.store_and_stop("fork (0) $waif = 0; endfork")
        self.die_twice()
        self.assertIn("HELD: the recycle verb of #4's waifs", self.running.log())
        self.control.eval("$armed = 0; $make(#3); $make(#4); suspend(0);")
        self.await_runs(1)

    def test_a_damaged_count_is_ignored(self):
        self.store_and_stop("fork (0) $spin(); endfork")
        self.die_twice()
        self.control.eval("$armed = 0")
        self.running.stop()
        with sqlite3.connect(self.folder / "world.sqlite") as database:
            changed = database.execute(
                "UPDATE meta SET type = 0, value = 7 WHERE name LIKE '%deaths'")
            self.assertEqual(changed.rowcount, 1)
        database.close()
        self.start()
        self.await_runs(1)


class ClassicForm(HeldCase):
    socket = "out.db.sqlite.sock"

    def start_world(self):
        return self.classic()

    def test_it_holds_a_task_after_two_deaths_and_all_when_asked(self):
        task = int(self.store_and_stop("fork t (0) $spin(); endfork fork (600) endfork return t;"))
        (self.folder / "out.db").rename(self.folder / "in.db")
        self.die_twice()
        self.assertEqual(self.held(), {task: "deaths"})
        self.running.stop()
        (self.folder / "out.db").rename(self.folder / "in.db")
        self.start("--hold-tasks")
        self.assertEqual(list(self.held().values()), ["deaths", "start"])


class HoldingAll(HeldCase):
    def setUp(self):
        super().setUp()
        self.ids = json.loads(self.store_and_stop("""
            $armed = 0;
            ids = {};
            for owner in ({#3, #3, #3, #4, #4, #6})
              ids = {@ids, eval(tostr("set_task_perms(", owner, ");",
                                      "fork t (0) $spin(); endfork return t;"))[2]};
              owner == #4 && (#6.programmer = 1);
            endfor
            return ids;""").replace("{", "[").replace("}", "]"))
        self.start("--hold-tasks")

    def test_they_are_listed_and_new_tasks_run(self):
        self.assertEqual(self.control.eval("fork t (0) return 7; endfork return wait_task(t);"),
                         ["returned", 7])
        self.assertEqual(self.control.eval("{$runs, slice(queued_tasks())}"), [0, self.ids])
        listing = json.loads(self.mood("tasks", "--json"))
        self.assertEqual([task["held"] for task in listing["tasks"]], ["start"] * listing["held"])
        self.assertEqual(self.mood("tasks").count("held (start)"), 6)
        self.assertEqual(self.control.ask("status")["queues"]["ready"], 0)

    def test_they_are_released_and_killed_in_every_way(self):
        self.assertEqual(self.mood("kill", "--owner", "#6"), "Killed 1 task.\n")
        self.control.eval(f"kill_task({self.ids[0]})")
        self.control.eval(f"release_task({self.ids[1]})")
        self.await_runs(1)
        self.assertEqual(self.mood("release", "--owner", "#4"), "Released 2 tasks.\n")
        self.await_runs(3)
        self.assertEqual(self.mood("release", "--all"), "Released 1 task.\n")
        self.await_runs(4)
        self.assertEqual(self.mood("release", "--all"), "Released 0 tasks.\n")

    def test_they_run_at_a_start_without_the_flag(self):
        self.running.kill()
        self.start()
        self.await_runs(6)

    def test_only_a_wizard_may_release(self):
        with self.assertRaisesRegex(harness.MooError, "Permission denied|E_PERM"):
            self.running.login("Programmer").eval(f"release_task({self.ids[3]});")
        self.assertEqual(self.control.eval("`release_task(task_id()) ! ANY'"), {"$err": "E_INVARG"})

    def test_each_mistake_is_refused(self):
        for arguments, words in {
            (): "give one of",
            ("12", "--all"): "give one of",
            ("--all", "--owner", "#4"): "give one of",
            ("12",): "there is no held task 12",
            ("12x",): "ID must be a whole number",
            ("--owner", "Ann"): "`owner` must be an object",
            ("--owner", "$ann"): "there is no such owner",
        }.items():
            self.assertIn(words, self.mood_fails("release", *arguments))
        for params in ({}, {"all": False}, {"all": 1}, {"id": 1, "all": True}, {"id": "1"},
                       {"owner": 4, "all": True}):
            self.assertEqual(self.refusal(self.control, "release", **params).code, INVALID_PARAMS)
        self.assertEqual(self.refusal(self.control, "release", id=1 << 40).code, NOT_FOUND)
        self.assertEqual(len(self.held()), 6)


class KillingMany(HeldCase):
    COUNT = 20_000

    def setUp(self):
        super().setUp()
        self.control.eval(f"for i in [1..{self.COUNT}] fork (600) endfork endfor", player=4)

    def test_others_are_served_meanwhile_and_the_count_is_true_and_durable(self):
        self.control.socket.sendall(  # In one piece, so that the second is served next.
            b'{"jsonrpc": "2.0", "id": 1, "method": "kill", "params": {"owner": 4}}\n'
            b'{"jsonrpc": "2.0", "id": 2, "method": "tasks", "params": {"limit": 0}}\n')
        self.assertGreater(self.control.read()["result"]["count"], 0)
        self.assertEqual(self.control.read()["result"], self.COUNT)
        self.running.kill()
        self.assertEqual(self.mood("eval", "queued_tasks()"), "{}\n")

    def test_a_shutdown_finishes_the_kill(self):
        self.control.socket.sendall(json.dumps([
            {"jsonrpc": "2.0", "id": 1, "method": "kill", "params": {"owner": 4}},
            {"jsonrpc": "2.0", "method": "eval", "params": {"code": "shutdown()"}},
        ]).encode() + b"\n")
        self.assertEqual(self.control.read()[0]["result"], self.COUNT)
        self.assertEqual(self.running.wait(), 0)
        self.assertEqual(self.mood("eval", "queued_tasks()"), "{}\n")

    def test_a_reading_task_goes_with_its_programmer_and_not_with_its_player(self):
        programmer = self.running.login("Programmer")
        self.control.eval("fork (0) read(#4); endfork suspend(0);")
        self.assertEqual(self.control.ask("kill", owner=4), self.COUNT)
        self.assertEqual(self.control.ask("kill", owner=3), 1)
        self.assertEqual(programmer.eval("return queued_tasks();"), "{}")
