"""What `cmake --install` and the Debian package put in place."""

import os
import re
import shlex
import shutil
import tempfile
import unittest
from pathlib import Path

import harness
import installed
from installed import output_of

CONFIG = "etc/mood/mood.toml"
STATE = "var/lib/mood"


class Installed(installed.Case):
    def serve_as_the_unit_does(self, unit, root=""):
        """Makes and serves the starter world in the test's folder."""
        words = shlex.split(installed.unit_values(unit, "ExecStart")[0])
        program, *arguments = [f"{root}{word}" if word[0] == "/" else word for word in words]
        port = self.free_port()
        server = self.server([*arguments, "--world", "world.sqlite", "--port", port], port)
        server.program = program
        server.start()
        self.assertTrue(server.connect().read_line())
        status = output_of(program, "status", "--world", self.folder / "world.sqlite")
        self.assertIn(", healthy", status)
        self.assertEqual(server.stop(), 0)


class Install(Installed):
    def test_the_units_command_serves_from_another_directory(self):
        self.serve_as_the_unit_does(self.install() / installed.UNITS / "mood.service")

    def test_the_config_changes_nothing_but_the_worlds_place(self):
        config = self.install() / CONFIG
        self.assertIn(f'\nworld = "/{STATE}/world.sqlite"\n', config.read_text())
        # That folder is not on this machine, so `mood config` would refuse it.
        flags = ("--world", "world.sqlite", "--port", self.free_port())
        settings = self.mood("config", "--config", config, *flags)
        self.assertEqual(settings, self.mood("config", *flags))

    def test_installing_again_keeps_an_edited_config(self):
        config = self.install() / CONFIG
        config.write_text("# mine\n")
        self.install()
        self.assertEqual(config.read_text(), "# mine\n")

    @unittest.skipUnless(shutil.which("groff"), "needs groff")
    def test_the_man_page_has_every_word_of_the_help(self):
        page = self.install() / "share/man/man1/mood.1"
        self.assertEqual(output_of("groff", "-man", "-ww", "-z", page), "")
        text = " ".join(output_of("groff", "-man", "-Tutf8", "-P-cbou", page).split())
        commands = re.findall(r"^  (\w+)  ", self.mood("--help"), re.MULTILINE)
        self.assertIn("serve", commands)
        for arguments in [*([command, "--help"] for command in commands), ["-h"]]:
            words = re.sub(r"\n(Options|Positionals):", "", self.mood(*arguments)).split()
            self.assertIn(" ".join(words), text)


@unittest.skipUnless(shutil.which("dpkg-shlibdeps") and shutil.which("file"), "needs dpkg-dev")
class Package(Installed):
    @classmethod
    def setUpClass(cls):
        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="mood-test-")))
        output_of("cpack", "--config", installed.BUILD / "CPackConfig.cmake", "-B", folder)
        [cls.package] = folder.glob("*.deb")

    def test_it_depends_on_the_libraries_and_on_nothing_for_building(self):
        depends = output_of("dpkg-deb", "--field", self.package, "Depends")
        for library in ("libsqlite3-0", "libssl3", "libsystemd0"):
            self.assertIn(library, depends)
        self.assertNotIn("-dev", depends)

    def test_unpacked_it_serves_and_names_no_path_of_the_build(self):
        root = self.folder / "root"
        output_of("dpkg-deb", "--extract", self.package, root)
        self.serve_as_the_unit_does(root / "usr" / installed.UNITS / "mood.service", root)
        for path in filter(Path.is_file, root.rglob("*")):
            self.assertFalse(bytes(installed.BUILD) + b"/" in path.read_bytes(), path)

    def empty_system(self):
        """A root that dpkg can install in. The package's scripts reach it through $DPKG_ROOT."""
        root = self.folder / "root"
        for name in ("etc/passwd", "etc/group", "var/lib/dpkg/status", "var/log/dpkg.log"):
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).touch()
        return root

    @unittest.skipUnless(os.geteuid() == 0, "needs root, to give files to a user")
    def test_an_upgrade_keeps_the_config_and_a_purge_keeps_the_world(self):
        root = self.empty_system()
        dpkg = ["dpkg", f"--root={root}", f"--log={root}/var/log/dpkg.log"]
        dpkg += ["--force-script-chrootless", "--force-depends"]
        output_of(*dpkg, "--install", self.package)
        name, _, user, *_ = (root / "etc/passwd").read_text().split(":")
        state = (root / STATE).stat()
        self.assertEqual((name, state.st_uid, state.st_mode & 0o777), ("mood", int(user), 0o750))
        self.assertFalse((root / "etc/systemd").exists())

        world = root / STATE / "world.sqlite"
        self.mood("import", harness.TINY_WORLD, "--world", world)
        (root / CONFIG).write_text("# mine\n")
        output_of(*dpkg, "--install", self.package)
        self.assertEqual((root / CONFIG).read_text(), "# mine\n")

        self.assertIn(f"kept in /{STATE}", output_of(*dpkg, "--purge", "mood"))
        self.assertFalse((root / "usr/bin/mood").exists() or (root / CONFIG).exists())
        self.mood("check", "--world", world)
