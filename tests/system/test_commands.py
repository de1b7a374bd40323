"""The subcommands that work on a world file, and how each refuses bad input."""

import gzip
import os
import pty
import re
import sqlite3
import subprocess

import harness

WORLD = ("--world", "world.sqlite")
COMMANDS = ("serve", "import", "export", "eval", "passwd", "backup", "check", "config", "builtins")


class CommandCase(harness.Case):
    def refusal(self, *arguments):
        """The one line that a refused command prints. It must leave every file as it was."""
        before = self.contents()
        message = self.mood_fails(*arguments)
        self.assertRegex(message, r"\Amood: [^\n]+\n\Z")
        self.assertEqual(self.contents(), before)
        return message

    def contents(self):
        side_files = ("-wal", "-shm", ".lock")
        paths = [path for path in self.folder.iterdir() if not path.name.endswith(side_files)]
        return {path.name: path.is_file() and path.read_bytes() for path in paths}

    def config(self, *flags, stdin=""):
        return self.mood("config", "--port", self.free_port(), *flags, stdin=stdin)

    def eval(self, code, world="world.sqlite"):
        return self.mood("eval", "--world", world, "--", code).removesuffix("\n")


class CommandLine(CommandCase):
    def test_version_names_the_release(self):
        self.assertRegex(self.mood("--version"), r"\Amood \d+\.\d+\.\d+\n\Z")
        self.assertEqual(self.mood("version"), self.mood("--version"))

    def test_help_is_a_command_too(self):
        self.assertEqual(self.mood("help"), self.mood("--help"))
        self.assertEqual(self.mood("help", "export"), self.mood("export", "--help"))
        self.assertIn("did you mean `export`?", self.refusal("help", "exprot"))

    def test_an_unknown_command_is_answered_as_one_whatever_follows(self):
        (self.folder / "backups").mkdir()
        for words, answer in (
            (("statistics", *WORLD), "unknown command `statistics`; did you mean `status`?"),
            (("backups", "--world=w"), "unknown command `backups`; did you mean `backup`?"),
            (("server", "--config", "m.toml"), "unknown command `server`; did you mean `serve`?"),
            (("statistics", "--json"), "called `statistics`; did you mean `status`?"),
            (("STATUS", *WORLD), "did you mean `status`?"),
            (("verison",), "did you mean `version`?"),
            ((*WORLD, "status"), "the command must come before --world"),
        ):
            self.assertIn(answer, self.refusal(*words))
            self.assertEqual(self.run_mood(*words).returncode, 2)

    def test_help_lists_each_command_and_each_has_examples(self):
        overview = self.mood("--help")
        for command in COMMANDS:
            self.assertRegex(overview, rf"\n  {command} ")
            self.assertIn(f"Examples:\n  mood {command}", self.mood(command, "--help"))

    def test_the_manual_covers_each_command(self):
        manual = (harness.ROOT / "docs" / "commands.md").read_text()
        listed = re.findall(r"^  (\w+)  ", self.mood("--help").split("Examples:")[0], re.M)
        self.assertGreaterEqual(len(listed), len(COMMANDS))
        for command in listed:
            self.assertIn(f"mood {command}", manual)

    def test_the_manual_covers_each_setting(self):
        manual = (harness.ROOT / "docs" / "configuration.md").read_text()
        for line in self.config().splitlines():
            self.assertIn(f"`{line.split()[0]}`", manual)

    def test_the_builtin_reference_is_current(self):
        page = (harness.ROOT / "docs" / "builtins.md").read_text()
        self.assertEqual(self.mood("builtins"), page, "run: mood builtins > docs/builtins.md")

    def test_words_that_cli11_has_a_meaning_for_arrive_as_typed(self):
        for word in ("{}", "%%", "[]", "[a,b]"):
            with self.subTest(word):
                self.assertIn(f'log.file = "{word}"', self.config("--log", word))
                self.assertIn(f'log.file = "{word}"', self.config(f"--log={word}"))
        self.mood("import", harness.TINY_WORLD, "--world", "{}")
        for code in ("{}", "[]"):
            self.assertEqual(self.eval(code, world="{}"), code)
            self.assertEqual(self.mood("eval", "--world", "{}", code), code + "\n")

    def test_a_mistyped_command_or_flag_gets_a_suggestion(self):
        self.assertIn("did you mean `import`?", self.refusal("improt", "a.db", *WORLD))
        self.assertIn("did you mean --world?", self.refusal("check", "--wrold", "w"))

    def test_a_missing_argument_is_named(self):
        self.assertIn("SOURCE is required", self.refusal("import"))

    def test_a_bad_config_is_refused_with_its_line(self):
        (self.folder / "m.toml").write_text("[policy]\noutbond = true\n")
        message = self.refusal("serve", "--config", "m.toml")
        self.assertIn("m.toml:2:", message)
        self.assertIn("`policy.outbound`", message)

    def test_the_later_of_a_switch_and_its_opposite_wins(self):
        self.assertIn("policy.exec = true", self.config("--no-exec", "--exec"))
        self.assertIn("policy.exec = false", self.config("--exec", "--no-exec"))

    def test_flags_win_over_the_config(self):
        (self.folder / "m.toml").write_text("world = 'a'\nlisten.ports = 1\npolicy.exec = true")
        ports = [self.free_port(), self.free_port()]
        shown = self.mood("config", "--config", "m.toml", "--port", ports[0], f"--port={ports[1]}",
                          "--no-exec", "--outbound").splitlines()
        for line in ('world = "a"', f"listen.ports = {ports}", "policy.exec = false"):
            self.assertIn(line, shown)
        self.assertIn("policy.outbound = true", shown)


class Import(CommandCase):
    def dump_with(self, old, new):
        (self.folder / "a.db").write_bytes(harness.TINY_WORLD.read_bytes().replace(old, new))
        return "a.db"

    def test_it_reports_what_came_in(self):
        self.assertIn("7 objects, 3 verbs, 0 tasks", self.mood("import", harness.TINY_WORLD))
        self.assertEqual(self.eval("#3.name"), '"Wizard"')

    def test_a_gzipped_dump_with_crlf_imports(self):
        text = harness.TINY_WORLD.read_bytes().replace(b"\n", b"\r\n")
        (self.folder / "a.db.gz").write_bytes(gzip.compress(text))
        self.mood("import", "a.db.gz")
        self.assertEqual(self.eval("#3.name"), '"Wizard"')

    def test_bytes_pass_through_unless_utf8_is_asked_for(self):
        dump = self.dump_with(b"Guest", "Zoë".encode())
        self.mood("import", dump, "--world", "bytes")
        self.mood("import", dump, "--world", "utf8", "--utf8")
        self.assertEqual(self.eval("length(#6.name)", "bytes"), "4")
        self.assertEqual(self.eval("length(#6.name)", "utf8"), "3")

    def test_a_legacy_code_page_needs_its_name(self):
        dump = self.dump_with(b"Guest", b"Zo\xeb")
        self.assertRegex(self.refusal("import", dump, "--utf8"), r"a\.db:\d+: ")
        self.assertIn("no-such", self.refusal("import", dump, "--encoding", "no-such"))
        self.mood("import", dump, "--encoding", "CP1252")
        self.assertEqual(self.eval("#6.name"), '"Zoë"')

    def test_an_existing_world_is_never_replaced(self):
        self.tiny_world()
        self.assertEqual(self.refusal("import", harness.TINY_WORLD), "mood: world.sqlite already "
                         "exists; import under another name, with --world\n")

    def test_a_served_world_is_said_to_be_in_use_even_if_its_file_is_gone(self):
        self.serve().login()
        expected = ("mood: world.sqlite is in use by a server; "
                    "import under another name, with --world\n")
        self.assertEqual(self.mood_fails("import", harness.TINY_WORLD), expected)
        (self.folder / "world.sqlite").unlink()
        self.assertEqual(self.mood_fails("import", harness.TINY_WORLD), expected)

    def test_a_missing_dump_is_refused(self):
        self.assertIn("absent.db", self.refusal("import", "absent.db"))

    def test_a_damaged_dump_is_refused_with_its_line(self):
        dump = self.dump_with(b"System\n16\n", b"System\nsixteen\n")
        self.assertIn("a.db:15: ", self.refusal("import", dump))

    def test_a_truncated_dump_leaves_nothing_behind(self):
        (self.folder / "a.db").write_bytes(harness.TINY_WORLD.read_bytes()[:-40])
        self.assertRegex(self.refusal("import", "a.db"), r"a\.db:\d+: ")
        self.assertEqual(self.files(), ["a.db"])

    def test_a_missing_folder_is_refused(self):
        self.assertIn("no/w", self.refusal("import", harness.TINY_WORLD, "--world", "no/w"))

    def test_progress_shows_on_a_terminal_alone(self):
        self.tiny_world()
        self.eval('for i in [1..8000] create(#1); suspend_if_needed(); endfor')
        self.mood("export", "big.db")
        self.assertEqual(self.run_mood("import", "big.db", "--world", "piped").stderr, "")
        terminal, line = pty.openpty()
        self.addCleanup(os.close, terminal)
        self.addCleanup(os.close, line)
        command = [harness.MOOD, "import", "big.db", "--world", "shown"]
        subprocess.run(command, cwd=self.folder, stdout=line, stderr=line, check=True)
        self.assertRegex(os.read(terminal, 65536), rb"\d%")


class OnTheTinyWorld(CommandCase):
    def setUp(self):
        super().setUp()
        self.tiny_world()


class Eval(OnTheTinyWorld):
    def test_it_takes_an_expression_or_statements(self):
        self.assertEqual(self.eval('{1 + 1, "a", player}'), '{2, "a", #3}')
        self.assertEqual(self.eval("1 + 1;"), "2")
        self.assertEqual(self.eval("x = 4; return x * x"), "16")
        self.assertEqual(self.eval("if (1) return -1; endif"), "-1")
        self.assertEqual(self.mood("eval", "-", stdin="x = 1;\r\nreturn x;\r\n"), "1\n")

    def test_changes_and_forks_are_kept(self):
        self.eval('#2.name = "Hall"; fork (3600) endfork')
        self.assertEqual(self.eval("{#2.name, length(queued_tasks())}"), '{"Hall", 1}')

    def test_it_waits_for_code_that_suspends(self):
        self.assertEqual(self.eval("suspend(0.01); return sort({2, 1});"), "{1, 2}")

    def test_a_syntax_error_gives_its_line(self):
        self.assertRegex(self.refusal("eval", "x = 1;\nx = = 2;"), r"[Ll]ine 2")

    def test_a_syntax_error_is_about_what_was_typed(self):
        self.assertEqual(self.refusal("eval", "1 +"), "mood: line 1: syntax error: "
                         "expected an expression, found the end of the program\n")

    def test_an_error_prints_its_traceback(self):
        self.assertIn("Division by zero", self.mood_fails("eval", "1 / 0"))
        self.assertIn("ticks", self.mood_fails("eval", "while (1) endwhile"))

    def test_dump_database_makes_a_backup_before_it_ends(self):
        self.eval("dump_database()")
        self.assertEqual(len(list((self.folder / "backups").glob("*.sqlite"))), 1)


class Copies(OnTheTinyWorld):
    def test_a_textdump_comes_back_the_same(self):
        self.eval("x = 5; fork (3600) return x; endfork")
        self.mood("export", "one.db")
        self.mood("import", "one.db", "--world", "again")
        self.mood("export", "--world", "again", "two.db")
        dump = (self.folder / "one.db").read_text()
        self.assertIn("1 queued tasks", dump)
        self.assertEqual(dump, (self.folder / "two.db").read_text())

    def test_a_tree_comes_back_and_may_be_written_again(self):
        self.mood("export", "--format", "tree", "tree")
        self.eval('#2.name = "Hall"')
        self.mood("export", "--format", "tree", "tree")
        self.mood("import", "tree", "--world", "again")
        self.assertEqual(self.eval("{#2.name, verbs(#2)}", "again"), '{"Hall", {"eval", "say"}}')

    def test_an_export_replaces_only_an_export(self):
        self.mood("export", "a.db")
        self.mood("export", "a.db")
        self.assertEqual(self.refusal("export", "world.sqlite"),
                         "mood: world.sqlite exists and is not a textdump; choose another name\n")
        self.assertIn("--format", self.refusal("export", "--format", "xml", "b"))

    def test_a_backup_never_replaces_a_file(self):
        self.mood("backup", "copy")
        self.assertIn("copy", self.refusal("backup", "copy"))

    def test_a_served_world_can_be_copied_and_checked(self):
        self.serve().login().eval('#2.name = "Live";')
        self.mood("backup", "copy")
        self.mood("export", "live.db")
        self.assertIn("is sound", self.mood("check"))
        self.assertEqual(self.eval("#2.name", "copy"), '"Live"')
        self.assertIn("\nLive\n", (self.folder / "live.db").read_text())


class Names(OnTheTinyWorld):
    def test_nothing_new_takes_the_name_of_a_side_file(self):
        self.tiny_world("other")
        (self.folder / "here").symlink_to(".")
        names = [f"world.sqlite{suffix}" for suffix in
                 ("-wal", "-shm", "-journal", "-lock", "-running", "-exports", ".sock")]
        for name in (*names, "other-wal", "here/world.sqlite-wal"):
            for words in (("export", name), ("export", "--format", "tree", name + "/"),
                          ("import", harness.TINY_WORLD, "--world", name),
                          ("serve", "--port", self.free_port(), "--world", name)):
                self.assertIn("belongs to the world", self.refusal(*words))
        self.mood("export", "nobodys-wal")

    def test_an_export_spares_the_empty_side_files_of_a_served_world(self):
        server = self.serve()
        for name in ("world.sqlite-lock", "world.sqlite-wal"):
            self.assertIn("belongs to the world", self.mood_fails("export", name))
        self.assertEqual(server.login().eval("return 1;"), "1")

    def test_a_folder_needs_the_tree_format(self):
        (self.folder / "old").mkdir()
        for name in ("new/", "old/", "old", "."):
            self.assertIn("add `--format tree`", self.refusal("export", name))

    def test_a_missing_world_gets_the_near_name(self):
        for words in (["check"], ["eval", "1"], ["export", "a.db"], ["backup", "copy"], ["status"],
                      ["tasks"], ["passwd"], ["kill", "1"], ["call", "#0:a"]):
            self.assertIn("; did you mean --world world.sqlite?",
                          self.refusal(*words, "--world", "world.sqlit"))

    def test_each_kind_of_slip_is_recognised(self):
        (self.folder / "in").mkdir()
        self.tiny_world("in/w.sqlite")
        (self.folder / "in/w.db").write_bytes(harness.TINY_WORLD.read_bytes())
        for typed in ("w.sqlit", "W.SQLite", "w", "w.sqlite.sqlite", "w.sqltie", "wsqlite",
                      "world.sqlite", "w.db"):
            self.assertIn("did you mean --world in/w.sqlite?",
                          self.refusal("check", "--world", "in/" + typed))
        self.assertIn("--world world.sqlite?", self.refusal("check", "--world", "wrold.db"))

    def test_only_a_real_world_with_a_near_name_is_suggested(self):
        (self.folder / "a.sqlite-partial").write_bytes((self.folder / "world.sqlite").read_bytes())
        (self.folder / "a.db").write_bytes(harness.TINY_WORLD.read_bytes())
        (self.folder / "a.sqlite-wal").write_text("a log")
        for typed in ("a.sqlite", "garden.sqlite"):
            self.assertNotIn("did you mean", self.refusal("check", "--world", typed))
        self.assertNotIn("did you mean", self.refusal("import", "world.db", "--world", "world"))


class StandardStreams(OnTheTinyWorld):
    def tearDown(self):
        self.assertEqual([name for name in self.files() if name.startswith("-")], [])

    def test_a_dump_goes_out_and_comes_in_plain_or_gzipped(self):
        self.mood("export", "a.db")
        dump = (self.folder / "a.db").read_bytes()
        self.assertEqual(self.mood("export", "-").encode(), dump)
        for world, data in (("plain", dump), ("zipped", gzip.compress(dump))):
            subprocess.run([harness.MOOD, "import", "-", "--world", world], cwd=self.folder,
                           input=data, capture_output=True, check=True)
            self.assertEqual(self.mood("export", "--world", world, "-").encode(), dump)

    def test_faults_name_the_stream(self):
        for text in ("", "rubbish\n"):
            message = self.mood_fails("import", "-", "--world", "new", stdin=text)
            self.assertRegex(message, r"\Amood: standard input:")
        with open("/dev/full", "w") as full:
            result = subprocess.run([harness.MOOD, "export", "-"], cwd=self.folder, stdout=full,
                                    stderr=subprocess.PIPE, text=True, check=False)
        self.assertEqual(result.returncode, 1)
        self.assertIn("standard output: cannot write", result.stderr)

    def test_a_config_a_script_and_a_tested_world_may_be_piped(self):
        self.assertIn("backup.keep = 3", self.config("--config", "-", stdin="backup.keep = 3"))
        self.assertIn("1 passed", self.mood("test", *WORLD, "-", stdin="advance 1\n"))
        (self.folder / "t").write_text("advance 1\n")
        dump = harness.TINY_WORLD.read_text()
        self.assertIn("1 passed", self.mood("test", "--world", "-", "t", stdin=dump))

    def test_the_log_may_go_to_standard_output(self):
        self.serve("--log", "-").expect_log("STARTING")

    def test_where_a_stream_will_not_do_it_is_refused(self):
        (self.folder / "t").write_text("advance 1\n")
        for words in (
            ("export", "--format", "tree", "-"), ("import", harness.TINY_WORLD, "--world", "-"),
            ("serve", "--world", "-"), ("serve", "--config", "-"), ("serve", "--tls-cert", "-"),
            ("serve", "--backup-dir", "-"), ("serve", "--control-socket", "-"),
            ("test", *WORLD, "--record", "-"), ("test", *WORLD, "--export", "-", "t"),
            ("test", "--world", "-", "-"),
        ):
            self.assertRegex(self.refusal(*words), "standard (input|output)")


class Check(OnTheTinyWorld):
    def test_a_sound_world_passes(self):
        self.eval("fork (0) suspend(3600); endfork fork (3600) endfork suspend(0.01);")
        self.assertIn("is sound: 7 objects, 3 verbs, 2 tasks", self.mood("check"))

    def problems_after(self, statement):
        with sqlite3.connect(self.folder / "world.sqlite") as database:
            database.execute(statement)
        database.close()
        result = self.run_mood("check")
        self.assertEqual(result.returncode, 1)
        return result.stdout

    def test_a_verb_that_does_not_compile_is_named(self):
        problems = self.problems_after("UPDATE verbs SET source = 'if (' WHERE names = 'say'")
        self.assertIn("#2:say does not compile", problems)

    def test_an_anonymous_objects_verb_that_does_not_compile_is_named(self):
        self.eval('add_property(#0, "kept", create(#1, 1), {player, ""})')
        problems = self.problems_after(
            "INSERT INTO verbs SELECT id, 1, 'hidden', 3, 4, 'this', -1, 'this', 'if (', NULL, 0 "
            "FROM objects WHERE id < 0"
        )
        self.assertIn("*anonymous*:hidden does not compile", problems)

    def test_an_edit_by_hand_is_named_and_served_until_it_is_accepted(self):
        finding = "#2 is not as mood stored it"
        self.assertIn(finding, self.problems_after("UPDATE objects SET name = 'Roam' WHERE id = 2"))
        server = self.serve()
        self.assertEqual(server.login().eval("return #2.name;"), '"Roam"')
        self.assertIn(finding, server.log())
        self.assertIn("is in use", self.mood_fails("check", "--accept"))
        self.assertEqual(server.stop(), 0)
        self.assertIn("is sound", self.mood("check", "--accept"))
        self.assertNotIn(finding, self.mood("check"))

    def test_an_edit_that_breaks_the_world_is_not_accepted(self):
        self.problems_after("UPDATE objects SET location = 99 WHERE id = 2")
        self.assertIn("nothing was accepted", self.mood_fails("check", "--accept"))

    def test_what_the_scheduler_cannot_restore_is_named(self):
        self.eval("channel_create()")
        problems = self.problems_after("UPDATE records SET kind = 'scope' WHERE kind = 'channel'")
        self.assertIn("cannot restore scope", problems)

    def test_each_command_refuses_what_is_no_world(self):
        (self.folder / "letter.txt").write_text("Dear reader,\n" * 100)
        for world in ("letter.txt", "absent"):
            for command in (["check"], ["eval", "1"], ["export", "a.db"], ["backup", "copy"]):
                self.assertIn(world, self.refusal(*command, "--world", world))
        message = self.refusal("serve", "--world", "letter.txt", "--port", self.free_port())
        self.assertIn("letter.txt", message)
