"""An export destroys nothing but its own world's earlier work: the rest is kept aside."""

import concurrent.futures
import contextlib
import shutil
import sqlite3
import subprocess

import harness

TREE = ("--format", "tree")


class GuardCase(harness.Case):
    def setUp(self):
        super().setUp()
        self.tiny_world()
        self.record = self.folder / "world.sqlite-exports"
        self.changes = 0

    def change(self, world="world.sqlite"):
        self.changes += 1
        self.mood("eval", "--world", world, f'#2.name = "Room {self.changes}"')

    def asides(self):
        return [name for name in self.files() if ".aside-" in name]

    def export(self, *arguments, keeps=None):
        """Exports, and checks that it keeps aside the one name, with a warning, or nothing."""
        before = self.asides()
        result = self.run_mood("export", *arguments)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertCountEqual(self.asides(), before + ([keeps] if keeps else []))
        if keeps:
            self.assertRegex(result.stderr, f"warning: .*kept it as .*{keeps}\n")
        return result.stderr

    def read(self, name):
        path = self.folder / name
        if path.is_file():
            return path.read_bytes()
        return {str(file.relative_to(path)): file.read_bytes()
                for file in path.rglob("*") if file.is_file()}

    def edit(self, name, old, new):
        self.assertIn(old, self.read(name))
        (self.folder / name).write_bytes(self.read(name).replace(old, new))


class Dumps(GuardCase):
    def test_its_own_export_is_replaced_under_any_name(self):
        self.export("a.db")
        (self.folder / "b.db").write_text(self.mood("export", "-"))
        for name in ("a.db", "b.db", "a.db"):
            self.change()
            self.assertNotIn("warning", self.export(name))
            self.assertIn(f"Room {self.changes}".encode(), self.read(name))

    def test_another_dump_is_kept_even_if_it_was_the_source(self):
        self.change()
        for count in (1, 2):
            shutil.copyfile(harness.TINY_WORLD, self.folder / "a.db")
            self.export("a.db", keeps=f"a.db.aside-{count}")
            self.assertEqual(self.read(f"a.db.aside-{count}"), harness.TINY_WORLD.read_bytes())
            self.assertIn(b"Room 1", self.read("a.db"))

    def test_an_edited_export_is_kept(self):
        self.export("a.db")
        self.edit("a.db", b"Guest", b"Ghost")
        self.export("a.db", keeps="a.db.aside-1")
        self.assertIn(b"Ghost", self.read("a.db.aside-1"))

    def test_the_target_of_a_link_is_kept(self):
        self.change()
        shutil.copyfile(harness.TINY_WORLD, self.folder / "a.db")
        (self.folder / "link").symlink_to("a.db")
        self.export("link", keeps="a.db.aside-1")
        self.assertEqual(self.read("a.db.aside-1"), harness.TINY_WORLD.read_bytes())
        self.assertTrue((self.folder / "link").is_symlink())

    def test_an_equal_or_empty_file_is_not_kept(self):
        (self.folder / "a.db").touch()
        self.export("a.db")
        self.record.unlink()
        self.export("a.db")

    def test_a_transcripts_export_keeps_a_dump_too(self):
        self.change()
        shutil.copyfile(harness.TINY_WORLD, self.folder / "a.db")
        (self.folder / "t").write_text("advance 1\n")
        for _ in range(2):
            self.mood("test", "--world", "world.sqlite", "--export", "a.db", "t")
            self.assertEqual(self.asides(), ["a.db.aside-1"])


class Record(GuardCase):
    def test_only_an_export_makes_it_and_the_world_is_not_written(self):
        self.assertEqual(self.files(), ["world.sqlite"])
        before = self.read("world.sqlite")
        self.export("a.db")
        self.assertEqual(self.read("world.sqlite"), before)
        self.assertEqual(self.files(), ["a.db", "world.sqlite", "world.sqlite-exports"])

    def test_another_world_at_the_same_path_does_not_inherit_it(self):
        self.export("a.db")
        self.change(self.tiny_world("other"))
        shutil.copyfile(self.folder / "other", self.folder / "world.sqlite")
        self.export("a.db", keeps="a.db.aside-1")

    def test_a_backup_of_a_starter_world_does(self):
        server = self.serve(world="new")
        server.connect().read_line()
        server.stop()
        self.mood("backup", "--world", "new", "copy")
        self.export("--world", "new", "a.db")
        (self.folder / "copy").replace(self.folder / "new")
        self.change("new")
        self.export("--world", "new", "a.db")

    def test_worlds_with_no_identity_are_told_apart(self):
        for world in ("world.sqlite", self.tiny_world("other")):
            with contextlib.closing(sqlite3.connect(self.folder / world)) as database, database:
                deleted = database.execute("DELETE FROM meta WHERE name = 'note:identity'")
                self.assertEqual(deleted.rowcount, 1)
        self.export("a.db")
        self.change()
        self.export("a.db")
        (self.folder / "other").replace(self.folder / "world.sqlite")
        self.export("a.db", keeps="a.db.aside-1")

    def test_a_damaged_one_costs_one_aside(self):
        self.export("a.db")
        for count, damage in enumerate((b"", b"\xff" * 200000, self.record.read_bytes()[:-40]), 1):
            self.record.write_bytes(damage)
            self.change()
            self.export("a.db", keeps=f"a.db.aside-{count}")
        self.change()
        self.export("a.db")

    def test_an_export_works_if_it_cannot_be_written(self):
        self.record.mkdir()
        self.assertIn("the export is whole", self.export("a.db"))
        self.change()
        self.export("a.db", keeps="a.db.aside-1")

    def test_exports_at_once_are_all_recorded(self):
        names = [f"{index}.db" for index in range(8)]
        with concurrent.futures.ThreadPoolExecutor(len(names)) as pool:
            list(pool.map(lambda name: self.mood("export", name), names))
        self.assertEqual(len(self.record.read_text().splitlines()), 1 + len(names))

    def test_it_is_bounded_and_a_busy_path_crowds_out_no_other(self):
        self.export("rare.db")
        self.export("busy.db")
        heading, busy, rare = self.record.read_text().splitlines()
        of_busy = [f"{index:032x} {busy.split()[1]}" for index in range(300)]
        of_others = [f"{index:032x} {index:032x}" for index in range(600)]
        self.record.write_text("\n".join([heading, *of_busy, rare, *of_others]))
        (self.folder / "busy.db").unlink()
        self.change()
        self.export("busy.db")
        self.assertEqual(len(self.record.read_text().splitlines()), 1 + 512)
        self.export("rare.db")


class Trees(GuardCase):
    def setUp(self):
        super().setUp()
        self.export(*TREE, "t")

    def test_its_own_tree_is_replaced_though_files_were_renamed_or_left_out(self):
        self.mood("eval", "fork (3600) endfork")
        self.export(*TREE, "t")
        (self.folder / "t/tasks.moo").unlink()
        (self.folder / "t/objects/2.moo").rename(self.folder / "t/objects/room.moo")
        self.edit("t/objects/3.moo", b"\n", b"\r\n")
        self.change()
        self.export(*TREE, "t/")
        self.assertIn(b"Room 1", self.read("t/objects/room.moo"))

    def test_a_changed_file_keeps_the_tree_but_foreign_files_stay(self):
        clean = self.read("t")
        self.edit("t/objects/6.moo", b"Guest", b"Ghost")
        edited = self.read("t")
        (self.folder / "t/.git").mkdir()
        foreign = {".git/HEAD": b"mine", "objects/notes.txt": b"mine"}
        for name, text in foreign.items():
            (self.folder / "t" / name).write_bytes(text)
        self.export(*TREE, "t/", keeps="t.aside-1")
        self.assertEqual(self.read("t.aside-1"), edited)
        self.assertEqual(self.read("t"), clean | foreign)
        self.assertEqual((self.folder / "t.aside-1").stat().st_mode & 0o777, 0o700)
        self.export(*TREE, "t")

    def test_an_added_file_is_kept_outside_the_tree_even_from_inside_it(self):
        (self.folder / "t/objects/lamp.moo").write_text('object #7\nname "Lamp"\n')
        subprocess.run([harness.MOOD, "export", "--world", "../world.sqlite", *TREE, "."],
                       cwd=self.folder / "t", capture_output=True, check=True)
        self.assertIn("8 objects", self.mood("import", "t.aside-1", "--world", "again"))

    def test_a_deleted_file_alone_loses_nothing(self):
        (self.folder / "t/objects/6.moo").unlink()
        self.export(*TREE, "t")

    def test_another_worlds_tree_is_kept_unless_it_is_equal(self):
        self.export("--world", self.tiny_world("other"), *TREE, "t")
        self.change()
        self.export(*TREE, "t")
        self.export("--world", "other", *TREE, "t", keeps="t.aside-1")
        self.assertIn(b"Room 1", self.read("t.aside-1/objects/2.moo"))

    def test_edits_are_known_only_to_the_world_that_imported_them(self):
        self.edit("t/objects/6.moo", b'"Guest"', b'"Ghost"  // Renamed.')
        shutil.copytree(self.folder / "t", self.folder / "u")
        self.mood("import", "t", "--world", "again")
        self.change("again")
        self.export("--world", "again", *TREE, "t")
        self.export(*TREE, "u", keeps="u.aside-1")

    def test_if_it_cannot_be_kept_nothing_changes(self):
        name = "t" * 250
        self.edit("t/objects/6.moo", b"Guest", b"Ghost")
        (self.folder / "t").rename(self.folder / name)
        before = self.read(name)
        self.assertIn("cannot be kept aside", self.mood_fails("export", *TREE, name))
        self.assertEqual(self.read(name), before)
