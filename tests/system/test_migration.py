"""A world of schema 1 opens whole, however its migration is interrupted."""

import contextlib
import random
import shutil
import sqlite3
import time
import zlib

import harness

SCHEMA_1 = harness.HERE / "stored_worlds" / "v1.sqlite"
HOLDERS = 40
PIECE_BYTES = 16_000
PIECES = 20
PLAIN_OBJECTS = 30_000
KILLS = 6


class Migration(harness.Case):
    def setUp(self):
        super().setUp()
        self.world = self.folder / "old.sqlite"
        shutil.copyfile(SCHEMA_1, self.world)

    def query(self, sql):
        with contextlib.closing(sqlite3.connect(self.world)) as database, database:
            return database.execute(sql).fetchall()

    def enlarge(self):
        """Adds many objects. The first few hold one string, with a copy each, as schema 1 would."""
        letters = random.Random(1).randbytes(PIECE_BYTES * PIECES // 2).hex().encode()
        with contextlib.closing(sqlite3.connect(self.world)) as database, database:
            (first,) = database.execute("SELECT value + 1 FROM meta WHERE name = 'max_object'")
            (parent,) = database.execute("SELECT object FROM properties WHERE name = 'str'")
            numbers = range(first[0], first[0] + PLAIN_OBJECTS)
            database.executemany(
                "INSERT INTO objects VALUES (?1, 'thing ' || ?1, 0, 3, 3, -1, ?2, ?1, 0, 0, "
                "NULL, NULL)", [(number, parent[0]) for number in numbers])
            for number in numbers[:HOLDERS]:
                pieces = [database.execute("INSERT INTO pieces VALUES (NULL, 1, ?)",
                                           [letters[start:start + PIECE_BYTES]]).lastrowid
                          for start in range(0, len(letters), PIECE_BYTES)]
                database.execute("INSERT INTO slots VALUES (?, 'str', 3, 5, 2, NULL, ?, NULL)",
                                 [number, str(pieces).replace(" ", "")])
        return numbers, letters

    def test_a_kill_in_the_middle_leaves_a_file_that_migrates_whole(self):
        numbers, letters = self.enlarge()
        port = self.free_port()
        server = self.server(["serve", "--world", self.world.name, "--port", port], port)
        log = self.folder / "old.sqlite-wal"
        for attempt in range(1, KILLS + 1):
            server.launch()
            server.expect_log("Migrating")
            # The later kills come once the migration has begun to write.
            while attempt > 2 and log.stat().st_size == 0 and not server.is_listening():
                time.sleep(0.001)
            server.kill()
            if self.query("PRAGMA user_version") != [(1,)]:
                break
            self.assertEqual(self.query("SELECT count(*) > 800 FROM pieces"), [(1,)])
        self.assertGreater(attempt, 1)

        wizard = server.start().login()
        self.assertEqual(wizard.eval(f"return #{numbers[-1]}.name;"), f'"thing {numbers[-1]}"')
        self.assertEqual(wizard.eval("return {length($large), $mixed.int};"), "{8000, 7}")
        for number in (numbers[0], numbers[HOLDERS - 1]):
            text = wizard.eval(f"return #{number}.str;")
            self.assertEqual(zlib.crc32(text[1:-1].encode()), zlib.crc32(letters))
        self.assertEqual(server.stop(), 0)
        self.assertIn("is sound", self.mood("check", "--world", self.world.name))
        (stored,) = self.query("SELECT sum(length(bytes)) FROM nodes")[0]
        self.assertLess(stored, 2 * len(letters))

    def test_a_damaged_file_is_refused_and_left_as_it_was(self):
        self.query("DELETE FROM pieces")
        errors = self.mood_fails("eval", "--world", self.world.name, "1")
        self.assertIn("is missing", errors)
        self.assertEqual(self.query("PRAGMA user_version"), [(1,)])

    def test_an_operators_own_views_still_work(self):
        self.query("CREATE VIEW wizards AS SELECT name FROM objects WHERE flags & 4")
        self.mood("eval", "--world", self.world.name, "1")
        self.assertEqual(self.query("SELECT * FROM wizards"), [("Wizard",)])
        self.assertEqual(len(self.query("SELECT * FROM anonymous_objects")), 2)
