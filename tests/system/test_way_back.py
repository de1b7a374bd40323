"""Worlds go back to LambdaMOO and Stunt in their own formats, or are told what does not fit."""

import pathlib
import shutil
import signal
import unittest

import harness
import test_checkpoint_memory
import test_classic

# LambdaMOO and Stunt wrote these while each of #0's verbs was waiting at a different kind of place.
WAITING = {name: harness.ROOT / "tests" / "vm" / "classic" / f"{name}_waiting.db"
           for name in ("lambdamoo", "stunt")}
# What those verbs leave in #0.results on their own server, when each is resumed with 9.
RESULTS = """{"cleaned", {"breaking", 7}, {"continuing", {9, 8}}, {"crowded", {1, 37, 14}},
{"evaluating", {1, {1, 9}}}, {"fork", 14, 1}, {"forking", 0}, {"guarded", 9}, {"names", 0},
{"handlers", {7, E_PERM}}, {"indexing", {{{1, 9}, 3}, {1, 9}, 3, {}}}, {"long", 1089}, {3, 9, 4},
{"loops", {9, "a", 1, "a", 2, "b", 1, "b", 2}}, {"moving", 1}, {"passing", {"heir", {{4}, 9}}},
{"plain", {100, 132, 133, 99, -10, -11, 9, 1.5}}, {"raising", {E_PERM, "m", 3}},
{"returning", "kept"}, {"unknown", E_INVARG}}"""
# Stunt cannot finish these from its own dump, so its file lacks them.
LAMBDAMOO_RESULTS = '{{"creating", "made 9"}, {"recycling", 0}}'

OLD_TINY_WORLD = harness.ROOT / "scripts" / "measure" / "old_world.db"
NEW_WAIF = ('add_verb(#1, {#3, "rxd", "new"}, {"this", "none", "this"});'
            'set_verb_code(#1, "new", {"return new_waif();"});')


def holding(value):
    return f'add_property(#6, "p", {{1, {{{{2}}, {value}}}}}, {{#3, "r"}});'


def coded(*lines):
    return ('add_verb(#6, {#3, "rxd", "v"}, {"this", "none", "this"});'
            f'set_verb_code(#6, "v", {harness.literal(["x = 1;", *lines])});')


def waiting(code):
    return f" fork (0) {code} endfork suspend(0);"


# Each is the code that makes an obstacle, and what is said of it.
FITS_NEITHER = [
    (holding("1 == 1 && true"), r"#6\.p holds a boolean"),
    (NEW_WAIF + holding("#1:new()"), r"#6\.p holds a waif"),
    (holding("2 ^ 31"), r"#6\.p holds an integer of over 32 bits"),
    (holding("toobj(-2147483649)"), r"#6\.p holds an object number of over 32 bits"),
    (holding("chr(10)"), r"#6\.p holds a string with a newline or a NUL"),
    (holding("[create(#1, 1) -> 1]"), r"#6\.p holds a map"),
    ('#6.name = "a" + chr(10);', r"#6\.name holds a string with a newline"),
    ('add_property(#6, "a" + chr(10), 0, {#3, ""});', r"#6\.a\\x0A has a newline or a NUL in its"),
    (coded("return 2147483648;"), r"#6:v, line 2, has an integer of over 32 bits"),
    ("channel_create();", r"the world has 1 channel"),
    (waiting("channel_recv(channel_create());"), r"task \d+ .*: it waits for a channel"),
    (waiting("task_scope(); suspend();"), r"task \d+ .*: it is in a scope"),
    (waiting("task_send(task_id(), 1); suspend();"), r"task \d+ .*: it has mail"),
    ("x = {true}; fork (99) endfork", r"task \d+ .*: it holds a boolean"),
    (waiting("{2 ^ 40, suspend()};"), r"task \d+ .*: it holds an integer of over 32 bits"),
    (coded("suspend();").replace('"v"', '"accept"') + waiting("move(#5, #6, 1);"),
     r"task \d+ \(#6:accept\): it waits inside a move\(\) to a position"),
    (coded("suspend();").replace('"v"', '"initialize"') + "recycle(x = create(#1));"
     + waiting("recreate(x, #6);"), r"it waits inside recreate\(\)"),
]
FITS_ONLY_STUNT = [
    (holding("[]"), r"#6\.p holds a map"),
    (holding("create(#1, 1)"), r"#6\.p holds an anonymous object"),
    (holding("E_FILE"), r"#6\.p holds E_FILE"),
    ("#6.a = 1;", r"#6 has the `a' flag"),
    ("chparents(#6, {#1, create(#-1)});", r"#6 has several parents"),
    (coded("// Lines are those of the listing.", "return [];"), r"#6:v, line 2, has a map"),
    (coded("if (1)", "elseif (x << 1)", "endif"), r"#6:v, line 3, has a bit operator"),
    (coded("for v, k in ({})", "endfor"), r"#6:v, line 2, has a `for' with two variables"),
    (coded("return args[^];"), r"#6:v, line 2, has `\^' as an index"),
    (coded("return E_INTRPT;"), r"#6:v, line 2, has E_INTRPT"),
    ("fork (99) return ~1; endfork", r"task \d+ .*: it runs code that has a bit operator"),
    (waiting("set_task_local(1); suspend();"), r"task \d+ .*: it holds a task-local value"),
]


def header(version):
    return f"** LambdaMOO Database, Format Version {version} **\n"


class Exports(harness.Case):
    def changed_world(self, code):
        """The name of a new copy of the tiny world, in which the code has run."""
        name = f"{len(self.files())}.sqlite"
        shutil.copyfile(self.folder / self.tiny_world(), self.folder / name)
        self.mood("eval", "--world", name, "#1.a = 0;" + code)
        return name

    def export(self, world, server):
        return self.run_mood("export", "--world", world, "--format", server, "-")

    def assert_refused(self, world, server, message):
        result = self.export(world, server)
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        self.assertRegex(result.stderr, message)

    def test_what_fits_neither_server_is_named_with_its_place(self):
        for code, message in FITS_NEITHER:
            with self.subTest(code):
                world = self.changed_world(code)
                self.assert_refused(world, "lambdamoo", message)
                self.assert_refused(world, "stunt", message)

    def test_what_only_stunt_has_is_named_for_lambdamoo(self):
        for code, message in FITS_ONLY_STUNT:
            with self.subTest(code):
                world = self.changed_world(code)
                self.assert_refused(world, "lambdamoo", message)
                self.assertTrue(self.export(world, "stunt").stdout.startswith(header(13)))

    def test_what_an_anonymous_object_holds_must_fit_stunt(self):
        world = self.changed_world(holding(0) + "#6.p = create(#6, 1); #6.p.p = true;")
        self.assert_refused(world, "stunt", r"\(an anonymous child of #6\)\.p holds a boolean")

    def test_a_refusal_is_bounded_and_touches_no_file(self):
        world = self.changed_world(holding(0) + "for i in [1..150] create(#6).p = []; endfor")
        shutil.copyfile(harness.TINY_WORLD, self.folder / "back.db")
        self.mood("check", "--world", world)
        before = self.files()
        lines = self.mood_fails("export", "--world", world, "--format", "lambdamoo",
                                "back.db").splitlines()
        self.assertEqual(lines[99:], [
            "#106.p holds a map", "and 50 more",
            "mood: 150 things do not fit LambdaMOO's format 4, so nothing was written"])
        self.assertEqual(self.files(), before)
        self.assertEqual((self.folder / "back.db").read_text(), harness.TINY_WORLD.read_text())

    def test_what_only_looks_new_fits_with_warnings(self):
        result = self.export(self.changed_world(
            holding("-2147483648, 2147483647") + "move(#6, #5); chparents(#6, {#1});"
            + coded("// A comment.", "return sort(x.:y) == true;")
            + "fork (2 ^ 40) endfork" + waiting("yin(); suspend();")
        ), "lambdamoo")
        self.assertIn('\nreturn sort(x.(":y")) == true;\n', result.stdout)
        self.assertIn('\ncall_function("yin");\n', result.stdout)
        self.assertRegex(result.stdout, r"\n1 queued tasks\n0 \d+ 2147483647 ")
        self.assertTrue(result.stdout.endswith("\n** mood dialect: toaststunt **\n"))
        self.assertRegex(result.stderr, r"sort\(\) \(first in #6:v, line 2\), true .*, yin\(\)")
        self.assertIn("may behave differently on LambdaMOO", result.stderr)

    def finish_tasks(self, dump, expected):
        self.mood("import", dump, "--world", "back.sqlite")
        server = self.serve(world="back.sqlite")
        wizard = server.login()
        wizard.eval("for task in (queued_tasks()) `resume(task[1], 9) ! E_INVARG'; endfor")
        harness.wait_until(lambda: wizard.eval("return length(queued_tasks());") == "1", "the end")
        self.assertEqual(wizard.eval(
            f"left = $results; missing = {{}}; for each in ({expected})"
            " (each in left) ? left = setremove(left, each) | (missing = {@missing, each});"
            " endfor return {missing, left};"), "{{}, {}}")

    def test_lambdamoos_tasks_finish_after_a_round_trip(self):
        self.mood("import", WAITING["lambdamoo"])
        self.mood("export", "--format", "lambdamoo", "back.db")
        self.finish_tasks("back.db", f"{{@{RESULTS}, @{LAMBDAMOO_RESULTS}}}")

    def test_stunts_tasks_finish_after_a_round_trip_and_create_has_a_stand_in(self):
        self.mood("import", WAITING["stunt"])
        self.mood("eval", waiting("x = create($kit); $results = {@$results, x.name};"))
        self.mood("export", "--format", "stunt", "back.db")
        self.assertNotIn("bf_create", (self.folder / "back.db").read_text())
        self.finish_tasks("back.db", f'{{@{RESULTS}, "made 9"}}')


class OldClassicCase(test_classic.ClassicCase):
    def setUp(self):
        super().setUp()
        shutil.copyfile(WAITING["lambdamoo"], self.folder / "in.db")


class ClassicDumps(OldClassicCase):
    def test_the_output_has_the_old_format_while_the_world_fits(self):
        server = self.classic()
        server.login("Programmer").send(';notify(player, "Name?"); read(player);')
        server.clients[-1].expect("Name?")
        self.checkpoint(server)
        self.assertTrue(self.text("out.db").startswith(header(4)))
        self.assertIn("keeps no task that waits in read(); left out: 1", server.log())
        server.login().eval(holding("[]"))
        for _ in range(2):
            self.checkpoint(server)
        self.assertTrue(self.text("out.db").startswith(header(17)))
        self.assertTrue(self.text("out.db").endswith("\n** mood dialect: lambdamoo **\n"))
        self.assertEqual(server.log().count("LambdaMOO's format 4: #6.p holds a map"), 1)
        server.login().eval("#6.p = 0;")
        self.assertEqual(server.stop(), 0)
        self.assertTrue(self.text("out.db").startswith(header(4)))
        self.assertIn("fits format 4 again", server.log())

    def test_a_panic_dump_has_the_old_format(self):
        server = self.classic()
        for cause in (signal.SIGQUIT, signal.SIGILL):
            self.rename_room(server, cause.name)
            server.signal(cause)
            self.assertEqual(server.wait(), -signal.SIGABRT)
            self.assertTrue(self.text("out.db.PANIC").startswith(header(4)))
            self.assertIn(f"\n{cause.name}\n", self.text("out.db.PANIC"))
            server.start()


@unittest.skipUnless(test_checkpoint_memory.can_set_limit(), "needs a mount namespace")
class DumpsUnderACap(test_checkpoint_memory.MemoryCase):
    def assert_dump_is_as_exported(self, version):
        dump = (self.folder / "out.db").read_text()
        self.assertTrue(dump.startswith(header(version)))
        self.assertEqual(
            dump, self.mood("export", "--world", "out.db.sqlite", "--format", "classic", "-"))

    def test_a_child_and_a_stopping_server_choose_the_format_as_a_copy_would(self):
        shutil.copyfile(OLD_TINY_WORLD, self.folder / "in.db")
        port = self.free_port()
        server = self.server(self.classic_arguments(port), port)
        cap = 64 * test_checkpoint_memory.MIB
        self.log_in(server.start([*test_checkpoint_memory.UNDER_LIMIT, str(cap)]))
        self.wizard.eval(waiting("for x in ({1, 2}) suspend(600); endfor"))
        for value, version in (("1", 4), ("[]", 17), ("{[]}", 17), ("2", 4)):
            self.wizard.eval(f"#1.p = {value};")
            self.checkpoint()
            self.assert_dump_is_as_exported(version)
        self.assertEqual(server.log().count(test_checkpoint_memory.BY_CHILD), 4)
        self.assertEqual(server.log().count("#1.p holds a map"), 1)
        self.assertEqual(server.stop(), 0)
        self.assert_dump_is_as_exported(4)


def addresses_listening_on(port):
    """In the hexadecimal form of /proc/net."""
    rows = [line.split() for table in pathlib.Path("/proc/net").glob("tcp*")
            for line in table.read_text().splitlines()[1:]]
    return {row[1].split(":")[0] for row in rows
            if row[1].endswith(f":{port:04X}") and row[3] == "0A"}


class OldFlags(OldClassicCase):
    LOOPBACK = "0100007F"

    def start(self, *flags):
        port = self.free_port()
        return self.server(["in.db", "out.db", *flags, port], port).start()

    def test_an_address_is_the_only_one_listened_on(self):
        server = self.start("-O", "-a", "127.1", "-p")
        other = self.free_port()
        server.login().eval(f"listen(#0, {other});")
        for port in (server.port, other):
            self.assertEqual(addresses_listening_on(port), {self.LOOPBACK})

    def test_the_last_flag_decides_on_outbound_connections(self):
        for flags, is_allowed in ((["-O", "+O"], True), (["+O", "-O"], False), ([], True)):
            with self.subTest(flags):
                server = self.start(*flags, "-a", harness.HOST)
                answer = server.login().eval(
                    f'return `open_network_connection("{harness.HOST}", {server.port}) ! E_PERM\';')
                self.assertEqual(answer != "E_PERM", is_allowed)
                self.assertEqual("unlike in a default build" in server.log(), not flags)
                self.assertEqual(server.stop(), 0)
                self.rotate()

    def test_a_bad_address_is_refused(self):
        for address in ("::1", "localhost", ""):
            self.assertIn("-a must be an IPv4 address",
                          self.mood_fails("in.db", "out.db", "-O", "-a", address))
