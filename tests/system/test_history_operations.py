"""The history as an operator meets it: in backups, status, limits and the classic form."""

import json
import signal
import urllib.request

import harness
import test_forgetting
from test_forgetting import SECRET, WORLD


class Backups(test_forgetting.Case):
    def test_a_backup_without_history_has_no_byte_of_it_and_starts_its_own(self):
        self.start()
        then = self.leak(f'{test_forgetting.SECRET_CODE} + random_bytes(10000)')
        self.mood("backup", "--world", WORLD, "whole.sqlite")
        whole = (self.folder / "whole.sqlite").read_bytes()
        self.assertIn(SECRET, whole)
        for name, flag in (("a.sqlite", "--no-history"), ("b.sqlite", "--no-backup-history")):
            self.assertIn("without its history", self.mood("backup", "--world", WORLD, flag, name))
            copy = (self.folder / name).read_bytes()
            self.assertNotIn(SECRET, copy)
            self.assertLess(len(copy), len(whole))
            self.mood("check", "--world", name)
        wizard = self.serve(world="a.sqlite").login()
        later = self.moment()
        wizard.eval('#6.password = "third";')
        self.mood_fails("eval", "--world", "a.sqlite", "--at", then, "1")
        self.assertEqual(self.mood("eval", "--world", "a.sqlite", "--at", later, "#6.password"),
                         '"fresh one"\n')

    def test_dump_database_can_leave_it_out(self):
        self.start("--no-backup-history", "--backup-dir", "copies")
        self.leak()
        self.wizard.eval("dump_database();")
        self.running.expect_log("finished")
        [copy] = (self.folder / "copies").glob("*.sqlite")
        self.assertNotIn(SECRET, copy.read_bytes())
        self.assertIn(b"fresh one", copy.read_bytes())


class Limits(test_forgetting.Case):
    def test_status_and_metrics_show_it(self):
        port = self.free_port()
        self.start("--history-days", 7, "--history-max", 3, "--metrics-port", port)
        self.assertEqual((self.status()["keep_days"], self.status()["max_bytes"]), (7, 3 << 20))
        self.wizard.eval('#6.name = "Other";')
        status = self.status()
        self.assertGreater(status["bytes"], 0)
        self.assertIn(f"back to {status['oldest_when']}", self.mood("status", "--world", WORLD))
        self.assertEqual(self.then(status["oldest_when"], "#6.name"), '"Guest"')
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"http://{harness.HOST}:{port}/metrics") as page:
            lines = page.read().decode().splitlines()
        metrics = dict(line.rsplit(" ", 1) for line in lines if line.startswith("mood_history"))
        self.assertEqual(int(metrics["mood_history_bytes"]), status["bytes"])
        self.assertEqual(int(metrics["mood_history_max_bytes"]), 3 << 20)
        self.assertAlmostEqual(float(metrics["mood_history_oldest_timestamp_seconds"]),
                               status["oldest"], places=2)

    def test_a_reload_changes_the_limits_and_zero_discards_it(self):
        config = self.folder / "mood.toml"
        config.write_text("")
        self.start("--config", config)
        for key in ("keep_days", "max_mib"):
            config.write_text("[history]\nkeep_days = 2\n")
            self.running.signal(signal.SIGHUP)
            harness.wait_until(lambda: self.status()["keep_days"] == 2, "the new limit")
            self.wizard.eval(f'#6.name = "{key}";')
            self.assertGreater(self.status()["bytes"], 0)
            config.write_text(f"[history]\n{key} = 0\n")
            self.running.signal(signal.SIGHUP)
            harness.wait_until(lambda: self.status()["bytes"] == 0, "the history to go")
            self.assertRegex(self.mood("status", "--world", WORLD), r"history +off\n")

    def test_commands_on_a_stopped_world_keep_to_the_limits_in_the_file(self):
        self.serve("--history-max", 0, world=WORLD).stop()
        self.mood("eval", "--world", WORLD, '#1.name = "Other"')
        self.mood("passwd", "--world", WORLD, "#3", stdin="a long password\n")
        self.assertIn("keeps no history",
                      self.mood_fails("eval", "--world", WORLD, "--at", "1s", "1"))

    def test_the_log_says_that_lost_files_took_it_with_them(self):
        self.start("--history-days", 5)
        (self.folder / WORLD).unlink()
        self.running.expect_log("HISTORY: it was only in the lost files")
        self.assertEqual(self.status()["keep_days"], 5)


class Classic(test_forgetting.Case):
    STORE = "out.db.sqlite"

    def test_it_survives_the_usual_restart(self):
        server = self.classic()
        then = self.moment()
        server.login().eval('#6.name = "Other";')
        server.stop()
        (self.folder / "out.db").replace(self.folder / "in.db")
        server.start()
        self.assertIn("Other", self.mood("history", "--world", self.STORE, "#6"))
        self.assertEqual(self.mood("eval", "--world", self.STORE, "--at", then, "#6.name"),
                         '"Guest"\n')
        self.mood("restore", "--world", self.STORE, "--at", then, "--to", "then.sqlite")
        self.assertEqual(self.mood("eval", "--world", "then.sqlite", "#6.name"), '"Guest"\n')

    def test_another_input_begins_it_again_and_the_log_says_so(self):
        server = self.classic()
        server.login().eval('#6.name = "Other";')
        server.stop()
        server.start().expect_log("HISTORY: it begins again")

    def test_flags_set_its_limits(self):
        for flags, expected in ((("--history-days", 3, "--history-max", 1), (True, 3, 1 << 20)),
                                (("--history-days", 0), (False, 0, 1 << 30))):
            server = self.classic(*flags)
            status = json.loads(self.mood("status", "--world", self.STORE, "--json"))["history"]
            self.assertEqual((status["enabled"], status["keep_days"], status["max_bytes"]),
                             expected)
            server.stop()
        self.assertIn("--history-days", self.mood_fails("--history-days", "x", "in.db", "out.db"))
