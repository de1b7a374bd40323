"""How text from JSON, patterns, files and SQLite enters a world in each string mode."""

import harness


class TextCase(harness.Case):
    def log_in(self, *import_flags):
        (self.folder / "files").mkdir()
        (self.folder / "files" / "text").write_bytes("héllo\t".encode() + b"\xff\n")
        self.mood("import", *import_flags, harness.TINY_WORLD, "--world", "world.sqlite")
        self.wizard = self.serve().login("Wizard")

    def check(self, expression, expected):
        self.assertEqual(self.wizard.eval(f"return {expression};"), expected)


class Utf8(TextCase):
    def setUp(self):
        super().setUp()
        self.log_in("--utf8")

    def test_json_escapes_become_characters(self):
        self.check(r'parse_json("\"\\u00e9\\ud83d\\ude00\\ud800\"")', '"é😀\ufffd"')
        self.check('generate_json("é")', r'"\"é\""')

    def test_patterns_count_and_fold_characters(self):
        self.check('pcre_match("ñandÚ!", "ú.")[1]["0"]', '["match" -> "Ú!", "position" -> {5, 6}]')
        self.check('pcre_replace("éa", "s/x*/-/g")', '"-é-a-"')
        self.check(r'pcre_replace("a", "s§a§é\\xff§")', '"é\ufffd"')

    def test_files_give_whole_characters(self):
        self.check('file_readline(file_open("text", "r-tn"))', '"héllo\ufffd"')
        self.check('{file_read(f = file_open("text", "r-tn"), 2), file_read(f, 1)}', '{"hé", "l"}')

    def test_invalid_bytes_are_replaced(self):
        self.check('url_decode("%C3%A9%FF")', '"é\ufffd"')
        sql = "SELECT CAST(x'c3a9ff' AS TEXT), 'é' REGEXP '^.$'"
        self.check(f'sqlite_query(sqlite_open(""), "{sql}")', '{{"é\ufffd", 1}}')

    def test_regexp_searches_invalid_text_as_the_world_would_read_it(self):
        sql = "SELECT CAST(x'ff61' AS TEXT) REGEXP '^\ufffda$', CAST(x'ff61' AS TEXT) REGEXP 'b'"
        self.check(f'sqlite_query(sqlite_open(""), "{sql}")', "{{1, 0}}")


class Bytes(TextCase):
    def setUp(self):
        super().setUp()
        self.log_in()

    def test_json_escapes_become_binary_strings(self):
        self.check(r'parse_json("\"\\u00e9\\ud83d\\ude00\"")', '"~C3~A9~F0~9F~98~80"')

    def test_patterns_count_bytes(self):
        self.check('pcre_match(url_decode("%C3%A9!"), "!")[1]["0"]["position"]', "{3, 3}")

    def test_text_files_give_printable_ascii(self):
        self.check('file_readline(file_open("text", "r-tn"))', '"hllo"')

    def test_a_slow_search_ends_with_the_tasks_seconds(self):
        self.wizard.add_property("fg_seconds", "1", "$server_options")
        self.wizard.send(
            ';s = "ab"; for i in [1..21] s = s + s; endfor pcre_match(s, "(?=.*+$)\\\\w\\\\d");'
        )
        self.wizard.expect("ran out of seconds")

    def test_a_slow_search_with_a_long_pattern_ends_with_them_too(self):
        self.wizard.add_property("fg_seconds", "1", "$server_options")
        words = "|".join(f"word{number}" for number in range(1000, 2200))
        for slow in (r"(?=.*+$)\\w\\d", r"^.*(?=.*+$)\\d", r"(?:[ab]|.){20}\\d"):
            self.wizard.send(';s = "ab"; for i in [1..21] s = s + s; endfor '
                             f'pcre_match(s, "{slow}|{words}");')
            self.wizard.expect("ran out of seconds")

    def test_a_regexp_that_fails_is_an_error_and_deletes_nothing(self):
        self.wizard.eval(f"""sqlite_query(sqlite_open(""),
                             "CREATE TABLE t AS SELECT '{"a" * 40}!b' AS x");""")
        self.check("""sqlite_query(1, "DELETE FROM t WHERE x NOT REGEXP '^(a+)+b'")""",
                   '"REGEXP failed: match limit exceeded (-47)"')
        self.check('sqlite_query(1, "SELECT count(*) FROM t")', "{{1}}")

    def test_regexp_can_repeat_a_group_many_times(self):
        sql = "SELECT hex(zeroblob(50000)) REGEXP '^(0|1)*$'"
        self.check(f'sqlite_query(sqlite_open(""), "{sql}")', "{{1}}")


class LoweredLimits(harness.Case):
    def test_what_comes_from_outside_ignores_them_as_in_toaststunt(self):
        files, programs = self.folder / "files", self.folder / "executables"
        files.mkdir()
        programs.mkdir()
        (files / "text").write_text("x" * 3000 + "\n" + "line\n" * 300)
        for number in range(200):
            (files / str(number)).touch()
        (programs / "show").write_text("#!/bin/sh\ncat files/text\n")
        (programs / "show").chmod(0o755)
        wizard = self.serve("--exec").login("Wizard")
        for name in ("max_string_concat", "max_list_value_bytes", "max_map_value_bytes"):
            wizard.add_property(name, "2000", "$server_options")
        wizard.eval("load_server_options();")
        text = 'file_open("text", "r-tn")'
        rows = ("WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 300) "
                "SELECT i FROM n")
        for code, length in {
            'file_list("")': 201,
            f"file_readline({text})": 3000,
            f"file_readlines({text}, 1, 301)": 301,
            f"file_read({text}, 2500)": 2500,
            f'file_grep({text}, "line", 1)': 300,
            'exec({"show"})[2]': 3000 + 300 * len("line") + 301 * len("~0A"),
            f'sqlite_query(sqlite_open(""), "{rows}")': 300,
        }.items():
            self.assertEqual(wizard.eval(f"x = {code}; return length(x);"), str(length), code)
