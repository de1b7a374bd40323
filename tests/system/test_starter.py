"""The starter world's source, the pages that show it, and what only a real socket can try."""

import json
import re
import socket

import harness

STARTER = harness.ROOT / "db" / "starter"
DOCS = harness.ROOT / "docs"
TRANSCRIPTS = harness.ROOT / "tests" / "transcripts" / "starter"


def blocks(page, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def files_of(tree):
    return {path.relative_to(tree): path.read_text() for path in tree.rglob("*.moo")}


class Source(harness.Case):
    def test_it_imports_without_a_warning_and_exports_unchanged(self):
        self.assertEqual(self.run_mood("import", STARTER).stderr, "")
        self.mood("export", "--format", "tree", "tree")
        self.assertCountEqual(files_of(self.folder / "tree").values(), files_of(STARTER).values())

    def test_each_command_has_help_and_is_in_the_reference_and_in_a_transcript(self):
        self.mood("import", STARTER)
        code = """helps = [];
            for set in (parents($player))
              for name in ($help:commands(set))
                helps[name] = $help:comment(set, name);
              endfor
            endfor
            return generate_json(helps);"""
        helps = json.loads(json.loads(self.mood("eval", code)))
        self.assertIn("@shutdown", helps)
        reference = (DOCS / "starter.md").read_text()
        played = "".join(path.read_text() for path in TRANSCRIPTS.iterdir())
        for name, lines in helps.items():
            with self.subTest(name):
                self.assertIn(name, [line.split(" ")[0] for line in lines])
                self.assertTrue(lines[-1].startswith("  "))
                self.assertTrue(f"`{name}`" in reference)
                self.assertTrue(re.search(rf"^\w+> {name}( |$)", played, re.MULTILINE))


class Pages(harness.Case):
    def play(self, script, world=STARTER):
        (self.folder / "t").write_text(script)
        result = self.run_mood("test", "--world", world, "t")
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)

    def test_the_readme(self):
        self.play_page(harness.ROOT / "README.md")

    def test_the_tutorial(self):
        self.play_page(DOCS / "tutorial.md")

    def play_page(self, page):
        steps = ["connect you", "you: ${...}"]
        for block in blocks(page, "play"):
            if not block.startswith(">"):
                steps.append("advance 5")
            for line in block.splitlines():
                output = "${...}" if line == "..." else line
                steps.append(f"you{line}" if line.startswith(">") else f"you: {output}")
        self.assertIn("you> ring bell", steps)
        self.play("\n".join(steps))

    def test_the_world_still_plays_after_a_textdump_has_made_its_strings_bytes(self):
        self.mood("import", STARTER)
        self.mood("export", "starter.db")
        self.play("""
            connect ann
              ann: ${...}
            ann> create Ann a-password
              ann: ${...}
            ann> who
              ann: ${...}
              ann: 1 player in all.
            ann> ;player:tell(parse_ansi("[beep]"), chr(200))
              ann: ??
              ann: => 0
            ann> take
              ann: That is not how to type it.
            """, "starter.db")

    def test_the_example_transcript(self):
        (script,) = blocks(DOCS / "testing.md", "transcript")
        self.play(script)

    def test_the_table_of_string_modes(self):
        page = (DOCS / "unicode.md").read_text()
        rows = re.findall(r"^\| `(.*)` \| `(.*)` \| `(.*)` \|$", page, re.MULTILINE)
        self.assertTrue(rows)
        code = "{" + ", ".join(row[0] for row in rows) + "}"
        for column, flags in ((1, []), (2, ["--utf8"])):
            self.mood("import", harness.TINY_WORLD, "--world", column, *flags)
            expected = "{" + ", ".join(row[column] for row in rows) + "}\n"
            self.assertEqual(self.mood("eval", "--world", column, code), expected)


class Playing(harness.Case):
    def setUp(self):
        super().setUp()
        self.running = self.serve(world="world.sqlite")

    def newcomer(self, name):
        client = self.running.connect()
        client.send(f"create {name} a-password")
        client.expect("Exits: north.")
        return client

    def test_the_tutorial_in_the_help_works_when_it_is_pasted(self):
        ann = self.newcomer("Ann")
        ann.send("help tutorial")
        ann.expect("Build a room")
        start = len(ann.lines)
        ann.expect("help objects")
        pasted = [line[2:] for line in ann.lines[start:] if line.startswith("  ")]
        bob = self.running.connect()
        bob.send("\r\n".join(["create Bob a-password", *pasted]))
        bob.expect("Bob rings the bell. Dong!")

    def script(self, *lines):
        """Sends the lines and closes the sending half, as `nc -N` does. Returns what comes back."""
        client = self.running.connect()
        client.send("\r\n".join(lines))
        client.socket.shutdown(socket.SHUT_WR)
        return client.expect_close()

    def test_a_script_can_log_in_and_gets_all_its_answers(self):
        for login in (
            ["create Ann", "a-password", "a-password"],
            ["connect Ann a-password"],
            ["connect Ann wrong-password", "connect Ann", "a-password"],
        ):
            heard = self.script(*login, ";1 + 1", ";{suspend(0.1), 3}", ";2 + 2")
            self.assertCountEqual(heard[-3:], ["=> 2", "=> 4", "=> {0, 3}"])

    def test_a_slow_login_that_has_hung_up_leaves_the_next_alone(self):
        self.newcomer("Ann").close()
        dead = self.running.connect()
        dead.send("connect Ann wrong-password\r\nconnect Ann a-password")
        dead.socket.shutdown(socket.SHUT_WR)
        live = self.running.login("Ann a-password")
        dead.expect_close()
        live.send(";1 + 1")
        live.expect("=> 2")

    def test_many_can_arrive_at_once_and_only_one_gets_a_name(self):
        clients = [self.running.connect() for _ in range(30)]
        for number, client in enumerate(clients):
            client.send(f"create Guest{number // 2} a-password")
        answers = [
            client.read_until(lambda line: line.startswith(("***", "That")), "an answer")
            for client in clients
        ]
        self.assertCountEqual(answers, ["*** Connected ***", "That name is taken."] * 15)

    def test_descriptions_are_wrapped_to_the_window_and_stay_in_band(self):
        ann = self.newcomer("Ann")
        window_of_21_columns = b"\xff\xfb\x1f\xff\xfa\x1f\x00\x15\x00\x18\xff\xf0"
        ann.socket.sendall(window_of_21_columns)
        ann.send("@describe me as A tall figure, named #$#mcp " + "語" * 12)
        ann.expect("You describe yourself.")
        ann.send("look me")
        lines = [ann.read_line() for _ in range(5)]
        self.assertEqual(lines, ["Ann", "A tall figure, named", " #$#mcp", "語" * 10, "語" * 2])

    def test_a_client_that_drops_semicolons_is_told_how_to_stop(self):
        ann = self.newcomer("Ann")
        ann.socket.sendall(b"\xff\xfa\x18\x00TINTIN++\xff\xf0")
        ann.send("@verb me:dance")
        ann.send("@program me:dance return")
        ann.expect("#config verbatim on")

    def test_pasted_commands_wait_for_an_undo_and_the_past_outlasts_a_restart(self):
        self.script("create Ann a-password", "@create lamp", "@verb lamp:rub",
                    '@program lamp:rub player:tell("It glows.");')
        for mistake in ("@program lamp:rub return;", "@recycle lamp"):
            self.script("connect Ann a-password", mistake)
        self.assertEqual(self.running.stop(), 0)
        self.running = self.serve(world="world.sqlite")
        heard = self.script("connect Ann a-password", "@unrecycle lamp", "@revert lamp:rub",
                            "drop lamp", "rub lamp")
        self.assertEqual(heard[-2:], ["You drop the lamp.", "It glows."])

    def test_without_a_history_no_way_back_is_promised(self):
        self.running = self.serve("--history-days", 0, world="forgetful.sqlite")
        heard = self.script("create Ann a-password", "@create lamp", "@recycle lamp", "@history",
                            "@diff me", "@revert me to 1s", "@unrecycle")
        self.assertRegex(heard[-5], r"^You recycle lamp \(#\d+\), for good\.$")
        refusal = "This world keeps no history. Whoever runs the server can turn it on."
        self.assertEqual(heard[-4:], [refusal] * 4)

    def test_a_backup_is_made_and_a_failed_one_is_reported(self):
        password = (self.folder / "world.sqlite.password").read_text().strip()
        wizard = self.running.login(f"Wizard {password}")
        (self.folder / "backups").write_text("a file in the folder's place")
        wizard.send("@backup")
        wizard.expect("The backup FAILED.")
        (self.folder / "backups").unlink()
        wizard.send("@backup")
        wizard.expect("The backup is finished.")
        (backup,) = self.folder.glob("backups/*.sqlite")
        self.assertIn("is sound", self.mood("check", "--world", backup))
        wizard.send("@shutdown")
        self.assertEqual(self.running.wait(), 0)
