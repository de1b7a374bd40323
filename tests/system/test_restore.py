"""Backups and restoring them, and what a crash leaves when its log is damaged or is another's."""

import http.client
import json
import os
import re
import shutil
import signal
import time
import unittest

import harness

WORLD = "world.sqlite"
LOG = WORLD + "-wal"
COMMITS = 40


class Crashed(harness.Case):
    """A world that was killed with $count at COMMITS, and copies from when it was 0."""

    def setUp(self):
        super().setUp()
        self.mood("eval", "--world", self.tiny_world(), 'add_property(#0, "count", 0, {#3, "r"})')
        shutil.copyfile(self.folder / WORLD, self.folder / "plain.sqlite")
        self.running = self.serve()
        wizard = self.running.login()
        self.mood("backup", "backup.sqlite")
        for _ in range(COMMITS):
            wizard.eval("$count = $count + 1;")
        self.running.kill()

    def count(self, world=WORLD):
        return int(self.mood("eval", "--world", world, "$count"))

    def bytes_of(self, *names):
        return [(self.folder / name).read_bytes() for name in names]

    def flip(self, name, place):
        damaged = bytearray((self.folder / name).read_bytes())
        damaged[place] ^= 4
        (self.folder / name).write_bytes(damaged)
        return bytes(damaged)


class FaultyLog(Crashed):
    def test_check_and_the_next_start_say_how_much_is_missing(self):
        damaged = self.flip(LOG, (self.folder / LOG).stat().st_size // 2)
        files = self.bytes_of(WORLD, LOG, WORLD + "-shm")
        checked = self.run_mood("check")
        self.assertEqual(checked.returncode, 1)
        self.assertIn("missing the last", self.run_mood("backup", "rest.sqlite").stderr)
        self.assertIn("missing the last", self.run_mood("export", "rest.db").stderr)
        self.assertEqual(self.bytes_of(WORLD, LOG, WORLD + "-shm"), files)

        left = int(self.running.start().login().eval("return $count;"))
        self.assertLess(left, COMMITS)
        for report in (checked.stdout, self.running.log()):
            self.assertIn(f"missing the last {COMMITS - left} of", report)
        self.assertEqual(self.bytes_of(f"{WORLD}.damaged-1", f"{WORLD}.damaged-1-wal"),
                         [files[0], damaged])
        self.assertEqual(self.count("rest.sqlite"), left)
        self.running.kill()
        self.assertIn("sound", self.mood("check"))

    def test_a_log_that_is_deleted_after_the_crash_is_missed(self):
        (self.folder / LOG).unlink()
        self.assertIn(f"{LOG} is gone", self.run_mood("check").stdout)
        self.assertRegex(self.running.start().log(), f"{LOG} is gone.* [1-9][0-9]+ kB")

    def test_a_log_without_its_world_is_kept_and_named(self):
        log = self.bytes_of(LOG)
        (self.folder / WORLD).unlink()
        self.assertIn(f"{LOG}.orphaned", self.running.start().log())
        self.assertEqual(self.bytes_of(f"{LOG}.orphaned"), log)

    def test_a_copy_that_is_put_over_the_world_does_not_get_its_log(self):
        log, index = self.bytes_of(LOG, WORLD + "-shm")
        self.mood("import", harness.TINY_WORLD, "--world", "other.sqlite")
        self.mood("eval", "--world", "other.sqlite", 'add_property(#0, "count", 0, {#3, "r"})')
        for number, copy in enumerate(["backup.sqlite", "plain.sqlite", "other.sqlite"]):
            shutil.copyfile(self.folder / copy, self.folder / WORLD)
            (self.folder / LOG).write_bytes(log)
            if number == 0:
                (self.folder / f"{WORLD}-shm").write_bytes(index)
            checked = self.run_mood("check")
            self.assertEqual(checked.returncode, 1)
            self.assertIn("is not the log of", checked.stdout)
            self.assertEqual(self.running.start().login().eval("return $count;"), "0")
            kept = re.search(r"kept as (\S+),", self.running.log())[1]
            self.assertEqual(self.bytes_of(kept), [log])
            self.assertEqual(self.running.stop(), 0)
            self.mood("check")
        self.assertEqual(len(list(self.folder.glob("*orphaned*"))), 3)


class Restore(Crashed):
    def assert_refused(self, backup, reason):
        def state():
            return set(self.files()) - {WORLD + "-lock"}, self.bytes_of(WORLD, LOG)

        before = state()
        self.assertIn(reason, self.mood_fails("restore", "--from", backup))
        self.assertTrue(state() == before)

    def test_the_old_world_is_kept_with_its_log(self):
        old, backup = self.bytes_of(WORLD, LOG), self.bytes_of("backup.sqlite")
        self.assertIn(f"{WORLD}.aside-1", self.mood("restore", "--from", "backup.sqlite"))
        self.assertEqual(self.bytes_of(f"{WORLD}.aside-1", f"{WORLD}.aside-1-wal"), old)
        self.assertEqual(self.bytes_of("backup.sqlite"), backup)
        self.assertEqual(self.running.start().login().eval("return $count;"), "0")
        self.assertNotRegex(self.running.log(), r"###|\*\*\*")
        self.running.stop()
        self.assertIn(f"{WORLD}.aside-2", self.mood("restore", "--from", f"{WORLD}.aside-1"))
        self.assertEqual(self.count(), COMMITS)

    def test_a_world_that_is_gone_or_ruined_can_be_restored(self):
        (self.folder / WORLD).unlink()
        self.assertNotIn("aside", self.mood("restore", "--from", "backup.sqlite"))
        self.assertEqual(self.count(), 0)
        (self.folder / WORLD).write_text("ruined")
        self.mood("restore", "--from", "backup.sqlite")
        self.assertEqual((self.count(), self.bytes_of(f"{WORLD}.aside-1")), (0, [b"ruined"]))

    def test_a_backup_of_an_older_schema_is_migrated_and_left_as_it_is(self):
        shutil.copyfile(harness.HERE / "stored_worlds/v1.sqlite", self.folder / "v1.sqlite")
        backup = self.bytes_of("v1.sqlite")
        self.mood("restore", "--from", "v1.sqlite")
        self.mood("check")
        self.assertEqual(self.bytes_of("v1.sqlite"), backup)

    def test_a_served_world_is_refused(self):
        self.running.start()
        self.assertIn("in use", self.mood_fails("restore", "--from", "backup.sqlite"))
        self.assertEqual(self.count(), COMMITS)
        self.assertEqual(list(self.folder.glob("*aside*")), [])

    def test_what_is_no_sound_backup_is_refused(self):
        self.assert_refused("missing.sqlite", "No such file")
        self.assert_refused(harness.TINY_WORLD, "mood import")
        self.assert_refused(WORLD, "the world itself")
        self.assert_refused(".", "not a mood world")
        self.assert_refused("-", "standard input")
        whole = self.bytes_of("backup.sqlite")[0]
        (self.folder / "short.sqlite").write_bytes(whole[:len(whole) // 2])
        self.assert_refused("short.sqlite", "short.sqlite")
        self.flip("backup.sqlite", whole.index(b"Programmer"))
        self.assert_refused("backup.sqlite", "checksum")

    def test_a_verb_that_does_not_compile_is_no_reason_to_refuse(self):
        broken = harness.TINY_WORLD.read_text().replace("return", "return return", 1)
        (self.folder / "broken.db").write_text(broken)
        self.mood("import", "broken.db", "--world", "broken.sqlite")
        self.assertIn("does not compile", self.run_mood("check", "--world", "broken.sqlite").stdout)
        self.mood("restore", "--from", "broken.sqlite")

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a file away")
    def test_the_world_keeps_its_owner_and_permissions(self):
        os.chown(self.folder / WORLD, 7777, 7778)
        (self.folder / WORLD).chmod(0o640)
        self.mood("restore", "--from", "backup.sqlite")
        status = (self.folder / WORLD).stat()
        self.assertEqual((status.st_uid, status.st_gid, status.st_mode & 0o777),
                         (7777, 7778, 0o640))


class BackupStatus(harness.Case):
    def backups(self):
        return json.loads(self.mood("status", "--json"))["backups"]

    def back_up(self, server, result):
        before = self.backups()[result]
        server.signal(signal.SIGUSR2)
        harness.wait_until(lambda: self.backups()[result] > before, result)
        return self.backups()

    def test_status_and_metrics_show_the_last_success_and_the_last_failure(self):
        port, began = self.free_port(), int(time.time())
        server = self.serve("--metrics-port", port)
        self.assertIn("last success never", self.mood("status"))
        (self.folder / "backups").write_text("in the way")
        failed = self.back_up(server, "failures")
        self.assertEqual((failed["last_success"], failed["failing"]), (0, True))
        self.assertGreaterEqual(failed["last_failure"], began)
        self.assertRegex(self.mood("status"),
                         r"FAILING.*\n +last failure 2.* UTC: cannot make backups")

        (self.folder / "backups").unlink()
        mended = self.back_up(server, "successes")
        self.assertEqual(mended["last_failure"], failed["last_failure"])
        self.assertFalse(mended["failing"])
        connection = http.client.HTTPConnection(harness.HOST, port, harness.PATIENCE_SECONDS)
        self.addCleanup(connection.close)
        connection.request("GET", "/metrics")
        page = connection.getresponse().read().decode()
        for name in ("last_success", "last_failure"):
            self.assertIn(f"\nmood_backup_{name}_timestamp_seconds {mended[name]}\n", page)
        self.assertIn('\nmood_backups_total{result="failure"} 1\n', page)

        server.stop()
        server.start()
        self.assertGreaterEqual(self.backups()["last_success"], began)
