"""The sqlite_* builtins, and the fence that keeps SQL inside the file folder."""

import os

import harness
from harness import literal

ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT {} FROM n"
ENDLESS_COUNT = literal(ENDLESS.format("count(*)"))


class Sqlite(harness.Case):
    def setUp(self):
        super().setUp()
        self.root = self.folder / "files"
        self.root.mkdir()
        self.wizard = self.serve().login("Wizard")
        self.assertEqual(self.wizard.eval('return sqlite_open("data.db");'), "1")

    def value(self, expression):
        return self.wizard.eval(f"return {expression};")

    def query(self, sql):
        return self.value(f"sqlite_query(1, {literal(sql)})")

    def test_bound_values_come_back_with_their_types(self):
        self.query("CREATE TABLE t(a, b, c, d, e)")
        values = '''{1 << 40, 1.5, #3, "'); DROP TABLE t; --", {}}'''
        self.value(f'sqlite_execute(1, "INSERT INTO t VALUES (?, ?, ?, ?, ?)", {values})')
        self.assertEqual(self.value("sqlite_last_insert_row_id(1)"), "1")
        self.assertEqual(
            self.query("SELECT * FROM t"),
            '''{{1099511627776, 1.5, #3, "'); DROP TABLE t; --", "NULL"}}''',
        )

    def test_a_query_runs_every_statement_and_can_name_columns(self):
        self.assertEqual(
            self.value('sqlite_query(1, "SELECT 1 AS a; SELECT 2 AS b, 3 AS c; -- done", 1)'),
            '{{{"a", 1}}, {{"b", 2}, {"c", 3}}}',
        )

    def test_options_turn_parsing_off_and_sanitizing_on(self):
        self.assertEqual(
            self.value('''sqlite_query(sqlite_open("", 8), "SELECT 1, 'a' || char(10)")'''),
            '{{"1", "a\t"}}',
        )

    def test_text_that_only_resembles_a_float_stays_text(self):
        self.assertEqual(self.query("SELECT 'nan', 'Infinity'"), '{{"nan", "Infinity"}}')

    def test_an_error_is_returned_as_text(self):
        self.assertEqual(self.query("SELECT * FROM missing"), '"no such table: missing"')

    def test_a_limit_holds_for_later_queries(self):
        self.value('sqlite_limit(1, "LIMIT_COLUMN", 2)')
        self.assertEqual(self.value("sqlite_limit(1, 2, -1)"), "2")
        self.assertIn("too many columns", self.query("SELECT 1, 2, 3"))

    def test_a_value_past_the_length_limit_is_not_stored_as_null(self):
        self.query("CREATE TABLE t(a)")
        self.value('sqlite_limit(1, "LIMIT_LENGTH", 100)')
        answer = self.value(f'sqlite_execute(1, "INSERT INTO t VALUES (?)", {{"{"x" * 101}"}})')
        self.assertEqual(answer, '"string or blob too big"')
        self.assertEqual(self.query("SELECT * FROM t"), "{}")

    def test_a_file_opens_only_once(self):
        self.assertEqual(self.value('`sqlite_open("/data.db") ! ANY\''), "E_INVARG")

    def test_sql_reaches_no_file_outside_the_folder(self):
        outside = self.folder / "outside"
        outside.mkdir()
        (self.root / "link").symlink_to(outside)
        for path in (
            "outside/x.db",
            f"{outside}/x.db",
            "files/../outside/x.db",
            "files/link/x.db",
            f"file:{outside}/x.db",
        ):
            for sql in ("ATTACH '{}' AS o", "ATTACH '{}' || '' AS o", "VACUUM INTO '{}'"):
                self.assertRegex(self.query(sql.format(path)), "authoriz")
            self.assertRegex(
                self.value(f'sqlite_execute(1, "ATTACH ? AS o", {{"{path}"}})'), "authoriz"
            )
        for path in ("../outside/x.db", "link/x.db"):
            self.assertEqual(self.value(f'`sqlite_open("{path}") ! ANY\''), "E_INVARG")
        self.assertEqual(self.value(f'`sqlite_open("file:{outside}/x.db") ! ANY\''), "E_NONE")
        self.assertEqual(os.listdir(outside), [])

    def test_sql_cannot_change_the_whole_process(self):
        for sql in (
            "PRAGMA temp_store_directory = 'files'",
            "PRAGMA Hard_Heap_Limit = 1",
            "SELECT load_extension('files/none')",
        ):
            self.assertIn("not authorized", self.query(sql))

    def test_sql_reaches_files_inside_the_folder(self):
        sql = "CREATE TABLE t AS SELECT 7; VACUUM; VACUUM INTO 'files/copy.db';"
        sql += "ATTACH 'files/copy.db' AS copy; SELECT * FROM copy.t"
        self.assertEqual(self.query(sql), "{{7}}")

    def test_endless_rows_meet_the_list_limit(self):
        sql = literal(ENDLESS.format("hex(zeroblob(5000))"))
        self.assertEqual(self.value(f"`sqlite_query(1, {sql}) ! ANY'"), "E_QUOTA")

    def test_an_interrupt_stops_a_query_and_frees_the_handle(self):
        self.wizard.eval(
            f'fork (0) notify(player, "got " + sqlite_query(1, {ENDLESS_COUNT})); endfork'
        )
        harness.wait_until(lambda: self.value('sqlite_info(1)["locks"]') == "1", "the query")
        self.assertEqual(self.value("`sqlite_close(1) ! ANY'"), "E_PERM")
        self.wizard.send(";sqlite_interrupt(1);")
        self.wizard.expect("got interrupted")
        self.assertEqual(self.value("sqlite_close(1)"), "0")

    def test_a_killed_task_takes_its_query(self):
        task = self.wizard.eval(f"fork t (0) sqlite_query(1, {ENDLESS_COUNT}); endfork return t;")
        harness.wait_until(lambda: self.value('sqlite_info(1)["locks"]') == "1", "the query")
        self.wizard.eval(f"kill_task({task});")
        self.assertEqual(self.query("SELECT 1"), "{{1}}")

    def test_a_query_off_the_pool_ends_with_the_tasks_seconds(self):
        self.wizard.add_property("fg_seconds", "1", "$server_options")
        self.wizard.send(f";set_thread_mode(0); sqlite_query(1, {ENDLESS_COUNT});")
        self.wizard.expect("ran out of seconds")
