"""A served world's files are deleted or replaced, and nothing is lost."""

import contextlib
import json
import os
import re
import select
import shutil
import signal
import sqlite3

import bank
import harness
import waits

WORLD = "world.sqlite"
REWRITTEN = "wrote the world again"
SILENCE_SECONDS = 0.3


class Served(harness.Case):
    def setUp(self):
        super().setUp()
        self.world = self.folder / WORLD

    def begin(self, server):
        self.running = server
        self.wizard = server.login()
        self.wizard.add_property("story", '{"before"}')

    def tell(self, word):
        self.wizard.eval(f'$story = {{@$story, "{word}"}};')

    def story(self, world=WORLD):
        self.mood("check", "--world", world)
        return re.findall('"(.*?)"', self.mood("eval", "--world", world, "$story"))

    @contextlib.contextmanager
    def paused(self):
        """Keeps the server from making anything again until the block ends."""
        self.running.signal(signal.SIGSTOP)
        os.waitid(os.P_PID, self.running.process.pid, os.WSTOPPED)
        try:
            yield
        finally:
            self.running.signal(signal.SIGCONT)

    def delete_all(self):
        for path in self.folder.glob(WORLD + "*"):
            path.unlink()

    def status(self):
        return json.loads(self.run_mood("status", "--json").stdout)


class Deleted(Served):
    def test_an_import_says_that_the_world_is_in_use(self):
        self.serve()
        for _ in range(2):
            message = self.mood_fails("import", harness.TINY_WORLD)
            self.assertIn("in use", message)
            self.assertNotIn("remove", message)
            self.world.unlink(missing_ok=True)

    def test_each_file_is_written_again_and_then_survives_a_kill(self):
        for durability in ("full", "process"):
            self.begin(self.serve("--durability", durability))
            told = ["before"]
            for suffix in ("", "-wal", "-shm"):
                (self.folder / (WORLD + suffix)).unlink()
                self.running.expect_log(f"{WORLD}{suffix} is gone")
                self.running.expect_log(REWRITTEN)
                self.assertTrue(self.status()["healthy"])
                self.assertEqual(self.status()["store"]["rewrites"], 1)
                self.tell(suffix)
                told.append(suffix)
                self.running.kill()
                self.assertEqual(self.story(), told)
                self.wizard = self.running.start().login()
            self.running.stop()
            self.world.unlink()

    def test_a_stop_straight_after_the_deletion_saves_the_world(self):
        self.begin(self.serve())
        self.world.unlink()
        self.assertEqual(self.running.stop(), 0)
        self.assertEqual(self.story(), ["before"])
        self.assertEqual([name for name in self.files() if name.startswith(WORLD)], [WORLD])

    def test_all_the_files_come_back_and_so_do_waiting_tasks_and_messages(self):
        self.begin(self.serve())
        waits.begin(self.wizard)
        self.wizard.add_property("channel", "channel_create(5)")
        self.wizard.eval('for word in ({"a", "b"}) channel_send($channel, word); endfor')
        before = self.files()
        with self.paused():
            self.delete_all()
        self.running.expect_log(REWRITTEN)
        harness.wait_until(lambda: self.files() == before, "every file")
        self.assertTrue(self.status()["healthy"])
        self.wizard.eval("channel_recv($channel);")
        self.running.kill()
        self.mood("check")
        wizard = self.running.start().login()
        self.assertIn("DEATH", self.running.log())
        self.assertEqual(wizard.eval("return channel_recv($channel);"), '{"value", "b"}')
        self.assertEqual(waits.resume_all(wizard), len(waits.WAITS))
        while waits.resume_all(wizard) > 0:
            pass
        self.assertEqual(waits.wrong_results(wizard), "[]")

    def test_no_transfer_is_lost_or_repeated_while_files_keep_going(self):
        for durability in ("full", "process"):
            server = self.serve("--durability", durability)
            wizard = server.login()
            bank.install(wizard)
            wizard.send(";boot_player(player);")
            wizard.expect_close()
            accounts = bank.Bank(self)
            accounts.open(server)
            for count, suffix in enumerate(("", "-wal", "-shm") * 2, 1):
                accounts.trade(0.05)
                (self.folder / (WORLD + suffix)).unlink()
                while server.log().count(REWRITTEN) < count:
                    accounts.trade(0.02)
            server.kill()
            accounts.hear_last_words()
            accounts.audit_file(self.world, accounts.steps)
            accounts.audit_world(server.start())
            server.stop()
            self.mood("check")
            self.world.unlink()

    def test_the_folder_comes_back_too(self):
        (self.folder / "data").mkdir()
        world = self.tiny_world(f"data/{WORLD}")
        self.begin(self.serve(world=world))
        os.rename(self.folder / "data", self.folder / "moved")
        self.running.expect_log(REWRITTEN)
        self.tell("after")
        self.mood("status", "--world", world)
        self.running.kill()
        self.assertEqual(self.story(world), ["before", "after"])

    def test_so_does_the_folder_that_the_server_runs_in(self):
        (self.folder / "data").mkdir()
        world, port = self.tiny_world(f"data/{WORLD}"), self.free_port()
        server = self.server(["serve", "--port", port], port)
        server.folder = self.folder / "data"
        self.begin(server.start())
        with self.paused():
            shutil.rmtree(server.folder)
        server.expect_log(".sock is gone; made it again")
        self.mood("status", "--world", world)
        self.tell("after")
        server.kill()
        self.assertEqual(self.story(world), ["before", "after"])

    def test_the_target_of_a_link_is_written_again(self):
        (self.folder / "data").mkdir()
        self.world.symlink_to(self.tiny_world("data/real.sqlite"))
        self.begin(self.serve())
        (self.folder / "data/real.sqlite").unlink()
        self.running.expect_log(REWRITTEN)
        self.tell("after")
        self.running.kill()
        self.assertTrue(self.world.is_symlink())
        self.assertEqual(self.story(), ["before", "after"])

    def test_it_is_noticed_while_a_long_task_runs(self):
        self.begin(self.serve())
        self.wizard.eval('add_property($server_options, "fg_ticks", 2000000000, {player, ""});'
                         'add_property($server_options, "fg_seconds", 1000, {player, ""});'
                         "load_server_options();")
        self.wizard.send(';server_log("spinning"); while (1) ctime(); endwhile')
        self.running.expect_log("spinning")
        self.world.unlink()
        self.running.expect_log(f"{WORLD} is gone")
        self.running.kill()

    def test_nothing_is_confirmed_while_the_world_cannot_be_written_again(self):
        self.begin(self.serve())
        self.running.limit_file_size(20_000)
        self.world.unlink()
        self.running.expect_log("Cannot store the world: its files are lost")
        self.assertIn("its files are lost", self.mood_fails("status"))
        self.wizard.send(';$story = {@$story, "held"}; return "stored";')
        self.assertEqual(select.select([self.wizard.socket], [], [], SILENCE_SECONDS)[0], [])
        self.running.limit_file_size(None)
        self.wizard.expect("stored")
        self.running.kill()
        self.assertEqual(self.story(), ["before", "held"])

    def test_the_classic_form_keeps_its_store_and_dumps_from_it(self):
        self.begin(self.classic())
        (self.folder / "out.db.sqlite").unlink()
        self.running.expect_log(REWRITTEN)
        self.tell("after")
        self.running.kill()
        self.assertEqual(self.running.start().login().eval("return $story;"), '{"before", "after"}')
        self.assertEqual(self.running.stop(), 0)
        self.mood("import", "out.db")
        self.assertEqual(self.story(), ["before", "after"])


class Replaced(Served):
    def replace(self, put):
        self.mood("import", harness.TINY_WORLD)
        shutil.copyfile(self.world, self.folder / "other")
        other = (self.folder / "other").read_bytes()
        self.begin(self.serve())
        put(self.folder / "other", self.world)
        self.running.expect_log(REWRITTEN)
        self.tell("after")
        self.assertIn(f"{WORLD}.rescued-1", self.mood_fails("status"))
        self.assertFalse(self.status()["healthy"])
        self.assertEqual(self.world.read_bytes(), other)
        return other

    def test_the_world_goes_beside_a_file_that_is_moved_over_it(self):
        other = self.replace(os.rename)
        self.assertIn("in use", self.mood_fails("serve", "--port", self.free_port()))
        self.assertEqual(self.running.stop(), 0)
        self.assertIn(f"the world is in {WORLD}.rescued-1", self.running.log())
        self.assertEqual(self.world.read_bytes(), other)
        self.running.start().expect_log(f"{WORLD}.rescued-1 holds the world")
        self.running.stop()
        self.mood("restore", "--from", f"{WORLD}.rescued-1")
        self.assertEqual(self.story(), ["before", "after"])

    def test_the_world_goes_beside_a_file_that_is_copied_over_it(self):
        self.replace(shutil.copyfile)
        self.wizard.eval("dump_database();")
        self.running.expect_log("finished")
        self.running.kill()
        self.assertEqual(self.story(f"{WORLD}.rescued-1"), ["before", "after"])
        self.assertEqual(self.story(next((self.folder / "backups").iterdir())), ["before", "after"])
        self.mood("check")

    def test_it_returns_when_its_path_is_free(self):
        self.replace(os.rename)
        self.world.rename(self.folder / "other")
        self.running.expect_log(REWRITTEN, 2)
        self.mood("status")
        self.tell("home")
        self.running.kill()
        self.assertEqual(self.story(), ["before", "after", "home"])
        self.assertEqual(list(self.folder.glob("*rescued*")), [])

    def test_its_own_backup_is_noticed_and_an_emptied_log_too(self):
        self.begin(self.serve())
        (self.folder / f"{WORLD}-wal").write_bytes(b"")
        self.running.expect_log(REWRITTEN)
        self.mood("backup", "copy.sqlite")
        self.tell("after")
        shutil.copyfile(self.folder / "copy.sqlite", self.world)
        self.running.expect_log(REWRITTEN, 2)
        self.running.kill()
        self.assertEqual(self.story(), ["before"])
        self.assertEqual(self.story(f"{WORLD}.rescued-1"), ["before", "after"])

    def test_what_sqlite_itself_does_to_the_files_is_no_loss(self):
        self.begin(self.serve())
        outsider = sqlite3.connect(self.world, isolation_level=None, timeout=30)
        self.addCleanup(outsider.close)
        steps = ["PRAGMA wal_checkpoint(TRUNCATE)", "VACUUM", "PRAGMA wal_checkpoint(RESTART)"]
        for step in steps:
            outsider.execute(step).fetchall()
            self.tell(step)
            self.wizard.eval("dump_database();")  # This looks at the files.
            self.running.expect_log("finished", steps.index(step) + 1)
        outsider.close()
        self.running.kill()
        self.assertNotIn("FILES", self.running.log())
        self.assertEqual(self.story(), ["before", *steps])


class SecondServer(Served):
    def assert_refused(self, world):
        message = self.mood_fails("serve", "--world", world, "--port", self.free_port())
        self.assertIn("in use", message)

    def test_none_is_admitted_though_every_file_is_deleted(self):
        self.begin(self.serve())
        with self.paused():
            (self.folder / f"{WORLD}-lock").unlink()
            self.assert_refused(WORLD)
            self.delete_all()
            self.assert_refused(WORLD)
            self.assertEqual(list(self.folder.glob(WORLD + "*")), [])
        self.running.expect_log(f"{WORLD}-lock is gone")
        self.assertEqual(self.running.stop(), 0)
        self.assertEqual(self.story(), ["before"])

    def test_none_is_admitted_by_a_hard_link(self):
        self.serve()
        os.link(self.world, self.folder / "link.sqlite")
        self.assert_refused("link.sqlite")
