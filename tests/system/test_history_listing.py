"""`mood history`, and the builtins history(), history_range() and diff_lines()."""

import contextlib
import json
import shutil
import sqlite3
import time

import harness
from harness import literal

WIZARD, PROGRAMMER = "#3", "#4"


class Listing(harness.Case):
    def setUp(self):
        super().setUp()
        self.running = self.serve("--durability", "process")
        self.wizard = self.running.login()

    def thing(self, name="lamp", owner=WIZARD):
        return self.wizard.eval(f'o = create(#1, {owner}); o.name = "{name}"; return o;')

    def apart(self, *codes):
        """Runs each piece of code in another second of the clock, and so in another moment."""
        for code in codes:
            time.sleep(1.01 - time.time() % 1)
            self.wizard.eval(code)

    def text(self, *arguments):
        return self.mood("history", "--world", "world.sqlite", *arguments)

    def changes(self, *arguments):
        return json.loads(self.text("--json", *arguments))["changes"]

    def lines(self, *arguments):
        return [f"{each['part']} {each['change']} {each['summary']}".strip()
                for each in self.changes(*arguments)]

    def seen(self, who, arguments):
        """What history() gives to a programmer, in the form of lines()."""
        answer = self.wizard.eval(
            f"set_task_perms({who}); try found = history({arguments}); except e (ANY) return e[1];"
            'endtry r = {}; for c in (found) r = {@r, tostr(c["part"], " ", c["change"], " ",'
            'c["summary"])}; endfor return r;')
        if not answer.startswith("{"):
            return answer
        return [line.strip() for line in json.loads(f"[{answer[1:-1]}]", strict=False)]

    def verb(self, where, names, code, owner=WIZARD, perms="rxd"):
        return (f'add_verb({where}, {{{owner}, "{perms}", "{names}"}}, {{"this", "none", "this"}});'
                f"set_verb_code({where}, length(verbs({where})), {literal(code)});")

    def test_properties_and_heads(self):
        lamp = self.thing()
        child = self.wizard.eval(f"return create({lamp});")
        self.apart(
            f'add_property({lamp}, "n", 1, {{player, "r"}});'
            f'add_property({lamp}, "Colour", "red", {{player, "r"}}); move({child}, {lamp});',
            f'{lamp}.colour = "Red"; {child}.colour = "blue"; {lamp}.n = 2; {lamp}.n = 1;'
            f"move({child}, #-1); move({child}, {lamp}); {lamp}.f = 1;",
            f'delete_property({lamp}, "n");'
            f'set_property_info({lamp}, "colour", {{#3, "rw", "hue"}});',
            f'clear_property({child}, "hue"); set_property_info({lamp}, "hue", {{#4, ""}});')
        self.assertCountEqual(self.lines(lamp), [
            '.hue changed owner #3 -> #4; perms "rw" -> ""',
            '.hue changed renamed .colour -> .hue; perms "r" -> "rw"',
            ".n removed 1", '.colour changed "red" -> "Red"', ".f changed 0 -> 1", ".n added 1",
            '.colour added "red"', 'created "lamp", child of #1, owner #3'])
        self.assertEqual(self.lines(child)[:-1], [
            '.hue changed "blue" -> (clear)', ".hue changed renamed .colour -> .hue",
            '.colour changed (clear) -> "blue"', f".location changed #-1 -> {lamp}"])
        self.assertEqual(self.lines(f"{lamp}.N"), [".n removed 1", ".n added 1"])
        self.assertEqual(self.seen(WIZARD, lamp), self.lines(lamp))

    def test_a_verb_is_followed_through_shifts_and_renamings(self):
        lamp = self.thing()
        self.wizard.eval("".join(self.verb(lamp, f"v{n}", [f"return {n};"]) for n in range(10)))
        self.wizard.eval(f'set_verb_code({lamp}, "v5", {{"x = 1;", "return 5;"}});')
        self.wizard.eval(f"delete_verb({lamp}, 1);")
        self.wizard.eval(f'set_verb_info({lamp}, "v5", {{#3, "rxd", "l*ook peer"}});')
        self.wizard.eval(f'delete_verb({lamp}, 2); set_verb_info({lamp}, "look",'
                         f'{{#4, "rx", "l*ook peer"}}); set_verb_args({lamp}, "look",'
                         '{"any", "none", "none"});')
        past = [':look changed owner #3 -> #4; perms "rxd" -> "rx"; '
                "args this none this -> any none none",
                ':look changed renamed "v5" -> "l*ook peer"', ":v5 changed +1 -0 lines",
                ":v5 added +1 -0 lines"]
        for name in ("look", "LO", "peer", "l*ook"):
            self.assertEqual(self.lines(f"{lamp}:{name}"), past)
        self.assertEqual([line for line in self.lines(lamp) if "removed" in line],
                         [":v2 removed +0 -1 lines", ":v0 removed +0 -1 lines"])
        self.assertEqual(len(self.lines(lamp)), 16)
        self.assertIn("\n    @@ -1 +1,2 @@\n    +x = 1;\n     return 5;\n", self.text(f"{lamp}:l"))

    def test_a_recycled_object_and_the_next_with_its_number(self):
        lamp = self.thing(owner=PROGRAMMER)
        self.wizard.eval(f'add_property({lamp}, "note", "first", {{#4, "r"}});' +
                         self.verb(lamp, "look", ["return 1;"], PROGRAMMER))
        self.apart(f"recycle({lamp});",
                   f'o = recreate({lamp}, #1); o.name = "next"; add_property(o, "note", "second",'
                   '{#3, "r"}); add_property(o, "other", 0, {#3, "r"});')
        first = ['.note removed "first"; the object was recycled']
        self.assertEqual(self.lines(lamp)[:2], ['created "next", child of #1, owner #3',
                                                'recycled "lamp", child of #1, owner #4'])
        self.assertEqual([line for line in self.lines(lamp) if "removed" in line], [])
        self.assertEqual(self.lines(f"{lamp}.note")[:2],
                         ['.note added "second"; the object was created', *first])
        self.assertEqual(len(self.lines(f"{lamp}.other")), 1)
        self.assertEqual(self.changes(f"{lamp}:look")[0]["old"]["code"], ["return 1;"])
        self.assertEqual(self.seen(PROGRAMMER, f'{lamp}, ".note"')[:1], first)
        self.assertEqual(self.seen(PROGRAMMER, '#-1, "", ["change" -> "recycled"]'),
                         ['recycled "lamp", child of #1, owner #4'])
        self.assertNotIn("next", str(self.seen(PROGRAMMER, lamp)))

    def test_a_programmer_sees_only_what_was_theirs_and_readable(self):
        box = self.thing("theirs")
        self.wizard.eval(f'add_property({box}, "note", "earlier", {{#3, "r"}});'
                         'add_property(#4, "password", "secret 1", {#3, ""});' +
                         self.verb("#4", "check", ['"secret";'], perms="x") +
                         self.verb("#1", "mine", ["return 1;"], PROGRAMMER))
        self.apart(f'{box}.owner = #4; {box}.name = "box"; {box}.note = "given";'
                   '#4.password = "secret 2";',
                   f'{box}.note = "kept";',
                   f'{box}.owner = #3; {box}.name = "later"; {box}.note = "later";')
        hidden = "(not yours to see)"
        self.assertEqual(self.seen(PROGRAMMER, f'{box}, ".note"'), [
            f'.note changed "kept" -> {hidden}', '.note changed "given" -> "kept"',
            f'.note changed {hidden} -> "given"'])
        everything = self.wizard.eval("set_task_perms(#4); return history(#-1);")
        self.assertIn(":mine", everything)
        for word in ("secret", "earlier", "later", "theirs"):
            self.assertNotIn(word, everything)
        for arguments in ('#4, ".password"', '#4, ":check"', "#0", '#1, ".name"'):
            self.assertEqual(self.seen(PROGRAMMER, arguments), "E_PERM", arguments)
        self.assertIn("secret 2", str(self.seen(WIZARD, '#4, ".password"')))

    def test_a_programmer_does_not_see_the_past_of_their_numbers_last_user(self):
        user = self.thing("user")
        lamp = self.thing(owner=user)
        self.apart(f'add_property({lamp}, "note", "private", {{{user}, ""}});',
                   f"recycle({lamp}); recycle({user});")
        self.assertIn("private", str(self.lines(f"{lamp}.note")))
        self.apart(f"recreate({user}, #1);")
        self.assertEqual(self.seen(user, "#-1"), [])

    def test_authors_times_and_limits(self):
        self.wizard.add_property("count", "0")
        self.wizard.eval(self.verb("#0", "b*ump", ["$count = $count + 1;"], PROGRAMMER) +
                         self.verb("#0", "outer", ["this:bump();"]))
        self.apart('#1.name = "a\\"b";', *["#0:outer();"] * 3)
        newest, middle = self.changes("#0.count")[:2]
        self.assertEqual((newest["player"], newest["programmer"], newest["by"], newest["task"]),
                         ({"$obj": 3}, {"$obj": 4}, "#0:bump", "#2:eval"))
        self.assertEqual((newest["old"]["value"], newest["new"]["value"]), (2, 3))
        self.assertEqual(self.mood("eval", "--world", "world.sqlite", "--at", middle["when"],
                                   "$count"), "1\n")
        self.assertEqual(len(self.changes("#0.count", "--since", middle["when"])), 2)
        self.assertEqual(len(self.seen(WIZARD, f'#0, ".count", ["since" -> {middle["time"]}]')), 2)
        self.assertEqual(len(self.seen(WIZARD, '#-1, "", ["limit" -> 1]')), 1)
        self.assertEqual(self.running.stop(), 0)

        self.assertRegex(self.text("--limit", "2"),
                         r"#0\.count \(System\) changed 3 times since .* by #3 \(Wizard\) as #4 "
                         r"\(.*\) in #0:bump, from #2:eval\n    0 -> 3\n.*#1\.name.*\n.*\n"
                         "There are earlier changes")
        self.assertNotIn("times since", self.text("--limit", "0"))
        self.assertIn("the history starts at", self.text("#0", "--since", "2001-01-01"))
        self.assertTrue(json.loads(self.text("#0", "--json", "--limit", "1"))["more"])

    def test_large_values_entities_and_odd_text(self):
        self.wizard.eval('for name in ({"large", "long", "held", "deep"})'
                         'add_property(#0, name, 0, {player, "r"}); endfor '
                         '$long = tostr("x", encode_base64(random_bytes(3000)));')
        self.apart('s = "x"; for i in [1..21] s = s + s; endfor $large = s;'
                   '$long = $long + "end"; $held = create(#1, 1); #1.name = "a" + chr(27);'
                   "for i in [1..500] $deep = {$deep}; endfor")
        text = self.text()
        self.assertIn("0 -> (a string of 2097152 bytes)", text)
        self.assertRegex(text, r'\.\.\.\S+" -> \.\.\.\S+end"')
        self.assertRegex(text, r"anonymous \d+ created")
        self.assertNotIn("\x1b", text)
        self.assertNotIn("created", str(self.seen(WIZARD, "#-1")))
        self.assertEqual(self.changes("#0.large")[0]["new"]["omitted"], "a string of 2097152 bytes")
        self.assertGreater(len(self.changes("#0.long")[0]["new"]["value"]), 3000)
        self.assertIn("too deep", self.changes("#0.deep")[0]["new"]["omitted"])

    def test_waifs_are_listed_for_operators_alone(self):
        self.wizard.add_property("held", "0")
        self.wizard.add_property(":size", "0", "#1")
        self.wizard.add_verb("#1", "new", "return new_waif();")
        self.apart("$held = {#1:new()};", "$held[1].size = 5;", "$held = 0;")
        waifs = [f"{each['part']} {each['change']}" for each in self.changes() if "waif" in each]
        self.assertEqual(waifs[-2:], [".size changed", " created"])
        self.assertEqual(self.lines("#0.held")[0],
                         ".held changed {[[class = #1, owner = #3]]} -> 0")
        self.assertNotIn(".size changed", str(self.seen(WIZARD, "#-1")))

    def test_what_is_forgotten_is_not_shown(self):
        self.wizard.add_property("note", '"one"')
        self.apart('$note = "leak";', '$note = "two";')
        self.assertEqual(self.running.stop(), 0)
        database = sqlite3.connect(self.folder / "world.sqlite")
        with database:
            database.execute("UPDATE history SET forgotten = 1 WHERE instr(old, x'6c65616b')")
        database.close()
        self.assertEqual(self.lines("#0.note"),
                         ['.note changed "one" -> (forgotten)', '.note added "one"'])
        self.assertNotIn("leak", self.text("--json"))

    def test_mistakes_get_plain_answers(self):
        self.wizard.add_verb("#1", "shared", "return 1;")
        self.assertIn("No changes to #2 are kept; the history starts at", self.text("#2"))
        for arguments, words in {("#999",): "no object #999", ("#1.nope",): "no property",
                                 ("#1:nope",): "no verb", ("#3:shared",): "inherits one from #1",
                                 ("#1.contents",): ".location", ("lamp",): "names no object",
                                 ("--since", "soon"): "not a time",
                                 ("--limit", "x"): "whole number"}.items():
            self.assertIn(words, self.mood_fails("history", "--world", "world.sqlite", *arguments))
        for arguments, error in {"#999": "E_INVARG", '#1, ".nope"': "E_PROPNF",
                                 '#1, ":nope"': "E_VERBNF", '#1, "name"': "E_INVARG",
                                 '#-1, ".name"': "E_INVARG", '#1, "", ["limit" -> "1"]': "E_TYPE",
                                 '#1, "", ["since" -> "soon"]': "E_INVARG",
                                 '#1, "", ["change" -> "eaten"]': "E_INVARG",
                                 '#1, "", ["other" -> 1]': "E_INVARG"}.items():
            self.assertEqual(self.seen(WIZARD, arguments), error, arguments)
        self.assertEqual(self.wizard.eval('r = history_range(); return {r["enabled"], r["max_mib"],'
                                          'r["keep_days"], r["oldest"] > 0.0};'),
                         "{1, 1024, 30, 1}")
        self.assertEqual(self.wizard.eval('return diff_lines({"a", "b"}, {"a", "B"});'),
                         '{"@@ -1,2 +1,2 @@", " a", "-b", "+B"}')
        self.assertEqual(self.wizard.eval("return `diff_lines({1}, {}) ! ANY';"), "E_TYPE")


class Crowding(harness.Case):
    def test_a_programmer_has_only_a_few_readings_at_once_and_killing_frees_them(self):
        server = self.serve()
        wizard, programmer = server.login(), server.login("Programmer")
        wizard.eval('add_property(#4, "refused", 0, {#4, "r"});')
        # A change that cannot be stored keeps every reading waiting.
        with contextlib.closing(sqlite3.connect(self.folder / "world.sqlite")) as blocker:
            blocker.execute("BEGIN IMMEDIATE")
            wizard.send(";#4.refused = 0; for i in [1..20] fork (0) set_task_perms(#4); "
                        "`history(#4) ! E_QUOTA => #4.refused = #4.refused + 1'; endfork endfor "
                        "while (#4.refused < 12) suspend(0.01); endwhile "
                        "waiting = queued_tasks(); for t in (waiting) kill_task(t[1]); endfor "
                        'server_log("counted"); return {length(waiting), #4.refused};')
            server.expect_log("counted")
        self.assertEqual(wizard.expect("=> "), "=> {8, 12}")
        self.assertEqual(programmer.eval('return length(history(#4, ".refused")) > 0;'), "1")


class NoHistory(harness.Case):
    def test_it_is_turned_off(self):
        (self.folder / "off.toml").write_text("[history]\nkeep_days = 0\n")
        wizard = self.serve("--config", "off.toml").login()
        wizard.eval('#1.name = "changed";')
        self.assertEqual(wizard.eval('return {history_range()["enabled"], `history(#1) ! ANY\'};'),
                         "{0, E_INVARG}")
        self.assertIn("keeps no history", self.mood_fails("history", "--world", "world.sqlite"))

    def test_the_file_is_older_than_history(self):
        shutil.copyfile(harness.HERE / "stored_worlds" / "v2.sqlite", self.folder / "old.sqlite")
        self.assertIn("serve it once", self.mood_fails("history", "--world", "old.sqlite"))
