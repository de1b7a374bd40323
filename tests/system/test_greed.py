"""Whatever a programmer holds or copies, memory stays within 1.25 times the cap, others can still
work and store, and the world starts again under the same cap.

MOOD_GREED sets how many generated programs (greed.py) are run, and MOOD_SEED chooses them.
"""

import json
import os
import pathlib
import unittest

import greed
import harness
from greed import MIB, doubled

PROGRAMS = int(os.environ.get("MOOD_GREED", "3"))
SEED = int(os.environ.get("MOOD_SEED", "1"))

CAP_MIB = 256
BOUND_MIB = CAP_MIB * 5 // 4
STOPPED = "Task ran out of memory: #4 "
TEXT_128_KIB = doubled("s", '"x"', 17)
TEXT_8_MIB = doubled("s", '"x"', 23)
TEXT_32_MIB = doubled("s", '"x"', 25)


def huge_arguments(types):
    """Lists of arguments, as source, in which one is or holds the string `s` or the list `w`."""
    string, listing, mapping, anything = 2, 4, 10, -1
    huge = {string: ["s"], mapping: ["[s -> 1]"], anything: ["s", "w"],
            listing: ["w", "{s}", '{player, "r", s}', '{"this", s, "this"}']}
    for subject in "o", "player":
        plain = {1: subject, string: '"v"', listing: '{player, "r", "v"}', 9: "1.0", mapping: "[]"}
        others = [plain.get(kind, "1") for kind in types]
        if types[:1] == [anything]:
            others[0] = "o"
        for place, kind in enumerate(types):
            for source in huge.get(kind, []):
                yield ", ".join(others[:place] + [source] + others[place + 1:])
        if 1 not in types:
            return


@unittest.skipIf(harness.SANITIZED, "a sanitizer's own memory would be measured")
class Greed(harness.Case):
    def start_world(self):
        self.running = self.serve("--max-memory", CAP_MIB, "--durability", "process")
        self.log_in()
        self.wizard.eval("#6.programmer = 1;")
        for option, value in dict(fg_ticks=10**12, bg_ticks=10**12, fg_seconds=20,
                                  bg_seconds=20).items():
            self.wizard.add_property(option, value, "$server_options")
        self.wizard.eval("load_server_options();")
        self.programmer.eval('create(#1); add_property(#7, "p", 0, {player, "rc"});')
        self.bystander.add_property("note", '""', "#6")
        self.commands = 0

    def log_in(self):
        self.wizard = self.running.login("Wizard")
        self.bystander = self.running.login("Guest")
        self.programmer = self.running.login("Programmer")

    def command(self, code):
        """Runs the programmer's code and all that it makes ready, and returns what was printed."""
        self.programmer.lines.clear()
        self.programmer.send(";" + " ".join(code.split()))
        self.catch_up()
        ready = 'return scheduler_stats()["queues"]["ready"];'
        harness.wait_until(lambda: self.wizard.eval(ready) == "0", "the tasks to settle")
        self.catch_up()
        return "\n".join(line[:300] for line in self.programmer.lines)

    def catch_up(self):
        """Reads the programmer's output so far. It runs no code, since that could be refused."""
        while True:
            self.commands += 1
            mark = f"-- {self.commands} --"
            self.programmer.send(f"PREFIX {mark}\r\nnothing\r\nPREFIX")
            # The mark may be among the lines that a flood pushes out.
            if self.programmer.read_until(lambda line, mark=mark: line.endswith(mark) or
                                          "been lost" in line, mark).endswith(mark):
                return

    def repeat_until_stopped(self, code, most_times):
        for _ in range(most_times):
            if "#4 may take no more" in (printed := self.command(code)):
                return
        self.fail(f"it was never stopped: {printed[-1000:]}")

    def status_mib(self, field):
        status = pathlib.Path(f"/proc/{self.running.process.pid}/status").read_text()
        return int(status.split(field + ":")[1].split()[0]) // 1024

    def assert_others_can_work(self):
        for client in self.bystander, self.wizard:
            self.assertEqual(client.eval(
                doubled("s", '"y"', 14) + """#6.note = s + tostr(time());
                fork t (0) return 7; endfork return wait_task(t);"""), '{"returned", 7}')
        self.assertLessEqual(self.status_mib("VmHWM"), BOUND_MIB)

    def restart(self):
        self.running.kill()
        self.running.start()
        self.log_in()

    def assert_world_is_sound(self):
        self.assert_others_can_work()
        note = self.bystander.eval("return string_hash(#6.note);")
        self.restart()
        self.assertEqual(self.bystander.eval("return string_hash(#6.note);"), note)
        self.assert_others_can_work()

    def fill_to(self, mebibytes):
        """Takes up memory with a wizard's database, which costs the store nothing."""
        self.wizard.eval('sqlite_query(sqlite_open(":memory:"), "CREATE TABLE t(a)");')
        while self.status_mib("RssAnon") < mebibytes:
            self.wizard.eval('sqlite_query(1, "INSERT INTO t VALUES (zeroblob(2000000))");')


class Holding(Greed):
    def setUp(self):
        super().setUp()
        self.start_world()

    def test_forks_that_each_add_a_little(self):
        for _ in range(3):
            self.programmer.eval(TEXT_128_KIB + """for i in [1..2000]
                fork (tofloat(i) / 2500.0) t = s + tostr(i); suspend(); endfork endfor""")
        unborn = 'return scheduler_stats()["tasks"]["created"];'
        harness.wait_until(lambda: self.wizard.eval(unborn) == "0", "the forks to run")
        self.programmer.expect(STOPPED + "may take no more beyond the server's cap of 256 MiB")
        self.running.expect_log("MEMORY: stopping a task of #4")
        self.assertLess(self.running.log().count("\n"), 200)
        self.assert_world_is_sound()

        self.command("for task in (queued_tasks()) kill_task(task[1]); endfor")
        self.assertEqual(self.wizard.eval("return queued_tasks();"), "{}")
        self.assertIn("=> 0", self.command(TEXT_8_MIB + "#7.p = s; return 0;"))

    def test_a_limit_on_address_space_stops_the_programmer_and_not_the_server(self):
        self.running.kill()
        self.running.start(["prlimit", f"--as={(CAP_MIB + 128) * MIB}"])
        self.log_in()
        self.repeat_until_stopped(TEXT_128_KIB + """for i in [1..100]
            fork (0) t = s + tostr(i); suspend(); endfork endfor""", 40)
        self.assert_others_can_work()

    def test_one_string_in_many_properties(self):
        self.programmer.eval(TEXT_8_MIB + "#7.p = s;")
        for _ in range(140):
            self.programmer.eval("create(#7).p = #7.p;")
        self.assert_world_is_sound()
        self.assertEqual(self.bystander.eval("return #147.p == #7.p;"), "1")

    def test_a_scope_whose_outcomes_are_too_large_together(self):
        self.command(doubled("s", '"x"', 20) + """
            big = {}; for i in [1..55] big = {@big, s}; endfor
            task_scope();
            for i in [1..22] fork (0) return big; endfork endfor
            r = scope_wait();
            suspend(3600);""")
        self.assertEqual(self.wizard.eval("return queued_tasks();"), "{}")
        self.assert_world_is_sound()

    def test_renaming_a_property_that_holds_most_of_the_cap(self):
        for _ in range(10):
            self.programmer.eval(doubled("s", '"x"', 20) +
                                 "for i in [1..20] create(#7).p = s + tostr(i); endfor")
        self.command('fork (0) set_property_info(#7, "p", {player, "rc", "q"}); endfork')
        self.assert_world_is_sound()
        self.assertEqual(self.bystander.eval("return #207.q[$ - 2..$];"), '"x20"')

    def test_a_channel_that_nobody_reads(self):
        self.programmer.eval("#7.p = channel_create(10000);")
        self.repeat_until_stopped(
            TEXT_128_KIB + "for i in [1..200] channel_send(#7.p, s + tostr(i)); endfor", 20)
        self.assert_world_is_sound()

    def test_a_task_that_wakes_often_with_a_huge_string(self):
        self.programmer.eval(TEXT_32_MIB + """fork (0)
            while (1) #7.p = #7.p + 1; suspend(0.01); endwhile endfork""")
        harness.wait_until(lambda: int(self.bystander.eval("return #7.p;")) > 20, "its wakes")
        self.assert_world_is_sound()


class AtTheCap(Greed):
    def setUp(self):
        super().setUp()
        self.start_world()

    def test_no_one_operation_passes_the_bound(self):
        for name, code in {
            "text": doubled("s", '"x "', 21) + "s = s + s + s + s + s + s + s;",
            "wide": doubled("s", "{1}", 20),
        }.items():
            self.programmer.eval(code + f'add_property(#7, "{name}", s, {{player, "r"}});')
        self.programmer.add_verb(
            "#7", "*", "return args ? this:(verb)(@listdelete(args, 1)) | 1/0;")
        self.fill_to(CAP_MIB - 8)
        program = doubled("c", '"a = {a, 1};"', 18)
        for code in (
            "s + s;", "s = s[1..$ - 1];", 's[1] = "y";', "{@w, @w, @w};", '"y" in s;',
            "explode(s);", 'call_function("explode", s);', "explode(@{s});", "tostr(s, s);",
            "toliteral({s, s});", "generate_json({s, s});", "value_hash({s, s});",
            'strsub(s, " ", "   ");', 'strtr(s, "x", "y");', 'rindex(s, "Y");', "reverse(s);",
            "decode_binary(s, 1);", "encode_binary(s, s);", "encode_base64(s);", "chr(s, s);",
            "url_encode(s);", "url_decode(s);", "binary_hash(s);", "parse_ansi(s);",
            'substitute("%0%0", {1, length(s), match("a", "a")[3], s});',
            'pcre_replace(s, "s/x/yyy/");', 'pcre_match(s, "^(.*)$");',
            'pcre_match(s, "^(x| )*$");', 'pcre_match(s, "(?:x|y| ){3000}(?=.*$)z?");',
            'pcre_match(s[1..6000], "(*NO_JIT)^(?:x| )*$" + strsub(s[1..2000], "x ", "()"));',
            doubled("j", '"[],"', 20) + 'parse_json("[" + j + "1]");',
            "sort(w); sort(w, w);", "max(@w, @w);", 'slice({w, w, w}, w);',
            program + "eval(c);", program + "check_code({c});",
            program + "set_verb_code(#7, 1, {c});",
            "eval(s);", "#7:(s)(@w[1..45]);", "#7.(s);", "raise(E_PERM, s);", "call_function(s);",
            "mapdelete([], {s});", "notify(player, s);", "force_input(player, s);",
            'set_connection_option(player, "flush-command", s);',
            'force_input(player, "#$#" + s[1..4000000]);',
            'add_verb(#7, {player, "", s}, {"this", "none", "this"});',
        ):
            with self.subTest(code[-60:]):
                self.command("s = #7.text; w = #7.wide;" + code)
                self.assertLessEqual(self.status_mib("VmHWM"), BOUND_MIB)
            # This starts the peak afresh, so that each failure is seen.
            pathlib.Path(f"/proc/{self.running.process.pid}/clear_refs").write_text("5")
        self.assert_others_can_work()

    def test_no_change_to_a_huge_family_passes_the_bound(self):
        self.repeat_until_stopped("""for i in [1..3000]
            for j in [1..1000] create(#7); endfor suspend(0); endfor""", 1)
        for code in ('add_property(#7, "z", 0, {player, "rc"});', 'delete_property(#7, "p");',
                     'set_property_info(#7, "p", {player, "r", "y"});', "chparent(#7, #-1);",
                     "descendants(#7);", "recycle(#7);"):
            self.command(code)
            self.assertLessEqual(self.status_mib("VmHWM"), BOUND_MIB, code)
        self.assertEqual(self.wizard.eval("return {properties(#7), parent(#8), #8.p};"),
                         '{{"p"}, #7, 0}')
        self.assert_others_can_work()

    def test_no_builtin_passes_the_bound_when_given_a_huge_value(self):
        self.programmer.eval(doubled("s", '"x "', 19) + """t = s;
            for i in [1..54] t = t + s; endfor
            #7.p = t; suspend(0);""")
        self.programmer.eval(doubled("w", "{#1}", 20) + """
            add_property(#7, "wide", {@w, @w, @w}, {player, "r"});""")
        self.restart()  # Making those has left free memory, which would be used again.
        self.fill_to(CAP_MIB - 4)
        listing = self.wizard.eval("return function_info();")
        for name, fewest, most, types in json.loads(listing.replace("{", "[").replace("}", "]")):
            if name in ("boot_player", "force_input", "flush_input", "read", "read_http"):
                continue  # They would cut off the commands that follow.
            types += [-1] * (max(fewest, 1) - len(types) if most < 0 else 0)
            forks = "".join(f"fork (0) `{name}({arguments}) ! ANY'; endfork "
                            for arguments in huge_arguments(types))
            self.assertIn('=> "forked"', self.command("""s = #7.p; w = #7.wide; o = create(#1);
                add_verb(o, {player, "rx", "v"}, {"this", "none", "this"});""" + forks +
                                                      'return "forked";'))
            self.assertLessEqual(self.status_mib("VmHWM"), BOUND_MIB, name)
            self.command("for task in (queued_tasks()) kill_task(task[1]); endfor")
        self.assert_others_can_work()

    def test_a_line_of_millions_of_words_is_refused(self):
        self.fill_to(CAP_MIB - 8)
        for client in self.programmer, self.running.connect():
            client.send("a " * 2_500_000)
            client.expect("*** Not enough memory for that line ***")
        self.assert_others_can_work()

    def test_a_verb_that_is_too_large_to_compile_says_so(self):
        self.programmer.eval(doubled("c", '"a = {a, 1};"', 16) + """
            add_verb(player, {player, "rxd", "huge"}, {"none", "none", "none"});
            set_verb_code(player, 1, {"return;", c});""")
        self.restart()  # The memory that compiling it has freed would be used again.
        self.fill_to(CAP_MIB)
        self.programmer.send("huge")
        self.programmer.expect("Not enough memory to compile this verb")
        self.programmer.send(".program me:huge\r\n" + ("1;" * 500_000 + "\r\n") * 4 + ".")
        self.programmer.expect("Verb not programmed: there is not enough memory for it.")
        self.assert_others_can_work()

    def test_a_query_on_the_pool_is_stopped(self):
        self.fill_to(CAP_MIB - 8)
        with self.assertRaisesRegex(harness.MooError, "E_QUOTA"):
            self.wizard.eval("""sqlite_query(1, "WITH RECURSIVE n(i) AS
                (SELECT 1 UNION ALL SELECT i FROM n)
                INSERT INTO t SELECT zeroblob(10000) FROM n");""")
        self.assert_others_can_work()

    def test_a_hook_is_charged_to_its_programmer(self):
        self.programmer.add_verb("#7", "hook", TEXT_128_KIB + 'create(this).p = s + "y";')
        self.wizard.add_verb("#2", "poke", '#7:hook(); notify(player, "poked");',
                             ("none", "none", "none"))
        self.fill_to(CAP_MIB)
        for _ in range(200):
            self.bystander.send("poke")
            if STOPPED in self.bystander.read_until(
                    lambda line: line == "poked" or "ran out" in line, "an answer"):
                break
        else:
            self.fail("the hook was never stopped")
        self.assertIn(STOPPED, self.command(TEXT_128_KIB + '#7.p = s + s;'))
        self.assertEqual(self.bystander.eval(doubled("s", '"y"', 20) + "#6.note = s;"), "0")
        self.assert_others_can_work()

    def test_an_owner_who_is_stopped_can_clean_up_in_each_way(self):
        self.programmer.eval(
            "for i in [1..3000] create(#7).p = tostr(i); fork (600) endfork endfor")
        self.fill_to(CAP_MIB)
        for size in 17, 13:
            self.repeat_until_stopped(
                doubled("s", '"x"', size) + 'for i in [1..4] create(#7).p = s + "y"; endfor', 100)
        for code in ("for o in (children(#7)) o.p = 0; endfor",
                     "for task in (queued_tasks()) kill_task(task[1]); endfor",
                     "for o in (children(#7)) recycle(o); endfor"):
            self.assertIn('=> "done"', self.command(code + ' return "done";'))
        self.assert_others_can_work()

    def test_restarts_do_not_add_an_allowance_each(self):
        self.programmer.eval(doubled("s", '"x"', 19) + "#7.p = s;")
        grow = "for i in [1..400] create(#7).p = #7.p + tostr(i); suspend(0); endfor"
        for _ in range(4):
            self.repeat_until_stopped(grow, 3)
            self.assert_others_can_work()
            self.restart()


class Generated(Greed):
    def test_greedy_programs(self):
        for number, program in enumerate(greed.programs(SEED, PROGRAMS)):
            with self.subTest(f"MOOD_SEED={SEED}, program {number + 1}: {program}"):
                try:
                    self.run_program(program)
                finally:
                    self.running.discard()
                    for path in self.folder.glob("world.sqlite*"):
                        path.unlink()

    def test_a_world_full_of_small_waifs_starts_again(self):
        self.run_program(greed.Program("waifs", "variables", "between waits"))

    def run_program(self, program):
        self.start_world()
        self.programmer.add_property(":inside", "0", "#7")
        for name, code in greed.MATERIALS.items():
            self.programmer.eval(f'{code} add_property(#7, "{name}", m, {{player, "rc"}});')
        self.programmer.add_verb("#7", "round", program.code())
        for client, where, helpers in ((self.programmer, "#7", greed.HELPERS),
                                       (self.wizard, "#0", greed.WIZARD_HELPERS)):
            for name, code in helpers.items():
                client.add_verb(where, name, code)
        self.fill_to(CAP_MIB * program.fullness // 100)
        rounds_since_stop = 0
        for _ in range(program.rounds_for(3 * CAP_MIB * MIB)):
            printed = self.command(f"#7:round({program.count()});")
            # Any other error would mean that the program is not as greedy as it was meant to be.
            self.assertNotRegex(
                printed, r"!! (?!E_QUOTA)|not found|Type mismatch|Permission denied")
            rounds_since_stop += "#4, which may take no more" in self.running.log()
            if rounds_since_stop == 3:
                break
        self.assert_world_is_sound()
