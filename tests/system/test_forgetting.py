"""`mood history --forget` and forget_past(): the old bytes leave every file of the world."""

import contextlib
import json
import sqlite3
import time

import harness
import rpc

WORLD = "world.sqlite"
# Code puts a secret together, so that its source does not have it, unless a test wants that.
SECRET = b"hunter2-xyzzy"
SECRET_CODE = '("hunt" + "er2-" + "xyzzy")'


class Case(rpc.Case):
    def start(self, *flags):
        self.running = self.serve(*flags)
        self.wizard = self.running.login()

    def holders(self, secret=SECRET):
        """The world's files that have the secret among their raw bytes."""
        return [path.name for path in self.folder.glob(WORLD + "*")
                if path.is_file() and secret in path.read_bytes()]

    def moment(self):
        """Ends the history's present moment, and returns a time between it and the next."""
        time.sleep(1.02 - time.time() % 1)
        now = time.time()
        time.sleep(0.01)
        return time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(now)) + f".{int(now % 1 * 1000):03}Z"

    def leak(self, value=SECRET_CODE):
        """Gives #6.password a secret and then another value. Returns a time that had the secret."""
        self.wizard.add_property("password", value, "#6")
        then = self.moment()
        self.wizard.eval('#6.password = "fresh one";')
        self.assertTrue(self.holders())
        return then

    def forget(self, *arguments):
        return self.mood("history", "--world", WORLD, "--forget", *arguments)

    def then(self, when, code):
        return self.mood("eval", "--world", WORLD, "--at", when, code).strip()

    def assert_whole_at(self, when):
        copy = self.folder / "then.sqlite"
        copy.unlink(missing_ok=True)
        self.mood("restore", "--world", WORLD, "--at", when, "--to", copy)
        self.mood("check", "--world", copy)
        copy.unlink()

    def status(self):
        return json.loads(self.mood("status", "--world", WORLD, "--json"))["history"]

    @contextlib.contextmanager
    def reader(self):
        with contextlib.closing(sqlite3.connect(self.folder / WORLD)) as database:
            database.execute("BEGIN")
            database.execute("SELECT count(*) FROM objects").fetchall()
            yield

    def holders_seen_by_reader(self):
        """Whether the secret is in the log, which has no lock that closing it would drop."""
        return SECRET in (self.folder / (WORLD + "-wal")).read_bytes()


class Bytes(Case):
    def test_small_and_large_values_go_while_served_and_stay_gone_after_a_kill(self):
        self.start()
        self.wizard.add_property("other", '"as it was"', "#6")
        self.wizard.add_property("letters", "{}", "#6")
        self.wizard.eval("for i in [1..2000]"
                         f"#6.letters = {{@#6.letters, tostr({SECRET_CODE}, i)}}; endfor")
        then = self.leak()
        self.wizard.eval('#6.letters = {}; #6.other = "as it is";')
        answer = self.forget("#6.password")
        self.assertIn("Erased 1 old version of #6.password.", answer)
        self.assertIn("in the past of #6.letters", answer)
        self.assertIn("Backups, replicas", answer)
        self.forget("6.LETTERS")
        self.assertEqual(self.holders(), [])
        self.assertEqual(self.then(then, "{#6.password, #6.other}"), '{"fresh one", "as it was"}')
        self.wizard.eval('#6.other = "later";')
        self.assertIn("forgot the past of #6.password", self.running.log())
        self.assertNotIn("FILES:", self.running.log())
        self.running.kill()
        self.assertEqual(self.holders(), [])
        self.running.start()
        self.assertEqual(self.running.login().eval("return #6.other;"), '"later"')
        self.mood("check", "--world", WORLD)
        self.assert_whole_at(then)

    def test_a_large_value_can_be_stored_again_after_it_was_forgotten(self):
        self.start()
        large = f'{SECRET_CODE} + "{"0123456789" * 600}"'
        self.leak(large)
        self.forget("#6")
        self.assertEqual(self.holders(), [])
        self.wizard.eval(f"#6.password = {large};")
        self.running.kill()
        self.mood("check", "--world", WORLD)
        self.assertEqual(self.mood("eval", "--world", WORLD, "length(#6.password)"), "6013\n")

    def test_what_the_history_dropped_long_ago_goes_too(self):
        self.start("--history-days", 0)
        self.wizard.add_property("password", "{}", "#6")
        self.wizard.eval("for i in [1..3000]"
                         f"#6.password = {{@#6.password, tostr({SECRET_CODE}, i)}}; endfor")
        self.wizard.eval('#6.password = "fresh one";')
        self.running.stop()
        self.assertEqual(self.holders(), [WORLD])
        self.running.start()
        self.assertIn("no old version", self.forget("#6.password"))
        self.assertEqual(self.holders(), [])
        self.running.kill()
        self.assertEqual(self.holders(), [])

    def test_a_world_that_was_killed_forgets_while_stopped(self):
        self.start()
        then = self.leak()
        self.running.kill()
        self.assertIn("Would erase 1 old version", self.forget("#6.password", "--dry-run"))
        self.assertEqual(self.then(then, "#6.password"), '"hunter2-xyzzy"')
        self.assertEqual(json.loads(self.forget("#6.password", "--json"))["files"], "clean")
        self.assertEqual(self.holders(), [])
        self.mood("check", "--world", WORLD)

    def test_all_of_the_history_goes_and_it_begins_again(self):
        self.start()
        then = self.leak()
        self.assertIn("Erased the whole history", self.forget("--all"))
        self.assertEqual(self.holders(), [])
        self.assertEqual(self.status()["bytes"], 0)
        self.mood_fails("eval", "--world", WORLD, "--at", then, "1")
        later = self.moment()
        self.wizard.eval('#6.password = "third";')
        self.assertEqual(self.then(later, "#6.password"), '"fresh one"')

    def test_a_reader_delays_it_until_it_lets_go(self):
        self.start()
        self.leak()
        with self.reader():
            self.assertIn("NOT FINISHED", self.forget("#6.password"))
            self.assertTrue(self.holders_seen_by_reader())
            self.assertIn("STILL IN THE FILES", self.mood("status", "--world", WORLD))
            self.assertEqual(self.wizard.eval('return #6.name = "Served";'), '"Served"')
        harness.wait_until(lambda: "forgetting" not in self.status(), "the log to be emptied")
        self.assertEqual(self.holders(), [])

    def test_the_next_server_finishes_what_a_kill_cut_short(self):
        self.start()
        self.leak()
        with self.reader():
            self.forget("#6.password")
            self.running.kill()
            self.assertTrue(self.holders_seen_by_reader())
            self.running.start()
        self.running.expect_log("what was forgotten is gone")
        self.assertEqual(self.holders(), [])
        self.mood("check", "--world", WORLD)

    def test_a_full_disk_is_reported_and_loses_nothing(self):
        self.start()
        self.wizard.add_property("bulk", "{}")
        self.wizard.eval("for i in [1..200] #0.bulk = {@#0.bulk, random_bytes(3000)}; endfor")
        self.forget("--all")
        self.leak()
        self.running.limit_file_size(400_000)
        result = self.run_mood("history", "--world", WORLD, "--forget", "#6.password")
        self.assertEqual(result.returncode, 1)
        self.assertIn("could not be written afresh", result.stdout)
        self.assertEqual(self.status()["forgetting"], "failed")
        self.assertEqual(self.wizard.eval('return #6.name = "Served";'), '"Served"')
        self.running.limit_file_size(None)
        self.forget("#6.password")
        self.assertEqual(self.holders(), [])
        self.mood("check", "--world", WORLD)


class Reach(Case):
    def test_a_recycled_object_keeps_only_its_shape(self):
        self.start()
        thing = self.wizard.eval(f"o = create(#1); o.name = {SECRET_CODE}; move(o, #2); return o;")
        self.wizard.add_property("password", "12345", thing)
        self.wizard.add_verb(thing, SECRET.decode(), f'return "{SECRET.decode()}";')
        then = self.moment()
        self.wizard.eval(f"recycle({thing});")
        self.forget(thing)
        self.assertEqual(self.holders(), [])
        self.assertEqual(self.then(then, f"{{{thing}.name, {thing}.password, {thing}.location}}"),
                         '{"(forgotten)", "(forgotten)", #2}')
        self.assert_whole_at(then)

    def test_a_verb_is_followed_through_its_positions_and_others_keep_their_past(self):
        self.start()
        self.wizard.add_verb("#6", "first", "return 1;")
        self.wizard.add_verb("#6", "lea*ky", f'return "{SECRET.decode()}";')
        self.wizard.add_verb("#6", "last", "return 3;")
        then = self.moment()
        self.wizard.eval('delete_verb(#6, "first");')
        self.wizard.eval('set_verb_code(#6, "leaky", {"return 2;"});'
                         'set_verb_code(#6, "last", {"return 4;"});')
        self.forget("#6:leaky")
        self.assertEqual(self.holders(), [])
        self.assertEqual(self.then(then, "{#6:first(), #6:leaky(), #6:last()}"), "{1, 2, 3}")

    def test_dead_waifs_and_anonymous_objects_go_with_their_holder(self):
        self.start()
        self.wizard.add_property(":note", "0", "#1")
        self.wizard.add_property("note", "0", "#1")
        self.wizard.add_verb("#1", "new", "return new_waif();")
        self.wizard.add_property("held", "0", "#6")
        self.wizard.eval(f"a = create(#1, 1); a.note = {SECRET_CODE}; w = #1:new(); w.note = a;"
                         "#6.held = {1.5, [1 -> w]};")
        then = self.moment()
        self.wizard.eval("#6.held = #1:new();")
        self.moment()
        self.wizard.eval("#6.held.note = 1;")
        answer = self.forget("#6.held")
        self.assertIn("that have died", answer)
        self.assertEqual(self.holders(), [])
        self.assert_whole_at(then)

    def test_old_tasks_with_the_text_go_and_others_stay(self):
        self.start()
        tasks = self.wizard.eval(
            f'fork t (999) x = "{SECRET.decode()}"; endfork return t;'), self.wizard.eval(
            "fork t (999) x = 1; endfork return t;")
        then = self.leak()
        self.assertIn(f"at present in task {tasks[0]}", self.forget("#6.password", "--dry-run"))
        self.wizard.eval(f"kill_task({tasks[0]}); kill_task({tasks[1]});")
        self.assertIn("of tasks and messages", self.forget("#6.password"))
        self.assertEqual(self.holders(), [])
        self.assertEqual(self.then(then, "{length(queued_tasks()), queued_tasks()[1][1]}"),
                         f"{{1, {tasks[1]}}}")

    def test_descendants_and_present_copies_are_reported(self):
        self.start()
        self.wizard.add_property("word", SECRET_CODE, "#1")
        self.wizard.eval('#6.word = "its own"; #2.word = #1.word;')
        self.moment()
        self.wizard.eval('#1.word = #6.word = "changed";')
        answer = self.forget("#1.word")
        self.assertIn("at present in #2.word", answer)
        self.assertIn("Objects with some: 1.", answer)

    def test_the_builtin_is_for_wizards_and_covers_the_change_just_made(self):
        self.start()
        self.wizard.eval(f"#6.name = {SECRET_CODE};")
        with self.assertRaises(harness.MooError):
            self.running.login("Programmer").eval("forget_past(#4);")
        for arguments in ('#6, "name"', '#6, ".nonesuch"', "#-1", "#999"):
            self.assertEqual(self.wizard.eval(f"return `forget_past({arguments}) ! ANY';"),
                             "E_INVARG")
        self.assertEqual(
            self.wizard.eval('#6.name = "Anon"; return forget_past(#6, ".name")["files"];'),
            '"clean"')
        self.assertEqual(self.holders(), [])

    def test_slips_erase_nothing(self):
        self.start()
        then = self.leak()
        for arguments, complaint in (
                (["--forget"], "in quotes"), (["--forget", ""], "names no object"),
                (["--forget", "--all", "#6"], "not both"), (["--all"], "only with --forget"),
                (["--forget", "#6", "--since", "1h"], "--since cannot go"),
                (["--forget", "#6.pasword"], "nothing was erased"),
                (["--forget", "#6:password"], "nothing was erased"),
                (["--forget", "#999"], "nothing was erased")):
            self.assertIn(complaint, self.mood_fails("history", "--world", WORLD, *arguments))
        client = self.link()
        for params in ({}, {"all": False}, {"all": True, "object": 6}, {"object": 6, "part": "x"}):
            with self.assertRaises(rpc.Refused):
                client.ask("forget", **params)
        self.assertEqual(client.ask("forget", object=6, dry_run=True)["versions"], 1)
        self.assertEqual(self.then(then, "#6.password"), '"hunter2-xyzzy"')
