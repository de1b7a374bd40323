"""The file_* builtins, and the fence around their folder."""

import os

import harness
from harness import MooError, literal


class Files(harness.Case):
    def setUp(self):
        super().setUp()
        self.root = self.folder / "files"
        self.root.mkdir()
        self.running = self.serve()
        self.wizard = self.running.login("Wizard")

    def failure(self, code):
        """The code and message of the error that `code` raises."""
        return self.wizard.eval(f"try {code}; except e (ANY) return e[1..2]; endtry")

    def test_lines_written_are_read_back(self):
        answer = self.wizard.eval(
            """f = file_open("notes", "w+tn");
            for line in ({"one", "Two", "three"}) file_writeline(f, line); endfor
            return {file_count_lines(f), file_readlines(f, 2, 9), file_readline(f),
                    file_grep(f, "t", 1), file_eof(f), file_close(f), file_handles()};"""
        )
        self.assertEqual(
            answer, '{3, {"Two", "three"}, "Two", {{"Two", 2}, {"three", 3}}, 1, 0, {}}'
        )
        self.assertEqual((self.root / "notes").read_text(), "one\nTwo\nthree\n")

    def test_binary_files_hold_any_byte(self):
        answer = self.wizard.eval(
            """f = file_open("bytes", "w+bf"); count = file_write(f, "a~00~FF~0A");
            file_seek(f, 1, "SEEK_SET"); return {count, file_read(f, 100), file_tell(f)};"""
        )
        self.assertEqual(answer, '{4, "~00~FF~0A", 4}')
        self.assertEqual((self.root / "bytes").read_bytes(), b"a\0\xff\n")

    def test_append_starts_at_the_end(self):
        (self.root / "log").write_text("old\n")
        answer = self.wizard.eval(
            'f = file_open("log", "a-tf"); at = file_tell(f); file_writeline(f, "new"); return at;'
        )
        self.assertEqual(answer, "4")
        self.assertEqual((self.root / "log").read_text(), "old\nnew\n")

    def test_misuse_of_a_handle_is_explained(self):
        (self.root / "empty").touch()
        self.wizard.eval('file_open("empty", "r-tn"); file_open("empty", "a-tn");')
        for code, expected in {
            "file_readline(1)": '{E_FILE, "End of file"}',
            'file_write(1, "x")': '{E_INVARG, "File is open read-only"}',
            "file_read(2, 1)": '{E_INVARG, "File is open write-only"}',
            "file_read(1, -1)": '{E_INVARG, "Invalid argument"}',
            "file_close(3)": '{E_INVARG, "Invalid FHANDLE"}',
            'file_open("empty", "rw")': '{E_INVARG, "Invalid mode string"}',
            'file_open("missing", "r-tn")': '{E_FILE, "No such file or directory"}',
        }.items():
            self.assertEqual(self.failure(code), expected)

    def test_folders_are_made_listed_and_removed(self):
        answer = self.wizard.eval(
            """file_mkdir("/sub"); file_close(file_open("sub/a", "w-tn"));
            file_rename("sub/a", "sub/b"); file_chmod("sub/b", "640");
            seen = {file_list("sub", 1), file_type("sub"), file_stat("sub/b")[1..3]};
            file_remove("sub/b"); file_rmdir("sub"); return {@seen, file_list("")};"""
        )
        self.assertEqual(answer, '{{{"b", "reg", "640", 0}}, "dir", {0, "reg", "640"}, {}}')

    def test_no_path_leaves_the_folder(self):
        outside = self.folder / "files-private"
        outside.mkdir()
        (outside / "secret").write_text("secret")
        (self.root / "folder").symlink_to(outside)
        (self.root / "file").symlink_to(outside / "secret")
        (self.root / "dangling").symlink_to(outside / "new")
        (self.root / "mine").touch()
        paths = ["../files-private/secret", "a/../..", "/../x", "file", "dangling"]
        for path in map(literal, [*paths, "folder/secret", "//folder/new"]):
            for code in (
                f'file_open({path}, "w-tn")',
                f"file_size({path})",
                f"file_list({path})",
                f"file_mkdir({path})",
                f"file_remove({path})",
                f'file_chmod({path}, "000")',
                f'file_rename("mine", {path})',
                f'file_rename({path}, "mine")',
            ):
                self.assertEqual(self.failure(code), '{E_INVARG, "Invalid pathname"}', code)
        self.assertEqual(os.listdir(outside), ["secret"])
        self.assertEqual((outside / "secret").read_text(), "secret")
        self.assertIn('{"file", "unknown", "777", ', self.wizard.eval('return file_list("", 1);'))

    def test_a_link_within_the_folder_is_followed(self):
        (self.root / "real").write_text("12345")
        (self.root / "link").symlink_to("real")
        self.assertEqual(self.wizard.eval('return file_size("link");'), "5")

    def test_a_named_pipe_is_refused_rather_than_awaited(self):
        os.mkfifo(self.root / "pipe")
        self.assertEqual(
            self.failure('file_open("pipe", "r-tn")'), '{E_FILE, "Operation not supported"}'
        )

    def test_huge_reads_meet_the_string_limit(self):
        with (self.root / "huge").open("wb") as file:
            file.truncate(1 << 32)
        self.wizard.add_property("max_concat_catchable", "1", "$server_options")
        self.wizard.add_property("fg_seconds", "600", "$server_options")
        self.wizard.eval('load_server_options(); file_open("huge", "r-tn");')
        for code in ("file_read(1, 1 << 62)", "file_readline(1)", 'file_grep(1, "x")'):
            self.assertIn("E_QUOTA", self.failure(code))

    def test_only_wizards_use_files(self):
        with self.assertRaisesRegex(MooError, "E_PERM"):
            self.running.login("Programmer").eval('return file_list("");')


class FilesTurnedOff(harness.Case):
    def test_the_refusal_names_the_setting(self):
        wizard = self.serve("--no-files").login("Wizard")
        for code in ('file_list("")', "file_readlines(1, 1, 1)", 'sqlite_open(":memory:")'):
            self.assertEqual(
                wizard.eval(f"try {code}; except e (E_PERM) return e[2]; endtry"),
                '"Permission denied: policy.files is off"',
            )
