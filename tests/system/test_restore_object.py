"""`mood restore --at`: one object put back into a served or a stopped world, or a whole copy.

MOOD_SEED chooses how objects are mangled.
"""

import json
import os
import random
import shlex
import time

import harness

SEED = int(os.environ.get("MOOD_SEED", "1"))

# All that MOO code can see of an object but its children and contents.
DESCRIBE = """\
{o} = args;
if (!valid(o)) return 0; endif
all = {o.name, o.owner, parents(o), o.location, is_player(o), o.programmer, o.wizard, o.r, o.w,
       o.f, properties(o)};
for a in (ancestors(o, 1)) for p in (properties(a))
  all = {@all, p, property_info(o, p), is_clear_property(o, p) ? "clear" | {o.(p)}};
endfor endfor
for v in [1..length(verbs(o))]
  all = {@all, verb_info(o, v), verb_args(o, v), verb_source(o, v)};
endfor
return all;"""

FURNISH = """
kind = create(#1); kind.name = "kind"; kind.f = 1;
add_property(kind, "colour", "grey", {#3, "rc"}); add_property(kind, "secret", 0, {#3, ""});
lamp = create(kind, #4); lamp.name = "lamp"; lamp.colour = "red"; lamp.secret = 7; lamp.f = 1;
move(lamp, #2);
add_property(lamp, "Oil", {1, 2.5, ["a" -> true]}, {#4, "r"});
big = {}; for i in [1..3000] big = {@big, tostr("line ", i)}; endfor
add_property(lamp, "manual", big, {#4, "rw"});
for name in ({"l*ight", "rub"})
  add_verb(lamp, {#4, "rxd", name}, {"this", "none", "this"});
  set_verb_code(lamp, length(verbs(lamp)), {"// as typed", tostr("return   \\"", name, "\\";")});
endfor
child = create(lamp, #4); child.name = "child"; child.oil = "own";
wick = create(#1, #4); wick.name = "wick"; move(wick, lamp);
"""
KIND, LAMP, CHILD, WICK = "#7", "#8", "#9", "#10"

MANGLINGS = [
    'o.name = "n{n}"', "o.owner = #{who}", "o.r = !o.r", "o.wizard = !o.wizard",
    "set_player_flag(o, !is_player(o))", "move(o, #{who})", "chparent(o, #1)",
    "chparents(o, {{#7, #2}})", "chparent(o, #7)", "o.colour = {n}", 'clear_property(o, "colour")',
    'set_property_info(o, "colour", {{#{who}, "rw"}})', "o.manual[{n}] = 0.5", "o.oil[1] = true",
    'add_property(o, "p{n}", {{{n}}}, {{#{who}, "rc"}})', "delete_property(o, properties(o)[1])",
    'set_property_info(o, properties(o)[$], {{#{who}, "", "q{n}"}})', "delete_verb(o, 1)",
    'add_verb(o, {{#{who}, "rx", "rub"}}, {{"any", "with", "any"}})',
    'set_verb_code(o, 1, {{"return {n};"}})', 'set_verb_info(o, 1, {{#{who}, "r", "v{n}"}})',
    'set_verb_args(o, 2, {{"any", "any", "any"}})', "recycle(o)",
]


class Restoring(harness.Case):
    def setUp(self):
        super().setUp()
        self.running = self.serve()
        self.wizard = self.running.login()
        self.wizard.add_verb("#0", "describe", DESCRIBE)
        self.wizard.add_verb("#5", "touch", "")
        self.wizard.eval(FURNISH)
        self.then = self.mark()

    def mark(self):
        """A time at which the world was as it is. A change to a verb has a moment of its own."""
        self.wizard.eval(f'set_verb_code(#5, "touch", {{"{time.time_ns()};"}});')
        time.sleep(0.02)
        now = time.time()
        time.sleep(0.02)
        return f"{now:.3f}"

    def describe(self, *objects):
        return [self.wizard.eval(f"return #0:describe({each});") for each in objects]

    def arguments(self, subject, *flags, at=None):
        return ["restore", "--world", "world.sqlite", "--at", at or self.then, "--object", subject,
                *flags]

    def restore(self, subject, *flags, at=None):
        return json.loads(self.mood(*self.arguments(subject, "--json", *flags, at=at)))

    def refusal(self, subject, *flags, at=None):
        everything = [f"#{number}" for number in range(14)]
        before = self.describe(*everything)
        message = self.mood_fails(*self.arguments(subject, *flags, at=at))
        self.assertEqual(self.describe(*everything), before)
        return message

    def undo(self, result):
        self.mood(*shlex.split(result["undo_command"])[1:])

    def test_an_object_mangled_at_random_comes_back_and_no_other_changes(self):
        chance = random.Random(SEED)
        self.wizard.eval(f"recycle({CHILD}); recycle({WICK});")
        others = [f"#{number}" for number in range(8)]
        original = self.describe(LAMP)
        for _ in range(15):
            then = self.mark()
            steps = [chance.choice(MANGLINGS).format(n=chance.randint(1, 99),
                                                     who=chance.choice([3, 4, 6]))
                     for _ in range(chance.randint(1, 9))]
            self.wizard.eval(f"o = {LAMP};" + "".join(f"`{step} ! ANY';" for step in steps))
            mangled, around = self.describe(LAMP), self.describe(*others)
            dry = self.restore(LAMP, "--dry-run", at=then)
            self.assertEqual(self.describe(LAMP), mangled, steps)
            result = self.restore(LAMP, at=then)
            self.assertEqual((dry["changes"], dry["notes"]), (result["changes"], result["notes"]))
            self.assertEqual(self.describe(LAMP, *others), original + around, steps)
            self.assertEqual(self.restore(LAMP, at=then)["changes"], [], steps)
            if result["changes"]:
                self.undo(result)
                self.assertEqual(self.describe(LAMP), mangled, steps)
                self.restore(LAMP, at=then)
        self.running.kill()
        self.mood("check", "--world", "world.sqlite")
        self.wizard = self.serve().login()
        self.assertEqual(self.describe(LAMP), original)

    def test_children_and_contents_are_named_and_can_follow(self):
        before = self.describe(LAMP, CHILD, WICK)
        self.wizard.eval(f"recycle({LAMP});")
        self.assertRegex(self.refusal(CHILD), "child of #8, which has been recycled.*--parent")
        self.assertRegex(self.refusal(WICK), "was in #8, which has been recycled.*--location")
        self.assertIn("restore the whole object first", self.refusal(LAMP + ":rub"))
        said = self.mood(*self.arguments(LAMP))
        self.assertIn("children did not come back: #9;", said)
        self.assertIn("contents did not come back: #10;", said)
        self.restore(CHILD)
        self.restore(WICK + ".location")
        self.assertEqual(self.describe(LAMP, CHILD, WICK), before)

    def test_a_number_in_use_again_needs_new_or_replace(self):
        before = self.describe(LAMP)
        self.wizard.eval(f'recycle({LAMP}); recreate({LAMP}, #1); {LAMP}.name = "other";')
        self.assertRegex(self.refusal(LAMP), 'in use again, by #8 ."other".*--new.*--replace')
        self.assertIn("is now another object", self.refusal(CHILD))
        copy = self.restore(LAMP, "--new")
        self.assertEqual(self.describe("#11"), before)
        self.restore(CHILD, "--parent", "11")
        self.assertEqual(self.wizard.eval(f"return {CHILD}.oil;"), '"own"')
        self.undo(copy)
        self.assertEqual(self.describe("#11"), ["0"])
        self.restore(LAMP, "--replace")
        self.assertEqual(self.describe(LAMP), before)

    def test_a_number_that_a_recycler_has_handed_out_again_is_noticed(self):
        self.wizard.eval(f'chparent({LAMP}, #-1); {LAMP}.name = "Recyclable"; {LAMP}.owner = #3;')
        self.assertTrue(self.restore(LAMP, "--dry-run")["changes"])
        self.wizard.eval(f'chparent({LAMP}, #1); {LAMP}.name = "teapot"; {LAMP}.owner = #6;')
        self.assertRegex(self.refusal(LAMP), "recycler.*teapot.*--replace")

    def test_cycles_clashes_and_lost_owners_are_refused_with_a_way_forward(self):
        self.wizard.eval(f"move({LAMP}, #-1); move({WICK}, #-1); move({LAMP}, {WICK});")
        self.assertIn("inside itself", self.refusal(WICK))
        self.restore(WICK, "--location", "#2")
        self.wizard.eval(f"chparent({CHILD}, #1); chparent({LAMP}, {CHILD});")
        self.assertIn("its own ancestor", self.refusal(CHILD))
        self.wizard.eval(f'delete_property({LAMP}, "oil");'
                         f'add_property({KIND}, "oil", 1, {{#3, ""}});')
        self.assertIn("ancestor #7 now defines that name", self.refusal(LAMP))
        self.assertIn("no ancestor defines it", str(self.restore(LAMP, "--parent", "#1")["notes"]))
        self.wizard.eval(f"recycle({WICK}); recycle(#4);")
        self.assertRegex(self.refusal(WICK), "owned by #4, which has been recycled.*--owner")
        self.restore(WICK, "--owner", "#6")
        self.assertEqual(self.wizard.eval(f"return {WICK}.owner;"), "#6")

    def test_single_parts_come_back_alone_and_what_is_new_goes_only_when_asked(self):
        self.wizard.eval(f'o = {LAMP}; o.name = "x"; o.colour = 1; delete_verb(o, 1);'
                         'set_verb_code(o, "rub", {"return 2;"}); delete_property(o, "oil");'
                         'add_property(o, "later", 1, {#3, ""}); return o:rub();')
        for part in (".NAME", ":li", ":rub"):
            self.restore(LAMP + part)
        oil = self.restore(LAMP + ".oil")
        state = f"o = {LAMP}; return {{o.name, o.colour, o:rub(), verbs(o), properties(o)}};"
        self.assertEqual(self.wizard.eval(state),
                         '{"lamp", 1, "rub", {"l*ight", "rub"}, {"Oil", "manual", "later"}}')
        self.assertRegex(self.refusal(LAMP + ".later"), "did not exist then.*--remove")
        self.restore(LAMP + ".later", "--remove")
        self.undo(oil)
        self.assertEqual(self.wizard.eval(f"return properties({LAMP});"), '{"manual"}')

    def test_dead_entities_are_made_again_and_living_ones_are_shared(self):
        self.wizard.add_verb(KIND, "new", "return new_waif();")
        self.wizard.add_property("kept", "0")
        self.wizard.eval(f'add_property({KIND}, ":held", 0, {{#3, "rw"}});'
                         f"$kept = {KIND}:new(); w = {KIND}:new(); a = create({KIND}, 1);"
                         f'w.held = a; a.colour = {{w, "inner"}}; {LAMP}.oil = {{w, $kept}};')
        then = self.mark()
        self.wizard.eval(f"recycle({LAMP}.oil[1].held); {LAMP}.oil = 0;")
        self.wizard.eval("suspend(0.1);")
        self.restore(LAMP + ".oil", at=then)
        check = (f"{{w, kept}} = {LAMP}.oil;"
                 "return {kept == $kept, w.held.colour[1] == w, w.held.colour[2]};")
        self.assertEqual(self.wizard.eval(check), '{1, 1, "inner"}')
        self.assertEqual(self.running.stop(), 0)
        self.mood("check", "--world", "world.sqlite")

    def test_a_stopped_world_gets_its_only_wizard_back(self):
        before = self.describe("#3", WICK)
        self.wizard.eval(f"recycle({WICK}); reset_max_object(); #3.wizard = 0;")
        self.assertEqual(self.running.stop(), 0)
        self.assertIn(".wizard: 0 -> 1", self.mood(*self.arguments("#3")))
        self.restore(WICK)
        self.wizard = self.serve().login()
        self.assertEqual(self.describe("#3", WICK), before)

    def test_a_programmer_gets_back_only_what_they_could_have_made(self):
        programmer = self.running.login("Programmer")

        def restore(subject, options="[]"):
            return programmer.eval(f"try restore_past({subject}, {self.then}, {options}); "
                                   "except e (ANY) return e[1]; endtry")

        self.assertEqual(programmer.eval(f'return read_past({LAMP}, ":rub", {self.then})["code"];'),
                         r'{"// as typed", "return   \"rub\";"}')
        for subject in (f'{LAMP}, ".secret"', f'{KIND}, ""'):
            self.assertEqual(
                programmer.eval(f"return `read_past({subject}, {self.then}) ! ANY';"), "E_PERM")
            self.assertEqual(restore(subject), "E_PERM")
        self.assertEqual(restore(f'{LAMP}, ""', '["as" -> #3]'), "E_PERM")
        self.wizard.eval(f"recycle({LAMP}); {KIND}.f = 0;")
        self.assertEqual(restore(f'{LAMP}, ""'), "E_PERM")
        self.wizard.add_property("protect_recreate", "1", "#5")
        self.wizard.eval(f"{KIND}.f = 1; load_server_options();")
        self.assertEqual(restore(f'{LAMP}, ""'), "E_PERM")
        self.wizard.eval(f'restore_past({LAMP}, "", {self.then}, ["as" -> #4]);')
        self.assertEqual(
            self.wizard.eval(f"o = {LAMP}; return {{o.colour, o.secret, o.location, o:rub()}};"),
            '{"red", 0, #-1, "rub"}')

    def test_the_whole_world_is_written_to_a_new_file_only(self):
        self.wizard.eval(f"recycle({LAMP});")
        command = ["restore", "--world", "world.sqlite", "--at", self.then, "--to", "old.sqlite"]
        self.assertRegex(self.mood(*command), "(?s)as it was at .*11 objects.*--from old.sqlite")
        self.assertIn("exists", self.mood_fails(*command))
        self.assertEqual(self.mood("eval", "--world", "old.sqlite", f"{LAMP}.name"), '"lamp"\n')

    def test_senseless_flags_and_times_are_refused(self):
        for flags in ("", "--at 1h", "--object 8", "--to x", "--from x --at 1h", "--from x --json",
                      "--at 1h --to x --object 8", "--at 1h --to x --dry-run",
                      "--at 1h --object 8 --new --replace", "--at 1h --object 8.name --new"):
            result = self.run_mood("restore", "--world", "world.sqlite", *flags.split())
            self.assertEqual(result.returncode, 2, flags)
        self.assertRegex(self.refusal(LAMP, at="2h"), "too long ago.*the history runs from")
        self.assertIn("names no object", self.refusal("lamp"))
