"""Litestream follows a busy world through kills, stops and backups, and its replica is sound.

MOOD_REPLICA_ROUNDS sets how often each form meets each event, and MOOD_SEED chooses the moments.
"""

import collections
import contextlib
import os
import random
import shutil
import signal
import sqlite3
import sys
import time

import bank
import harness
import litestream

ROUNDS = int(os.environ.get("MOOD_REPLICA_ROUNDS", "1"))
SEED = int(os.environ.get("MOOD_SEED", "1"))
WORLD = "out.db.sqlite"
LONGEST_TRADE_SECONDS = 0.3
TRADE_STEP_SECONDS = 0.02
FALSE_ALARMS = r"DAMAGE|FILES|REPLICA|orphaned|Cannot |FAILED"
LOG_SALTS = slice(16, 24)


def rows_of(path):
    """Every row of the world and of its history."""
    with contextlib.closing(sqlite3.connect(path)) as database:
        query = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB '_*'"
        return {table: database.execute(f"SELECT * FROM {table}").fetchall()
                for (table,) in database.execute(query).fetchall()}


class Replica(litestream.Case):
    def test_at_full_durability(self):
        self.live("full")

    def test_at_process_durability(self):
        self.live("process")

    def test_in_the_classic_form(self):
        self.live("classic")

    def live(self, form):
        self.random = random.Random(f"{SEED} {form}")
        self.counts = collections.Counter()
        self.restored = self.folder / "restored.sqlite"
        self.begin(form)
        events = [self.kill_mood, self.kill_litestream, self.restart_mood, self.restart_both,
                  self.back_up, self.lose_the_machine] * ROUNDS
        self.random.shuffle(events)
        for event in events:
            self.accounts.open(self.mood_server)
            self.trade_until_the_log_starts_over()
            self.trade()
            event()
            self.counts[event.__name__] += 1
            self.compare_when_quiet()
        self.assertGreater(self.follower.rounds(), 0, "Litestream made no WAL checkpoint")
        print(f"\nseed {SEED}, {form}: {dict(self.counts)}; {self.accounts.steps} transactions; "
              f"{self.follower.rounds()} checkpoints by Litestream", file=sys.stderr)

    def begin(self, form):
        self.is_classic = form == "classic"
        self.mood_server = (self.classic() if self.is_classic else
                            self.serve("--durability", form, world=self.tiny_world(WORLD)))
        bank.install(self.mood_server.login())
        self.follower = self.follow(WORLD)
        # A moment of the history lasts a second, so this time is after one and before the next.
        time.sleep(1.1)
        self.opening_time = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(time.time() + 1))
        time.sleep(1.1)
        self.accounts = bank.Bank(self)

    def trade(self):
        self.accounts.trade(self.random.uniform(0, LONGEST_TRADE_SECONDS))

    def trade_until(self, condition, what):
        harness.wait_until(lambda: self.accounts.trade(TRADE_STEP_SECONDS) or condition(), what)

    def trade_until_the_log_starts_over(self):
        def salts():
            with open(self.folder / f"{WORLD}-wal", "rb") as log:
                return log.read(LOG_SALTS.stop)[LOG_SALTS]

        first = salts()
        self.trade_until(lambda: salts() != first, "a WAL checkpoint")

    # Each event ends with mood killed or stopped.

    def kill_mood(self):
        self.mood_server.kill()
        self.accounts.hear_last_words()

    def restart_mood(self):
        self.assertEqual(self.mood_server.stop(), 0)
        for client in self.accounts.clients:
            client.close()
        if self.is_classic:
            (self.folder / "out.db").replace(self.folder / "in.db")

    def restart_both(self):
        """Litestream is stopped gently only when it is idle: see the unit's KillSignal."""
        self.restart_mood()
        self.await_equal_replica()
        self.follower.stop()

    def kill_litestream(self):
        self.follower.kill()
        # The first time, mood takes over the checkpoints. After that it is left to chance.
        if not self.counts["checkpoints by mood"] or self.random.random() < 0.5:
            self.trade_until_the_log_starts_over()
            self.counts["checkpoints by mood"] += 1
        self.follower.start()
        self.trade()
        self.await_replica(self.accounts.steps)
        self.kill_mood()

    def back_up(self):
        def copies():
            return {(path, path.stat().st_ino) for pattern in ("backups/*.sqlite", "out.db")
                    for path in self.folder.glob(pattern)}

        earlier = copies()
        self.mood_server.signal(signal.SIGUSR2)  # As dump_database() does.
        self.mood("backup", "--world", WORLD, "copy.sqlite")
        self.trade_until(lambda: copies() - earlier, "the server's own backup")
        self.mood("check", "--world", "copy.sqlite")
        (self.folder / "copy.sqlite").unlink()
        self.await_replica(self.accounts.steps)
        self.kill_mood()

    def lose_the_machine(self):
        self.follower.kill()
        self.kill_mood()
        self.assertEqual(self.follower.restore(self.restored), "")
        self.audit_restored(0)
        self.take_over()

    def await_replica(self, steps):
        """Waits until the replica has that many transactions. It must be sound all the while."""
        def has_them():
            if self.follower.restore(self.restored):
                return False  # A generation may be half written.
            return self.audit_restored(0) >= steps

        harness.wait_until(has_them, "the replica to catch up")

    def audit_restored(self, steps):
        """Returns how many transactions the restored world has."""
        self.counts["restores"] += 1
        self.assertEqual(self.restored.stat().st_mode & 0o777, 0o600)
        self.mood("check", "--world", self.restored)
        self.accounts.audit_file(self.restored, steps)
        with contextlib.closing(sqlite3.connect(self.restored)) as database:
            return database.execute("SELECT value FROM slots WHERE name = 'steps'").fetchone()[0]

    def take_over(self):
        """Serves the restored world, whose waiting tasks must finish its transfers exactly once."""
        standby = self.folder / "standby"
        standby.mkdir()
        world = standby / "world.sqlite"
        self.mood("restore", "--world", world, "--from", self.restored)
        past = self.mood("eval", "--world", world, "--at", self.opening_time, "$steps")
        self.assertEqual(past.strip(), "0")
        self.counts["tasks taken over"] += len(rows_of(world)["tasks"])
        server = self.serve(world=world)
        bank.Bank(self).audit_world(server)
        self.assertEqual(server.stop(), 0)
        self.assertNotRegex(server.log(), FALSE_ALARMS)
        shutil.rmtree(standby)

    def compare_when_quiet(self):
        """Starts mood again. Once its tasks have ended, the replica must equal the world."""
        self.assertNotRegex(self.mood_server.log(), FALSE_ALARMS)
        self.mood("check", "--world", WORLD)
        self.mood_server.start()
        if self.follower.process.poll() is not None:
            self.follower.start()
        self.accounts.audit_world(self.mood_server)
        self.follower.await_generation()
        self.await_equal_replica()
        self.assertNotRegex(self.mood_server.log(), FALSE_ALARMS)

    def await_equal_replica(self):
        def is_equal():
            return (not self.follower.restore(self.restored)
                    and rows_of(self.restored) == rows_of(self.folder / WORLD))

        harness.wait_until(is_equal, "the replica to equal the world")
        self.audit_restored(self.accounts.steps)
