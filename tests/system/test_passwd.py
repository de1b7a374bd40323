"""The wizard's first password, `mood passwd`, and that no password is left lying about."""

import os
import pty
import re
import select
import subprocess
import termios

import harness

RANDOM = r"[a-z2-9]{4}(?:-[a-z2-9]{4}){3}"


class Terminal:
    """A command that runs with a terminal of its own."""

    def __init__(self, case, *arguments):
        self.screen, self.device = pty.openpty()
        self.shown = ""
        self.process = subprocess.Popen(
            ["setsid", "--ctty", harness.MOOD, *map(str, arguments)],
            cwd=case.folder, stdin=self.device, stdout=self.device, stderr=self.device,
        )
        case.addCleanup(self.discard)

    def expect(self, text):
        while text not in self.shown:
            if not select.select([self.screen], [], [], harness.PATIENCE_SECONDS)[0]:
                raise AssertionError(f"no {text!r} in {self.shown!r}")
            self.shown += os.read(self.screen, 4096).decode()

    def echoes(self):
        return bool(termios.tcgetattr(self.screen)[3] & termios.ECHO)

    def answer(self, prompt, keys):
        self.expect(prompt)
        harness.wait_until(lambda: not self.echoes(), "the echo to go off")
        os.write(self.screen, keys.encode())

    def wait(self):
        return self.process.wait(harness.PATIENCE_SECONDS)

    def discard(self):
        self.process.kill()
        self.wait()
        os.close(self.screen)
        os.close(self.device)


class Starter(harness.Case):
    def start(self):
        self.running = self.serve(world="world.sqlite")
        self.password_file = self.folder / "world.sqlite.password"
        return self.running

    def accepts(self, name, password):
        client = self.running.connect()
        client.send(f"connect {name} {password}")
        answer = client.read_until(
            lambda line: line.startswith(("***", "That is not the password")), "an answer"
        )
        return answer.startswith("***")

    def assert_nowhere(self, *passwords):
        for path in filter(lambda path: path.is_file(), self.folder.rglob("*")):
            for password in passwords:
                self.assertFalse(password.encode() in path.read_bytes(), f"{password} in {path}")


class FirstStart(Starter):
    def test_the_password_goes_to_a_private_file_that_the_log_names(self):
        server = self.start()
        self.assertEqual(self.password_file.stat().st_mode & 0o777, 0o600)
        password = self.password_file.read_text()
        self.assertRegex(password, rf"\A{RANDOM}\n\Z")
        self.assertIn("Wizard (#3) is in world.sqlite.password", server.log())
        self.password_file.unlink()
        self.assertEqual(server.stop(), 0)
        self.assert_nowhere(password.strip())

        server.start()
        self.assertFalse(self.password_file.exists())
        self.assertFalse(self.accepts("Wizard", "wizard"))
        self.assertTrue(self.accepts("Wizard", password.strip()))

    def test_on_a_terminal_it_is_shown_and_is_in_no_file(self):
        port = self.free_port()
        terminal = Terminal(self, "serve", "--port", port, "--log", "moo.log")
        terminal.expect("only this once")
        password = re.search(RANDOM, terminal.shown)[0]
        self.running = self.server([], port)
        harness.wait_until(lambda: "LISTEN" in (self.folder / "moo.log").read_text(), "the port")
        self.assertTrue(self.accepts("Wizard", password))
        self.assert_nowhere(password)

    def test_each_world_has_its_own(self):
        self.serve(world="a")
        self.serve(world="b")
        first, second = ((self.folder / f"{name}.password").read_text() for name in "ab")
        self.assertNotEqual(first, second)


class Passwd(Starter):
    def test_it_sets_the_wizards_whether_or_not_the_world_is_running(self):
        server = self.start()
        first = self.password_file.read_text().strip()
        awkward = 'a "quoted" \\ pass); wörd'
        self.mood("passwd", stdin=f"\ufeff{awkward}\r\nignored\n")
        self.assertFalse(self.password_file.exists())
        self.assertFalse(self.accepts("Wizard", first))
        self.assertTrue(self.accepts("Wizard", awkward))
        self.assert_nowhere("pass); wörd")

        server.stop()
        made = self.mood("passwd", "--random")
        self.assertRegex(made, rf"\A{RANDOM}\n\Z")
        self.assert_nowhere(made.strip())
        server.start()
        self.assertTrue(self.accepts("Wizard", made.strip()))

    def test_it_sets_a_named_players_and_lifts_their_wait(self):
        client = self.start().connect()
        client.send("create Zoë forgotten")
        client.expect("*** Connected ***")
        for guess in ("first-guess", "second-guess", "third-guess"):
            self.assertFalse(self.accepts("Zoë", guess))
        for name in ("ZOË", self.mood("eval", '$match:player("Zoë")').strip()):
            self.assertTrue(self.accepts("Zoë", self.mood("passwd", "--random", name).strip()))
        self.assertTrue(self.password_file.exists())

    def test_a_refusal_changes_nothing(self):
        self.assertIn("does not exist", self.mood_fails("passwd", "--random"))
        self.assertEqual(self.files(), [])
        self.start()
        for arguments, typed, cause in (
            ((), "", "is empty"),
            ((), "short\n", "needs from 6 to 200 characters"),
            ((), "with an \x1b escape\n", "control character"),
            (("Nobody",), "long enough\n", 'no player "Nobody"'),
            (("#2",), "long enough\n", 'no player "#2"'),
        ):
            self.assertIn(cause, self.mood_fails("passwd", *arguments, stdin=typed))
        self.assertTrue(self.accepts("Wizard", self.password_file.read_text().strip()))

    def test_a_world_that_it_does_not_know_is_refused_with_the_way_to_do_it(self):
        result = self.run_mood("passwd", "--world", self.tiny_world(), "--random")
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        self.assertRegex(result.stderr, "mood eval.*#0:operator_set_password")

    def test_on_a_terminal_it_asks_twice_without_echo(self):
        self.start()
        for again, status in (("open sesame", 0), ("open barley", 1)):
            terminal = Terminal(self, "passwd")
            terminal.answer("New password: ", "open sesame\n")
            terminal.answer("again: ", f"{again}\n")
            terminal.expect("Set the password" if status == 0 else "differ")
            self.assertEqual(terminal.wait(), status)
            self.assertNotIn("open", terminal.shown)
            self.assertTrue(self.accepts("Wizard", "open sesame"))

    def test_an_interrupt_turns_the_echo_back_on(self):
        self.start()
        terminal = Terminal(self, "passwd")
        terminal.answer("New password: ", "\x03")
        self.assertNotEqual(terminal.wait(), 0)
        self.assertTrue(terminal.echoes())


class OtherCores(harness.Case):
    """Cores that keep a crypt() hash in .password, and differ in how they check it."""

    def set_password(self, check, hash_of_other='""'):
        """Gives the new hash and the warnings, once the check has taken the password."""
        wizard = self.serve().login()
        wizard.add_property("password", "0", "#1")
        wizard.eval(f"#4.password = {hash_of_other};")
        wizard.add_verb("#1", "accepts", f"typed = args[1]; {check}")
        result = self.run_mood("passwd", stdin="long-enough-1\n")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(
            wizard.eval('return {player:accepts("long-enough-1"), player:accepts("other")};'),
            "{1, 0}")
        return wizard.eval("return player.password;").strip('"'), result.stderr

    def test_a_check_of_the_whole_hash_gets_bcrypt(self):
        made, warnings = self.set_password("return this.password == crypt(typed, this.password);")
        self.assertTrue(made.startswith("$2a$10$"))
        self.assertNotIn("warning", warnings)

    def test_a_check_that_cuts_the_salt_gets_des_and_a_warning(self):
        made, warnings = self.set_password(
            "return !strcmp(crypt(typed, this.password[1..2]), this.password);")
        self.assertEqual(len(made), 13)
        self.assertIn("only the first 8 characters", warnings)

    def test_a_check_that_is_not_plain_to_see_gets_des(self):
        made, _ = self.set_password(
            'h = this.("pass" + "word"); return crypt(typed, h[1] + h[2]) == h;', 'crypt("x")')
        self.assertEqual(len(made), 13)

    def test_the_scheme_of_other_players_hashes_is_kept(self):
        made, _ = self.set_password('h = this.("pass" + "word"); return crypt(typed, h) == h;',
                                    'crypt("x", "$1$abcdefgh")')
        self.assertTrue(made.startswith("$1$"))

    def test_a_password_property_without_a_sign_of_crypt_is_left_alone(self):
        wizard = self.serve().login()
        wizard.add_property("password", '"plain"', "#3")
        self.assertIn("a way of its own", self.mood_fails("passwd", "--random"))
        self.assertEqual(wizard.eval("return player.password;"), '"plain"')


class InTheWorld(Starter):
    def test_no_password_reaches_the_disk_though_the_tasks_that_take_them_are_stored(self):
        server = self.start()
        ann = server.connect()
        for line in ("create Ann", "first-secret", "first-secret", "@password", "first-secret",
                     "second-secret"):
            ann.send(line)
        ann.expect("Old password")
        ann.expect("New password")
        harness.wait_until(lambda: "#14:ask" in self.mood("tasks"), "the last prompt")
        self.mood("backup", "copy.sqlite")
        ann.send("second-secret")
        ann.expect("The password is changed.")
        self.assertFalse(self.accepts("Ann", "wrong-secret"))
        self.assertTrue(self.accepts("Ann", "second-secret"))
        server.login("Ann second-secret").send("@quit")
        stray = server.connect()
        for line in ("stray-secret", "connect stray-secret", "create Bob third-secret"):
            stray.send(line)
        stray.expect("*** Connected ***")
        self.assertIn("a wrong password for Ann", server.log())
        self.assert_nowhere("-secret")
