"""The file_* builtins of a Stunt world, where they differ from ToastStunt's."""

import harness


class StuntFiles(harness.Case):
    def setUp(self):
        super().setUp()
        (self.folder / "files").mkdir()
        (self.folder / "files" / "lines").write_bytes(b"one\r\ntwo\n\nend")
        self.mood("import", harness.TINY_WORLD, "--world", "stunt.sqlite", "--dialect", "stunt")
        self.wizard = self.serve(world="stunt.sqlite").login("Wizard")

    def test_handles_start_at_zero_and_the_latest_is_used_again(self):
        answer = self.wizard.eval(
            """a = file_open("lines", "r-tn"); b = file_open("lines", "r-tn");
            file_close(a); file_close(b); return {a, b, file_open("lines", "r-tn")};"""
        )
        self.assertEqual(answer, "{0, 1, 1}")

    def test_handles_go_round_until_all_are_taken(self):
        answer = self.wizard.eval(
            """for i in [1..256] last = file_open("lines", "r-tn"); endfor
            refusal = `file_open("lines", "r-tn") ! ANY'; file_close(7);
            return {last, refusal, file_open("lines", "r-tn")};"""
        )
        self.assertEqual(answer, "{255, E_QUOTA, 7}")

    def test_binary_lines_lose_their_newline(self):
        answer = self.wizard.eval(
            'f = file_open("lines", "r-bn"); return {file_readline(f), file_readlines(f, 2, 9)};'
        )
        self.assertEqual(answer, '{"one~0D", {"two", "", "end"}}')

    def test_misusing_a_mode_is_a_file_error_and_changes_nothing(self):
        answer = self.wizard.eval(
            """r = file_open("lines", "r-tn"); w = file_open("lines", "a-tn");
            return {`file_write(r, "x") ! ANY', `file_readline(w) ! ANY'};"""
        )
        self.assertEqual(answer, "{E_FILE, E_FILE}")
        self.assertEqual((self.folder / "files" / "lines").read_bytes(), b"one\r\ntwo\n\nend")
