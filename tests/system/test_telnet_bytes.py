"""A world that made telnet commands of characters is warned when it becomes UTF-8."""

import re

import harness

BUILDERS = {
    "literal": 'notify(player, chr(255) + chr(251) + chr(1));',
    "nested": 'return chr({"a", {255, 249}});',
    "indirect": 'return call_function("chr", 255);',
    "computed": 'for code in ({255, 252, 1}) s = chr(code); endfor',
    "named": 'return chr(this.IAC);',
}
OTHERS = {
    "escape": 'return chr(27) + "[0m" + tostr(255);',
    "letter": 'return chr(241);',
    "stars": 'return chr(this.zodiac);',
    "quoted": 'return "chr(255)";',
}


class TelnetBytes(harness.Case):
    def test_the_import_names_each_verb_that_builds_one(self):
        server = self.serve()
        wizard = server.login()
        for name, code in (BUILDERS | OTHERS).items():
            wizard.add_verb("#1", name, code)
        self.mood("export", "out.db")
        self.mood("export", "--format", "tree", "tree")
        for source in ("out.db", "tree"):
            warnings = self.run_mood("import", source, "--world", f"{source}.8", "--utf8").stderr
            self.assertEqual(re.findall(r"#1:(\w+) seems .* notify_bytes", warnings),
                             list(BUILDERS))
            self.assertEqual(self.run_mood("import", source, "--world", f"{source}.b").stderr, "")

    def test_it_names_the_line_of_a_string_that_holds_one(self):
        self.serve().login().add_property("quiet", "chr(255, 251, 1)")
        self.mood("export", "out.db")
        line = (self.folder / "out.db").read_bytes().split(b"\n").index(b"\xff\xfb\x01") + 1
        result = self.run_mood("import", "out.db", "--world", "new", "--encoding", "ISO-8859-1")
        self.assertIn(f"out.db:{line}: a string seems to hold a telnet command", result.stderr)

    def test_a_wizard_sends_bytes_in_order_with_lines(self):
        self.mood("import", harness.TINY_WORLD, "--utf8")
        wizard = self.serve().login()
        wizard.send(';notify(player, "é"); notify_bytes(player, "~FF~FB~01" + encode_binary("é"));')
        received = b""
        while not received.endswith(b"=> 0\r\n"):
            received += wizard.socket.recv(100)
        self.assertEqual(received, "é\r\n".encode() + b"\xff\xfb\x01" + "é=> 0\r\n".encode())
        self.assertEqual(
            wizard.eval('return {`notify_bytes(player, "~F") ! ANY\', notify_bytes(#1, "a"), '
                        'set_task_perms(#4), `notify_bytes(#4, "a") ! ANY\'};'),
            "{E_INVARG, 1, 0, E_PERM}")
