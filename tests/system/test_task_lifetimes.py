"""What outlasts a pause of the machine, a restart or a dump: tasks, timers and channels' ids."""

import contextlib
import signal
import sqlite3
import time

import harness

ROUNDS = """
  c = channel_create(1);
  for i in [1..12000]
    channel_send(c, i);
    task_select({{"recv", c}, {"recv", timer_channel(86400)}});
    yin();
  endfor
  channel_close(c);
"""


class Seconds(harness.Case):
    def setUp(self):
        super().setUp()
        (self.folder / "files").mkdir()
        self.running = self.serve()
        self.wizard = self.running.login()
        self.wizard.add_property("fg_ticks", 10**12, "$server_options")

    def test_a_stopped_server_finishes_its_task(self):
        self.wizard.add_property("fg_seconds", 2, "$server_options")
        self.wizard.add_property("task_lag_threshold", 2.0, "$server_options")
        # The loop ends at the first gap in time that is as long as the task's seconds.
        self.wizard.send(';server_log("looping"); last = ftime(1);'
                         "while ((now = ftime(1)) - last < 2.0) last = now; endwhile "
                         'for i in [1..20000] endfor return match("ab", "b")[1];')
        self.running.expect_log("looping")
        self.running.signal(signal.SIGSTOP)
        time.sleep(2.5)
        self.running.signal(signal.SIGCONT)
        self.assertEqual(self.wizard.read_until(
            lambda line: "Task ran out" in line or line.startswith("=> "), "an ending"), "=> 2")
        self.assertNotIn("LAG", self.running.log())

    def test_a_task_that_blocks_the_server_is_stopped_and_reported(self):
        holder = sqlite3.connect(self.folder / "files" / "locked.db", isolation_level=None)
        self.addCleanup(holder.close)
        holder.execute("CREATE TABLE t (x)")
        handle = self.wizard.eval('return sqlite_open("locked.db");')
        self.wizard.eval(f'return sqlite_query({handle}, "PRAGMA busy_timeout = 600000");')
        holder.execute("BEGIN EXCLUSIVE")
        self.wizard.add_property("task_lag_threshold", 0.5, "$server_options")
        self.wizard.add_property("fg_seconds", 1, "$server_options")
        self.wizard.send(f';set_thread_mode(0); sqlite_query({handle}, "SELECT * FROM t");')
        self.wizard.expect("Task ran out of seconds")
        self.running.expect_log("LAG")


class Timers(harness.Case):
    def test_dropped_timers_leave_few_rows_and_a_kept_one_answers(self):
        server = self.serve()
        wizard = server.login()
        wizard.add_property("kept", "timer_channel(0.2)")
        wizard.eval('c = channel_create(1); task_select({{"send", c, 0}, {"recv", $kept}});')
        for _ in range(2):
            server.login().eval(ROUNDS)
            server.kill()
            server.start()
        self.assertEqual(server.login().eval("return channel_recv($kept)[1];"), '"value"')
        server.stop()
        with contextlib.closing(sqlite3.connect(self.folder / "world.sqlite")) as world:
            self.assertLess(world.execute("SELECT count(*) FROM records").fetchone()[0], 200)


class ChannelIds(harness.Case):
    def keep_an_id(self, server):
        server.login().add_property("stale", "channel_create(1)")
        self.assertEqual(server.stop(), 0)

    def assert_id_is_not_used_again(self, server):
        self.assertEqual(server.login().eval(
            "for i in [1..100] channel_create(1); endfor "
            "return {$stale in channels(), channel_send($stale, 1, 0)};"), '{0, {"closed"}}')

    def test_after_a_textdump(self):
        self.keep_an_id(self.serve())
        self.mood("export", "--world", "world.sqlite", "dump.db")
        self.mood("import", "dump.db", "--world", "copy.sqlite")
        self.assert_id_is_not_used_again(self.serve(world="copy.sqlite"))

    def test_after_a_tree_that_has_lost_its_tasks(self):
        self.keep_an_id(self.serve())
        self.mood("export", "--world", "world.sqlite", "--format", "tree", "tree")
        (self.folder / "tree" / "tasks.moo").unlink()
        self.mood("import", "tree", "--world", "copy.sqlite")
        self.assert_id_is_not_used_again(self.serve(world="copy.sqlite"))

    def test_after_the_classic_form_starts_from_its_dump(self):
        self.keep_an_id(self.classic())
        (self.folder / "out.db").rename(self.folder / "in.db")
        for store in self.folder.glob("*.sqlite*"):
            store.unlink()
        self.assert_id_is_not_used_again(self.classic())
