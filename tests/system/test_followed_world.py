"""What mood does, and refuses, while Litestream has its world open."""

import contextlib
import shutil
import signal
import sqlite3

import harness
import litestream

WORLD = "world.sqlite"
REFUSAL = "probably Litestream; stop that first"
FRAME_BYTES = 24 + 4096
LOG_HEADER_BYTES = 32
INDEX_HEADER_BYTES = 96
MIB = 2**20
# Litestream then reads the log, but never empties it.
NO_CHECKPOINTS = {"monitor-interval": "20ms", "min-checkpoint-page-count": 10**6,
                  "max-checkpoint-page-count": 0}


class Followed(litestream.Case):
    def setUp(self):
        super().setUp()
        self.world = self.folder / WORLD
        self.log = self.folder / f"{WORLD}-wal"

    def start(self, *flags):
        self.running = self.serve(*flags)
        self.wizard = self.running.login()
        self.wizard.add_property("note", "0")

    def start_again(self):
        self.wizard = self.running.start().login()

    def write_mib(self, count):
        for _ in range(count):
            self.wizard.eval("$note = {}; for i in [1..110] $note = {@$note, random_bytes(4000)};"
                             "endfor")

    def sql(self, statement):
        with contextlib.closing(sqlite3.connect(self.world)) as database:
            return database.execute(statement).fetchone()

    def checkpoint(self, mode):
        """SQLite refuses at once while the server is making one of its own."""
        harness.wait_until(lambda: self.sql(f"PRAGMA wal_checkpoint({mode})")[0] == 0,
                           "a WAL checkpoint")

    def await_note(self, follower, note):
        def has_it():
            return not follower.restore(self.folder / "restored") and note == self.run_mood(
                "eval", "--world", "restored", "$note").stdout.strip()

        harness.wait_until(has_it, f"{note} in the replica")
        self.mood("check", "--world", "restored")

    def test_a_commit_that_a_kill_left_uncounted_does_not_stay_in_the_replica(self):
        self.start()
        self.wizard.add_property("other", "0", "#6")
        follower = self.follow(settings=NO_CHECKPOINTS)
        self.await_note(follower, "0")
        with open(f"{self.world}-shm", "r+b", buffering=0) as index:
            before = index.read(INDEX_HEADER_BYTES)
            self.wizard.eval("$note = 1; #6.other = {};"
                             "for i in [1..50] #6.other = {@#6.other, random_bytes(4000)}; endfor")
            self.running.kill()
            self.await_note(follower, "1")
            index.seek(0)
            index.write(before)  # As if the kill had come just before the index was written.
        self.start_again()
        self.assertEqual(self.wizard.eval("return $note;"), "0")
        self.wizard.eval("$note = 2;")
        self.await_note(follower, "2")

    def test_a_log_that_another_process_started_over_is_tied_to_its_file(self):
        self.start()
        self.checkpoint("TRUNCATE")
        shutil.copyfile(self.world, self.folder / "older")
        self.write_mib(6)
        for mode in ("PASSIVE", "RESTART", "TRUNCATE"):
            self.checkpoint(mode)
            self.wizard.eval(f'$note = "{mode}";')
        self.running.kill()
        self.assertNotIn("FILES", self.running.log())
        shutil.copyfile(self.folder / "older", self.world)
        self.assertIn("is not the log of the file", self.running.start().log())

    def test_an_idle_server_lets_another_process_empty_the_log(self):
        self.start("--durability", "process")
        for note in range(3):
            self.wizard.eval(f"$note = {note};")

        def is_emptied():
            _, frames, copied = self.sql("PRAGMA wal_checkpoint")
            return copied == frames

        harness.wait_until(is_emptied, "a whole WAL checkpoint")

    def test_the_log_keeps_its_length_while_followed_and_shrinks_afterwards(self):
        self.start()
        follower = self.follow(settings=NO_CHECKPOINTS)
        follower.process.send_signal(signal.SIGSTOP)
        while self.log.stat().st_size < 20 * MIB:
            self.write_mib(1)
        follower.kill()
        # This stands for Litestream between its WAL checkpoint and its next lock.
        with contextlib.closing(sqlite3.connect(self.world, isolation_level=None)) as database:
            restart = "PRAGMA wal_checkpoint(RESTART)"
            harness.wait_until(lambda: database.execute(restart).fetchone()[0] == 0, "a restart")
            self.wizard.eval("$note = 1;")
            self.assertGreaterEqual(self.log.stat().st_size, 20 * MIB)
            # But a process that goes on doing nothing is no follower.
            harness.wait_until(lambda: self.write_mib(1) or self.log.stat().st_size <= 16 * MIB,
                               "the log to shrink")

    def test_a_restore_is_refused_until_litestream_stops_and_is_then_followed(self):
        self.start()
        follower = self.follow()
        self.mood("backup", "--world", WORLD, "backup")
        self.wizard.eval("$note = 1;")
        self.assertEqual(self.running.stop(), 0)
        self.await_note(follower, "1")
        self.mood("export", "--world", WORLD, "dump.db")
        self.assertIn(REFUSAL, self.mood_fails("restore", "--world", WORLD, "--from", "backup"))
        self.assertEqual(self.mood("eval", "--world", WORLD, "$note").strip(), "1")
        follower.stop()
        self.mood("restore", "--world", WORLD, "--from", "backup")
        self.start_again()
        self.await_note(follower.start(), "0")

    def test_the_classic_form_does_not_replace_a_followed_store(self):
        server = self.classic()
        follower = self.follow("out.db.sqlite")
        server.login().add_property("note", "0")
        self.assertEqual(server.stop(), 0)
        self.assertIn(REFUSAL, self.mood_fails(*server.arguments))
        follower.stop()
        server.start()

    def test_a_damaged_log_is_not_cut_down_under_litestream(self):
        self.start()
        follower = self.follow(settings=NO_CHECKPOINTS)
        self.wizard.eval("$note = 1;")
        self.running.kill()
        with self.log.open("r+b") as log:
            log.seek(LOG_HEADER_BYTES + FRAME_BYTES // 2)
            log.write(b"damage")
        damaged = self.log.read_bytes()
        self.assertRegex(self.mood_fails(*self.running.arguments), f"is damaged.*{REFUSAL}")
        self.assertEqual(self.log.read_bytes(), damaged)
        follower.kill()
        self.assertIn("DAMAGE", self.running.start().log())

    def test_a_world_that_is_written_again_asks_for_a_restart_of_litestream(self):
        self.start()
        follower = self.follow()
        self.world.unlink()
        self.running.expect_log("until Litestream is restarted")
        self.wizard.eval("$note = 1;")
        follower.stop()
        follower.start()
        self.wizard.eval("$note = 2;")
        self.await_note(follower, "2")
        self.assertEqual(self.running.log().count("wrote the world again"), 1)

    def test_forgetting_keeps_the_replica_sound_and_ends_when_litestream_stops(self):
        self.start()
        self.wizard.eval('$note = "swordfish";')
        follower = self.follow()
        self.await_note(follower, '"swordfish"')
        self.wizard.eval('$note = 1; forget_past(#0, ".note");')
        self.running.expect_log("a reader keeps the log")
        self.wizard.eval("$note = 2;")
        self.await_note(follower, "2")
        follower.stop()
        self.running.expect_log("is gone from the files")
        shutil.rmtree(follower.replica)
        shutil.rmtree(self.folder / f".{WORLD}-litestream")
        self.await_note(follower.start(), "2")
        for path in (self.world, self.log, self.folder / "restored"):
            self.assertNotIn(b"swordfish", path.read_bytes())
        self.assertNotIn("FILES", self.running.log())

    def test_a_migration_reaches_the_replica(self):
        shutil.copyfile(harness.HERE / "stored_worlds" / "v2.sqlite", self.world)
        follower = self.follow()
        self.assertIn("Migrating", self.serve().log())
        version = self.sql("PRAGMA user_version")

        def is_migrated():
            if follower.restore(self.folder / "restored"):
                return False
            with contextlib.closing(sqlite3.connect(self.folder / "restored")) as database:
                return database.execute("PRAGMA user_version").fetchone() == version

        harness.wait_until(is_migrated, "the new schema in the replica")
        self.mood("check", "--world", "restored")
