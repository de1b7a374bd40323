"""Calls every builtin with awkward arguments: each gives a value or an error, and rights hold.

MOOD_CALLS sets how many random calls each builtin gets, beyond one for each value at each place.
MOOD_SEED chooses them, and MOOD_SIZE is the length of the large values.
"""

import base64
import json
import os
import random
import re

import harness
from harness import literal

CALLS = int(os.environ.get("MOOD_CALLS", "30"))
SEED = int(os.environ.get("MOOD_SEED", "1"))
SIZE = int(os.environ.get("MOOD_SIZE", "16384"))
# With a share below 1, only so many of the calls that try each value at each place are made.
SHARE = float(os.environ.get("MOOD_SHARE", "1"))

WIZARD, PROGRAMMER = "#3", "#4"
INT, OBJ, STR, ERR, LIST, FLOAT, MAP, ANY, NUMBER, OTHER = 0, 1, 2, 3, 4, 9, 10, -1, -2, None


def named(*names):
    return [f'v["{name}"]' for name in names]


# Likely values let a call get past its first checks, to where an awkward one can do harm.
LIKELY = {
    INT: ["0", "1", "2", *named("file", "channel", "database", "task")],
    FLOAT: ["0.5"],
    OBJ: named("own", "child", "foreign", "guest"),
    STR: ['"word"', '"a b"'],
    LIST: ['{v["caller"], "rw"}', '{v["caller"], "rx", "other"}', '{"this", "none", "this"}',
           '{"return 1;"}', "{1, 2, 3}", '{v["own"]}', '{{"recv", v["channel"]}}'],
    MAP: ['["word" -> 1]'],
}
AWKWARD = {
    INT: ["-1", "65536", "2147483647", "4294967296", "$maxint", "-$maxint - 1"],
    FLOAT: ["-0.0", "-1.0", "1.7e308", "-1.7e308", "4.9e-324"],
    OBJ: ["#-1", "toobj($maxint)", "toobj(-$maxint - 1)", *named("recycled")],
    STR: ['""', '"~00~FF~"', '"%9%(%s\\\\"', '"é𝄞İß"', '"9223372036854775808"',
          *named("long", "nested_source", "nested_json")],
    ERR: ["E_NONE"],
    LIST: ["{}", '{v["recycled"], "rw"}', '{v["dead_anon"], v["dead_waif"]}', "{1.7e308, -1.7e308}",
           '{$maxint, -$maxint - 1, {}, ""}', '{v["own"], v["own"]}', '{v["long"]}',
           *named("wide", "deep", "shared")],
    MAP: ["[]", '["timeout" -> -1.7e308, "ticks" -> $maxint, v["dead_anon"] -> v["waif"]]',
          *named("wide_map", "deep_map")],
    OTHER: ["true", *named("waif", "dead_waif", "anon", "dead_anon")],
}
POOL = [source for table in (LIKELY, AWKWARD) for sources in table.values() for source in sources]
# Whatever else listen() were given as a port, it would really open.
SAFE_PORTS = {"0", "-1", "65536", "$maxint", "-$maxint - 1", '""', "{}", "#-1"}

# The bytes that chr() refuses a programmer, but for NUL, which would end a string.
REFUSED = bytes([*range(1, 32), 255])
# The builtins that give a programmer some of those even so, as docs/unicode.md explains.
MAY_GIVE = {"decode_binary": ["09"], "parse_json": ["09"], "parse_ansi": ["07", "1B"]}


def spellings():
    """Strings that stand for the refused bytes in each notation that a builtin might decode."""
    def each(form):
        return "".join(form.format(byte) for byte in REFUSED)

    escapes = each(r"\x{:02x}") + each(r"\{:03o}") + r"\n\r\t\e\a\f\cA"
    return [each("%{:02X}") + "%C0%8A", each("~{:02X}"), each("&#{};") + "[red][beep][random]",
            '"' + each(r"\u{:04x}") + r'\b\f\n\r\t"', base64.b64encode(REFUSED).decode(),
            f"s/^/{escapes}/", f'return "{escapes}";']


def calls_with_spellings(fewest, most, types):
    """Lists of arguments, as source, with each spelling at each place that can hold a string."""
    types = types + [ANY] * ((len(types) + 1 if most < 0 else most) - len(types))
    texts = [literal(text) for text in spellings()]
    # A line break could also be left where lines of code are joined.
    lists = [literal(list(REFUSED)), literal(spellings()), literal(['return "a\\', 'b"; /*', "c"])]
    for place, wanted in enumerate(types):
        for source in {STR: texts, LIST: lists, ANY: texts + lists}.get(wanted, []):
            call = [of_type(LIKELY, other)[0] for other in types[:max(fewest, place + 1)]]
            call[place] = source
            yield call


def of_type(table, wanted):
    kinds = {ANY: list(table), NUMBER: [INT, FLOAT]}.get(wanted, [wanted])
    return [source for kind in kinds for source in table.get(kind, [])]


def calls_for(chance, fewest, most, types):
    """Lists of arguments, as source."""
    most = len(types) + 2 if most < 0 else most
    types = types + [ANY] * (most - len(types))

    def likely(count):
        return [chance.choice(of_type(LIKELY, wanted)) for wanted in types[:count]]

    calls = [likely(fewest), likely(most), likely(most) + ["0"], likely(fewest)[:-1]]
    for place, wanted in enumerate(types):
        fitting = of_type(LIKELY, wanted) + of_type(AWKWARD, wanted)
        misfits = [source for source in POOL if source not in fitting]
        for source in fitting + chance.sample(misfits, min(len(misfits), 2)):
            call = likely(chance.randint(max(fewest, place + 1), most))
            call[place] = source
            if chance.random() < SHARE:
                calls.append(call)
    for _ in range(CALLS if types else 0):
        calls.append([chance.choice(of_type(chance.choice((LIKELY, AWKWARD)), wanted))
                      for wanted in types[:chance.randint(fewest, most)]])
    return calls


class EveryBuiltin(harness.Case):
    def set_up_world(self, *import_flags):
        (self.folder / "files").mkdir()
        (self.folder / "files" / "ballast").touch()  # file_rmdir("") would remove an empty folder.
        self.mood("import", harness.TINY_WORLD, "--world", "world.sqlite", *import_flags)
        self.running = self.serve("--no-exec", "--no-outbound", "--bind", harness.HOST,
                                  "--durability", "process", "--log-level", "error")
        self.driver = self.running.login("Wizard")
        for path in (harness.HERE / "awkward").glob("*.moo"):
            self.driver.add_verb("#0", path.stem, path.read_text())
        # The tasks' errors are expected, and their tracebacks would bury the answers.
        self.driver.add_verb("#0", "handle_uncaught_error handle_task_timeout", "return 1;")
        self.driver.add_property("maxint", str(2**63 - 1))
        self.driver.add_property("fresh", "0")
        for name, value in dict(fg_ticks=10**9, fg_seconds=60, max_string_concat=16 * SIZE,
                                max_list_value_bytes=0, max_map_value_bytes=0,
                                max_concat_catchable=1).items():
            self.driver.add_property(name, value, "$server_options")
        self.driver.eval("load_server_options();")
        self.driver.add_property("lasting", f"#0:lasting({SIZE})")

    def declarations(self):
        text = self.driver.eval("return function_info();")
        return json.loads(text.replace("{", "[").replace("}", "]"))

    def wizard_only(self):
        """Those that check before they look at their arguments, and those that check after."""
        page = self.mood("builtins")
        at_once = re.findall(r"^\| `(\w+)\(.*\*wizard\*", page, re.MULTILINE)
        later = re.findall(r"^\| `(\w+)\(.*For wizards", page, re.MULTILINE)
        self.assertIn("shutdown", at_once)
        self.assertIn("renumber", later)
        return at_once, later

    def endings(self, name, calls):
        """Makes the calls, with a connected player among the arguments.

        Returns how each ended, and whether anything of that player's or the wizard's changed.
        """
        guest = self.driver.eval('guest = create(#1, #-1); set_player_flag(guest, 1);'
                                 'guest.name = tostr(guest); return $fresh["guest"] = guest;')
        connection = self.running.login(guest)
        positions = [[POOL.index(source) + 1 for source in call] for call in calls]
        before = self.driver.eval("return #0:describe();")
        text = self.driver.eval(f"v = $fresh; return #0:try_calls({literal(name)}, "
                                f"{{{', '.join(POOL)}}}, {literal(positions)});")
        is_changed = self.driver.eval("return `#0:describe() ! ANY';") != before
        if not is_changed:
            self.driver.eval(f'notify({guest}, "first words");')
            is_changed = connection.read_line() != "first words"
        connection.close()
        self.driver.eval(f'`recycle({guest}) ! E_INVARG\';'
                         '`kill_task($fresh["task"]) ! E_INVARG\';')
        return json.loads(f"[{text[1:-1]}]"), is_changed

    def call_all(self, caller, *import_flags):
        self.set_up_world(*import_flags)
        self.refused_at_once, self.refused_later = self.wizard_only()
        chance = random.Random(f"{SEED} {caller} {import_flags}")
        for name, fewest, most, types in self.declarations():
            calls = calls_for(chance, fewest, most, types)
            if name == "listen":
                calls = [call for call in calls if SAFE_PORTS.issuperset(call[1:2])]
            if name == "shutdown" and caller == WIZARD:
                messages = LIKELY[STR] + AWKWARD[STR]
                calls = [call for call in calls if call and call[0] not in messages]
            try:
                self.check_calls(caller, name, calls)
            except (OSError, AssertionError, harness.MooError) as error:
                self.fail(f"{name}(): {error}\n{self.running.log()[-4000:]}")
        self.assertEqual(self.running.stop(), 0, self.running.log()[-4000:])
        self.mood("check", "--world", "world.sqlite")

    def check_calls(self, caller, name, calls):
        self.driver.eval(f"#0:fresh({caller});")
        endings, is_changed = self.endings(name, calls)
        self.assertEqual(len(endings), len(calls))
        if caller == WIZARD:
            return
        self.assertFalse(is_changed, "it reached what is not the programmer's")
        self.assertNotIn("saw the secret", endings)
        if name in self.refused_at_once + self.refused_later:
            self.assertIn("E_PERM", endings)
            self.assertNotIn("returned", endings)
        if name in self.refused_at_once:
            self.assertLessEqual(set(endings), {"E_PERM", "E_TYPE", "E_ARGS"})

    def assert_no_control_bytes(self, *import_flags):
        self.set_up_world(*import_flags)
        given = {}
        for name, fewest, most, types in self.declarations():
            calls = ", ".join("{" + ", ".join(call) + "}"
                              for call in calls_with_spellings(fewest, most, types))
            found = self.driver.eval(f"#0:fresh({PROGRAMMER}); v = $fresh; "
                                     'kill_task(v["task"]); '
                                     f"return #0:control_bytes({literal(name)}, {{{calls}}});")
            if found != "{}":
                given[name] = json.loads(f"[{found[1:-1]}]")
        self.assertEqual(given, MAY_GIVE)

    def test_a_programmer_gets_no_control_bytes_with_byte_strings(self):
        self.assert_no_control_bytes()

    def test_a_programmer_gets_no_control_bytes_with_utf8_strings(self):
        self.assert_no_control_bytes("--utf8")

    def test_as_a_programmer_with_byte_strings(self):
        self.call_all(PROGRAMMER)

    def test_as_a_programmer_with_utf8_strings(self):
        self.call_all(PROGRAMMER, "--utf8")

    def test_as_a_wizard_with_byte_strings(self):
        self.call_all(WIZARD)

    def test_as_a_wizard_with_utf8_strings(self):
        self.call_all(WIZARD, "--utf8")
