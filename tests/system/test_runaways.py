"""Code that would take all the time or memory there is ends, and another player is still served."""

import json
import pathlib
import sqlite3

import harness
from harness import literal

CAP_MIB = 256
OUT_OF_SECONDS = "Task ran out of seconds"
OUT_OF_MEMORY = "Task ran out of memory"


def doubled(name, start, times):
    return f"{name} = {start}; for i in [1..{times}] {name} = {name} + {name}; endfor "


def shared(name, levels):
    return f"{name} = {{}}; for i in [1..{levels}] {name} = {{{name}, {name}}}; endfor "


MEBIBYTE = doubled("big", '"x"', 20)


class Runaways(harness.Case):
    def setUp(self):
        super().setUp()
        (self.folder / "files").mkdir()
        # The address sanitizer would otherwise hold on to as much freed memory as the whole cap.
        environment = harness.sanitizer_options("quarantine_size_mb=4")
        self.running = self.serve("--max-memory", CAP_MIB, "--durability", "process",
                                  environment=environment)
        self.wizard = self.running.login("Wizard")
        self.programmer = self.running.login("Programmer")
        self.options = set()
        self.set_options(fg_ticks=10**12, bg_ticks=10**12, fg_seconds=600, bg_seconds=600)
        self.wizard.add_property("kept", "{}")

    def set_options(self, **options):
        for name, value in options.items():
            if name not in self.options:
                self.options.add(name)
                self.wizard.add_property(name, "0", "$server_options")
            self.wizard.eval(f"$server_options.{name} = {value}; load_server_options();")

    def assert_stopped(self, code, message, client=None):
        client = client or self.programmer
        client.send(";" + " ".join(code.split()))
        self.assertIn(message, client.read_until(
            lambda line: "Task ran out" in line or line.startswith(("=> ", "!! ")), "an ending"))
        self.assert_others_are_served()

    def assert_others_are_served(self):
        self.assertEqual(self.wizard.eval("fork t (0) return 7; endfork return wait_task(t);"),
                         '{"returned", 7}')
        self.assertLess(self.peak_mib(), 2 * CAP_MIB)

    def peak_mib(self):
        status = pathlib.Path(f"/proc/{self.running.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) // 1024


class Seconds(Runaways):
    def assert_out_of_seconds(self, code, client=None):
        self.set_options(fg_seconds=1)
        self.assert_stopped(code, OUT_OF_SECONDS, client)

    def test_a_pattern_that_backtracks_without_end(self):
        self.assert_out_of_seconds(
            doubled("s", '"a"', 8) + 'match(s, "a*a*a*a*a*a*a*a*%(a%)%1b");')

    def test_a_pcre_pattern_that_backtracks_from_every_place(self):
        self.assert_out_of_seconds(
            doubled("s", '"aaaaaaaaaaaaaaaaaaa!"', 16) + 'pcre_match(s, "(a+)+[bc]");')

    def test_a_doubling_string(self):
        self.set_options(max_string_concat=2**22)
        self.assert_out_of_seconds('s = "x"; while (1) s = s + s; endwhile')

    def test_a_list_that_doubles_by_sharing_itself(self):
        self.assert_out_of_seconds("x = {}; while (1) x = {x, x}; endwhile")

    def test_builtins_that_read_large_strings_over_and_over(self):
        for call in ('strsub(big, "x", "y")', 'explode(big, "x")', "generate_json(big)",
                     'parse_json("[" + strsub(big[1..200000], "x", "1,") + "1]")'):
            with self.subTest(call):
                self.assert_out_of_seconds(MEBIBYTE + f"while (1) {call}; endwhile")

    def test_a_listing_that_is_nearly_all_indentation(self):
        self.programmer.eval("create(#1);")
        self.programmer.eval(doubled("start", '"if (1) "', 9) + doubled("end", '"endif "', 9) +
                             doubled("body", '"1;"', 16) + """
            add_verb(#7, {player, "r", "deep"}, {"this", "none", "this"});
            set_verb_code(#7, 1, {start + body + end});""")
        self.assertEqual(self.programmer.eval("return length(verb_code(#7, 1, 0, 0));"), "66560")
        self.assert_stopped("verb_code(#7, 1);", "Task ran out")

    def test_a_flood_of_output(self):
        guest = self.running.login("Guest")
        line = doubled("line", '"x"', 13)
        self.wizard.eval(line + "for i in [1..3000] notify(#6, line); endfor")
        guest.expect("lost")
        self.assert_out_of_seconds(line + "while (1) notify(#6, line); endwhile", self.wizard)

    def test_a_wait_for_a_locked_database(self):
        holder = sqlite3.connect(self.folder / "files" / "locked.db", isolation_level=None)
        self.addCleanup(holder.close)
        holder.execute("BEGIN EXCLUSIVE")
        self.assertEqual(self.wizard.eval(
            'return sqlite_query(sqlite_open("locked.db"), '
            '"PRAGMA busy_timeout = 999999999; PRAGMA busy_timeout");'),
            "{{999999999}, {999999999}}")
        self.assert_out_of_seconds(
            'set_thread_mode(0); sqlite_query(1, "CREATE TABLE t(a)");', self.wizard)


class Sharing(Runaways):
    def test_exponential_lists_are_compared_and_stored_but_not_printed(self):
        self.set_options(max_list_value_bytes=0, max_string_concat=2**18, max_concat_catchable=1)
        self.assertEqual(self.programmer.eval(
            shared("a", 23) + shared("b", 23) + """$kept = a;
            return {a == b, equal(a, b), a in {b}, `toliteral(a) ! ANY',
                    `value_hash(a) ! ANY'};"""), "{1, 1, 1, E_QUOTA, E_QUOTA}")
        self.running.kill()
        self.wizard = self.running.start().login("Wizard")
        self.assertEqual(self.wizard.eval(shared("b", 23) + "return $kept == b;"), "1")
        self.assert_others_are_served()

    def test_what_very_many_rows_hold_is_not_copied_for_each(self):
        text = doubled("text", '"x"', 14) + "text = text[1..16000];"
        self.programmer.eval(text + """
            create(#1);
            for i in [1..100] add_property(#7, tostr(i), 0, {player, "r"}); endfor
            for i in [1..400]
              object = create(#7);
              for name in (properties(#7)) object.(name) = i % 2 ? text | {text, i}; endfor
            endfor""")
        self.assert_others_are_served()
        self.running.kill()
        self.mood("check", "--world", "world.sqlite")
        self.wizard = self.running.start().login("Wizard")
        self.assertEqual(self.wizard.eval(
            text + 'return {#406.("100") == text, #407.("100") == {text, 400}};'), "{1, 1}")
        self.assert_others_are_served()

    def test_a_long_verb_name_is_not_copied_for_each_fork(self):
        self.programmer.eval("create(#1);")
        self.programmer.add_verb("#7", "*", "for i in [1..1000] fork (600) endfork endfor")
        self.programmer.eval(MEBIBYTE + "#7:(big)();")
        self.assert_others_are_served()

    def test_diamonds_of_inheritance_are_walked_once(self):
        self.assertEqual(self.programmer.eval("""
            top = create(#1); bottom = top;
            for i in [1..60] bottom = create({create(bottom), create(bottom)}); endfor
            add_property(top, "shared", 5, {player, "r"});
            chparent(top, create(#1));
            found = {bottom.shared, `bottom.missing ! ANY', `bottom:missing() ! ANY',
                     isa(bottom, #2), length(ancestors(bottom)), length(descendants(top))};
            recycle(top);
            return found;"""), "{5, E_PROPNF, E_VERBNF, 0, 182, 180}")


class Floods(Runaways):
    """All output waits for the group before it, so no flood may make groups large."""

    def assert_groups_stay_small(self, work, most_rows):
        def stored():
            store = json.loads(self.mood("status", "--json"))["store"]
            return store["rows"], store["commits"]

        self.programmer.eval('add_property(create(#1), "value", 0, {player, "rc"}); #7.f = 1;')
        self.programmer.add_verb("#7", "flood", work)
        rows_before, commits_before = stored()
        self.programmer.eval("fork (0) #7:flood(); endfork")
        harness.wait_until(lambda: stored()[0] > rows_before + 4 * most_rows, "a flood")
        self.assert_others_are_served()
        rows, commits = stored()
        self.assertLess(rows - rows_before, most_rows * (commits - commits_before))

    def test_a_fork_bomb(self):
        self.assert_groups_stay_small(
            "for i in [1..2] fork (0) this:flood(); endfork endfor", 10_000)

    def test_objects(self):
        self.assert_groups_stay_small(
            "for i in [1..200] for j in [1..500] create(this); endfor suspend(0); endfor", 25_000)

    def test_large_values(self):
        # Each value takes about ten rows.
        self.assert_groups_stay_small(doubled("big", '"x"', 17) + """
            for i in [1..600] create(this).value = big + "y"; suspend(0); endfor""", 1300)


class Memory(Runaways):
    def test_a_task_that_holds_many_large_values(self):
        self.assert_stopped(MEBIBYTE + """held = {};
            while (1) held = {@held, create(#1, 1)}; held[$].name = big + "y"; endwhile""",
                            OUT_OF_MEMORY)
        self.running.expect_log("MEMORY: stopping a task of #4")

    def test_a_flood_of_objects_is_undone(self):
        self.assert_stopped(doubled("name", '"x"', 10) +
                            'while (1) create(#1).name = name + "y"; endwhile', OUT_OF_MEMORY)
        self.assertEqual(self.wizard.eval("return max_object();"), "#6")

    def test_one_long_name_costs_memory_for_each_object_that_has_it(self):
        self.assert_stopped(MEBIBYTE + "for i in [1..1000] create(#1).name = big; endfor",
                            OUT_OF_MEMORY)

    def test_a_flood_of_properties_is_undone(self):
        self.programmer.eval("create(#1);")
        self.assert_stopped(doubled("value", '"x"', 15) + """
            for i in [1..1000000000]
              add_property(#7, tostr(i), value + "y", {player, ""});
            endfor""", OUT_OF_MEMORY)
        self.assertEqual(self.wizard.eval("return properties(#7);"), "{}")

    def test_a_task_that_takes_a_little_between_waits(self):
        self.assert_stopped(MEBIBYTE + """
            while (1) create(#1).name = big + "y"; suspend(0.005); endwhile""", OUT_OF_MEMORY)
        self.running.expect_log("over the cap of 256 MiB")

    def test_a_fork_bomb(self):
        self.wizard.add_verb("#0", "handle_uncaught_error handle_task_timeout",
                             "$kept = {args[1]}; return 1;")
        self.programmer.eval("create(#1);")
        self.programmer.add_verb("#7", "bomb", """ballast = args[1] + "y";
            for i in [1..2] fork (0) this:bomb(ballast); endfork endfor
            suspend();""")
        self.programmer.eval(doubled("ballast", '"x"', 16) + "fork (0) #7:bomb(ballast); endfork")
        harness.wait_until(lambda: self.wizard.eval("return $kept;") != "{}", "a refusal")
        self.assertIn(self.wizard.eval("return $kept;"), ("{E_QUOTA}", '{"memory"}'))
        unborn = 'return scheduler_stats()["tasks"]["created"];'
        harness.wait_until(lambda: self.wizard.eval(unborn) == "0", "the bomb to die down")
        self.assert_others_are_served()

    def test_a_database_in_memory_stops_growing_and_can_be_emptied(self):
        self.set_options(sqlite_max_memory_bytes=2**25)
        self.wizard.eval('sqlite_query(sqlite_open(":memory:"), "CREATE TABLE t(a)");')
        endless = ("WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) "
                   "INSERT INTO t SELECT zeroblob(100000) FROM n")
        self.assert_stopped(f"sqlite_query(1, {literal(endless)});", "E_QUOTA", self.wizard)
        self.assert_stopped('while (1) sqlite_query(1, "INSERT INTO t VALUES (zeroblob(1000000))");'
                            "endwhile", "E_QUOTA", self.wizard)
        self.assertEqual(
            self.wizard.eval('return sqlite_query(1, "DELETE FROM t; SELECT count(*) FROM t");'),
            "{{0}}")
