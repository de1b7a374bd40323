"""How a world gets its dialect, keeps it, and changes it."""

import json
import shutil
import sqlite3

import harness

OLD_WORLD = harness.TINY_WORLD.parents[2] / "scripts" / "measure" / "old_world.db"
DIALECTS = ("lambdamoo", "stunt", "toaststunt")


class DialectCase(harness.Case):
    def dialect(self, world="world.sqlite"):
        return self.mood("dialect", "--world", world).strip()

    def import_old(self, *flags):
        return self.mood("import", OLD_WORLD, "--world", "world.sqlite", *flags)

    def add_verb(self, name, *lines):
        self.mood("eval", f'add_verb(#1, {{#3, "rxd", "{name}"}}, {{"this", "none", "this"}}); '
                  f'set_verb_code(#1, "{name}", {harness.literal(lines)});')


class Choosing(DialectCase):
    def test_the_import_picks_it_by_the_format_and_says_so(self):
        rest = OLD_WORLD.read_text().partition("\n")[2]
        for version in (1, 4):
            (self.folder / "in.db").write_text(
                f"** LambdaMOO Database, Format Version {version} **\n{rest}")
            said = self.mood("import", "in.db", "--world", f"{version}.sqlite")
            self.assertIn("Its dialect is lambdamoo.", said)
        self.assertIn("Its dialect is toaststunt.", self.mood("import", harness.TINY_WORLD))

    def test_a_flag_overrides_that_in_any_case(self):
        self.assertIn("Its dialect is stunt.", self.import_old("--dialect", "Stunt"))
        self.assertEqual(self.dialect(), "stunt")
        self.serve()
        self.assertEqual(json.loads(self.mood("status", "--json"))["dialect"], "stunt")
        self.assertRegex(self.mood("status"), r"dialect +stunt\n")

    def test_an_unknown_name_is_refused_with_those_that_there_are(self):
        for name in ("lambda", ""):
            for arguments in (("import", OLD_WORLD), (OLD_WORLD, "out.db")):
                self.assertIn("lambdamoo, stunt or toaststunt",
                              self.mood_fails(*arguments, "--dialect", name))
        self.assertEqual(self.files(), [])

    def test_the_starter_and_a_file_that_names_none_are_toaststunt(self):
        self.serve(world="starter.sqlite")
        self.assertEqual(self.dialect("starter.sqlite"), "toaststunt")
        shutil.copyfile(harness.TINY_WORLD.parent / "stored_worlds" / "v2.sqlite",
                        self.folder / "world.sqlite")
        self.assertEqual(self.dialect(), "toaststunt")

    def test_a_file_that_names_an_unknown_one_is_refused(self):
        self.import_old()
        with sqlite3.connect(self.folder / "world.sqlite") as file:
            file.execute("UPDATE meta SET value = 'moor' WHERE name = 'dialect'")
        file.close()
        self.assertIn("its dialect is not lambdamoo", self.mood_fails("eval", "1"))

    def test_wide_integers_in_an_old_dump_get_a_warning_and_are_kept(self):
        text = OLD_WORLD.read_text().replace("2\n1\n-1\n3\n1\n", "2\n0\n5000000000\n3\n1\n")
        result = self.run_mood("import", "-", stdin=text)
        self.assertIn("#0.nothing holds 5000000000", result.stderr)
        self.assertEqual(self.mood("eval", "$nothing"), "5000000000\n")


class Keeping(DialectCase):
    def test_it_survives_backups_trees_and_dumps(self):
        for name in DIALECTS:
            self.mood("import", OLD_WORLD, "--world", name, "--dialect", name)
            self.mood("backup", "--world", name, f"{name}.backup")
            self.assertEqual(self.dialect(f"{name}.backup"), name)
            for form in ("tree", "textdump", "lambdamoo", "stunt"):
                export = f"{name}.{form}"
                self.mood("export", "--world", name, "--format", form, export)
                result = self.run_mood("import", export, "--world", f"{export}.sqlite")
                self.assertEqual(result.stderr, "")
                self.assertEqual(self.dialect(f"{export}.sqlite"), name)

    def test_an_unknown_one_in_a_dump_or_a_tree_is_refused_at_its_line(self):
        self.import_old()
        self.mood("export", "out.db")
        self.mood("export", "--format", "tree", "tree")
        for source, name in (("out.db", "out.db"), ("tree", "tree/world.moo")):
            path = self.folder / name
            path.write_text(path.read_text().replace("lambdamoo", "moor"))
            line = next(number for number, text in enumerate(path.read_text().split("\n"), 1)
                        if "moor" in text)
            self.assertRegex(self.mood_fails("import", source, "--world", "new.sqlite"),
                             rf"{name}:{line}: .*lambdamoo, stunt or toaststunt")
        self.mood("import", "out.db", "--world", "new.sqlite", "--dialect", "stunt")

    def test_it_survives_a_start_script_that_renames_the_dump(self):
        for name in DIALECTS:
            shutil.copyfile(OLD_WORLD, self.folder / "in.db")
            flags = ["--fresh", "--dialect", name]
            for code in ("return 1;", "$nothing = [];", "$nothing = #-1;"):
                server = self.classic(*flags)
                server.expect_log(f"the dialect is {name}")
                server.login().eval(code)
                server.stop()
                (self.folder / "out.db").replace(self.folder / "in.db")
                (self.folder / "out.db.sqlite").unlink()
                flags = []

    def test_the_classic_flag_also_changes_a_store_that_is_carried_on(self):
        shutil.copyfile(OLD_WORLD, self.folder / "in.db")
        server = self.classic()
        server.login().eval('#1.name = "Kept";')
        server.kill()
        wizard = self.classic("--dialect", "toaststunt").login()
        self.assertEqual(wizard.eval("return {#1.name, #1.a};"), '{"Kept", 0}')


class Changing(DialectCase):
    def test_it_lists_what_may_be_affected_and_then_changes(self):
        self.import_old()
        self.add_verb("rest", "x = 1;", "return -7 % 3;")
        self.add_verb("ports", 'return call_function("LISTENERS");')
        self.add_verb("limit", "return $maxint;")
        self.add_verb("plain", 'return "100% listeners()";')
        self.mood("eval", 'add_property(#1, "A", "mine", {#3, "r"});')
        for flags, dialect in ((["--dry-run"], "lambdamoo"), ([], "toaststunt")):
            said = self.mood("dialect", "toaststunt", *flags)
            for text in ("the bits in an integer: 32 -> 64", "#1:rest: % on line 2",
                         "#1:ports: listeners() on line 1", "#1:limit: $maxint on line 1",
                         "#1.A: would be hidden"):
                self.assertIn(text, said)
            self.assertNotIn("plain", said)
            self.assertEqual(self.dialect(), dialect)
        self.assertEqual(self.mood("eval", "{#1:rest(), #1.a}"), "{2, 0}\n")
        self.assertIn("already", self.mood("dialect", "toaststunt"))

        self.add_verb("big", "return 3000000000;")
        self.mood("eval", "$nothing = {[1 -> {-3000000000}]};")
        said = self.mood("dialect", "lambdamoo")
        self.assertIn("#1:big: 3000000000 on line 1", said)
        self.assertIn("#0.nothing: holds -3000000000", said)
        self.assertEqual(self.mood("eval", "{#1:rest(), #1.a}"), '{-1, "mine"}\n')
        self.assertIn("is sound", self.mood("check"))

    def test_waiting_tasks_go_on_in_the_new_dialect(self):
        self.import_old()
        for name, answer in (("toaststunt", "{5, 2}"), ("lambdamoo", "{5, -1}")):
            server = self.serve()
            task = server.login().eval(
                "fork id (0) map = 5; suspend(); $nothing = {map, -7 % 3}; endfork "
                "suspend(0); return id;")
            server.stop()
            self.mood("dialect", name)
            server = self.serve()
            self.assertEqual(server.login().eval(f"resume({task}); suspend(0); return $nothing;"),
                             answer)
            server.stop()

    def test_a_core_that_ran_with_wide_integers_can_go_back_at_once(self):
        self.import_old("--dialect", "toaststunt")
        self.mood("eval", 'add_property(#0, "maxint", 2147483647, {#3, "r"});')
        self.assertEqual(self.mood("eval", "$maxint"), "9223372036854775807\n")
        self.mood("dialect", "lambdamoo")
        self.assertIn("\n2147483647\n", self.mood("export", "--format", "lambdamoo", "-"))

    def test_a_verb_that_only_the_old_dialect_compiles_is_listed(self):
        self.import_old()
        self.add_verb("old", "e_file = 1;")
        self.assertIn("#1:old: would not compile", self.mood("dialect", "stunt", "--dry-run"))

    def test_a_served_world_is_listed_but_not_changed(self):
        self.import_old()
        self.serve()
        self.assertIn("Nothing was changed", self.mood("dialect", "stunt", "--dry-run"))
        self.assertIn("stop it first", self.mood_fails("dialect", "stunt"))
        self.assertEqual(self.dialect(), "lambdamoo")
