"""The replica's unit and example config, as they are installed."""

import re
import shutil
import unittest

import installed
import litestream
import test_systemd
from installed import output_of, unit_values


@unittest.skipUnless(test_systemd.ANALYZE, "needs systemd-analyze")
class Unit(litestream.Case, installed.Case):
    def setUp(self):
        super().setUp()
        self.prefix = self.install()
        self.service = self.prefix / installed.UNITS / "mood-replica.service"

    def test_it_follows_the_services_world_as_the_services_user(self):
        server = self.service.with_name("mood.service")
        for key in ("User", "Group", "StateDirectoryMode"):
            self.assertEqual(unit_values(self.service, key), unit_values(server, key))
        self.assertIn(server.name, unit_values(self.service, "After")[0].split())
        settings = self.prefix / "etc/mood"
        self.assertIn(f'"{settings}/litestream.yml"', unit_values(self.service, "ExecStart")[0])
        world = re.search(r'^world = "(.*)"', (settings / "mood.toml").read_text(), re.M)[1]
        example = (self.prefix / "share/mood/litestream.yml").read_text()
        (settings / "all.yml").write_text(re.sub(r"(?m)^( +)#(- |  )", r"\1\2", example))
        # This only reads the config.
        listed = output_of(litestream.PROGRAM, "databases", "-config", settings / "all.yml")
        self.assertEqual(listed.split()[-2:], [world, "file,sftp,s3"])

    def test_systemd_finds_no_fault_and_rates_the_sandbox_well(self):
        text = self.service.read_text()
        self.service.write_text(text.replace("=litestream ", f'="{litestream.PROGRAM}" '))
        self.assertEqual(output_of(test_systemd.ANALYZE, "verify", "--man=no", self.service), "")
        report = output_of(test_systemd.ANALYZE, "security", "--offline=true",
                           f"--threshold={test_systemd.WORST_EXPOSURE}", self.service)
        self.assertIn("Overall exposure level", report)

    @unittest.skipUnless(shutil.which("strace"), "needs strace")
    def test_litestream_uses_only_the_calls_that_it_allows(self):
        self.serve()
        trace = self.folder / "trace"
        follower = self.litestream().start(["strace", "-D", "-f", "-qq", "-o", trace])
        follower.await_generation()
        follower.stop()
        text = trace.read_text(errors="replace")
        used = set(re.findall(r"^\d+ +(\w+)\(", text, re.MULTILINE))
        self.assertIn("fsync", used)
        self.assertEqual(used - test_systemd.Units.allowed_calls(self), set())
        self.assertNotIn("PROT_WRITE|PROT_EXEC", text)
